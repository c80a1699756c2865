#include "read/ast.h"

#include "base/unicode.h"

#include <inttypes.h>

/* Deeper nodes stay at this indentation, so that a dump grows no faster than its tree. */
enum { DEEPEST_INDENT = 100 };

Ast *ast_new(Unit *unit, AstKind kind, Span span)
{
    Ast *ast = ARENA_NEW(&unit->ast_arena, Ast);
    ast->kind = (uint8_t)kind;
    ast->span = span;
    ast->mark = span;
    return ast;
}

static void dump_string(Buffer *out, const char *bytes, size_t length)
{
    buffer_put(out, " \"");
    for (size_t at = 0; at < length;) {
        Character character = unicode_decode(bytes + at, length - at);
        if (character.code == '"' || character.code == '\\')
            buffer_put_char(out, '\\');
        if (unicode_is_printable(character.code)) {
            buffer_add(out, bytes + at, character.length);
            at += character.length;
        } else {
            buffer_format(out, "\\x%02X", (unsigned char)bytes[at++]);
        }
    }
    buffer_put_char(out, '"');
}

static void dump_format(Buffer *out, const Format *format)
{
    buffer_put(out, " :");
    if (format->align) {
        unicode_encode(out, format->fill);
        buffer_put_char(out, format->align);
    }
    if (format->has_plus)
        buffer_put_char(out, '+');
    if (format->has_zeros)
        buffer_put_char(out, '0');
    if (format->width > 0)
        buffer_format(out, "%u", (unsigned)format->width);
    if (format->has_commas)
        buffer_put_char(out, ',');
    if (format->digits >= 0)
        buffer_format(out, ".%d", format->digits);
    if (format->style)
        buffer_put_char(out, format->style);
}

static void dump_value(Buffer *out, const Ast *ast)
{
    static const char *const suffixes[NUMBER_COUNT] = {"",    "i8",  "i16", "i32", "i64", "u8",
                                                       "u16", "u32", "u64", "f",   ""};
    switch (ast->kind) {
    case AST_INTEGER:
    case AST_ELEMENT:
        buffer_format(out, " %" PRIu64 "%s", ast->integer, suffixes[ast->suffix]);
        break;
    case AST_REAL:
        buffer_format(out, " %.17g%s", ast->real, suffixes[ast->suffix]);
        break;
    case AST_BOOL:
        buffer_put(out, ast->integer ? " true" : " false");
        break;
    case AST_STRING:
        dump_string(out, ast->bytes, ast->length);
        break;
    case AST_FORMAT:
        dump_format(out, &ast->format);
        break;
    default:
        break;
    }
}

static void dump_flags(Buffer *out, unsigned flags)
{
    static const struct {
        unsigned flag;
        const char *word;
    } words[] = {
        {AST_NEGATIVE, "negative"},
        {AST_INCLUSIVE, "inclusive"},
        {AST_POSTFIX, "postfix"},
        {AST_CONST, "const"},
        {AST_YIELDS, "yields"},
        {AST_EXPORT, "export"},
        {AST_EXTERN, "extern"},
        {AST_OPERATOR, "operator"},
        {AST_ALIAS, "alias"},
        {AST_PARENTHESISED, "parenthesised"},
        {AST_UNQUALIFIED, "unqualified"},
        {AST_ISOLATED, "isolated"},
        {AST_UNTYPED, "untyped"},
        {AST_RESOURCE, "resource"},
        {AST_OPTIONAL, "optional"},
        {AST_SHORTHAND, "shorthand"},
        {AST_VARIADIC, "variadic"},
        {AST_OPAQUE, "opaque"},
        {AST_BIT_FIELD, "bit-field"},
        {AST_SCOPED, "scoped"},
        {AST_VOLATILE, "volatile"},
        {AST_TEST, "test"},
    };
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (flags & words[i].flag)
            buffer_format(out, " [%s]", words[i].word);
}

static void dump_node(Buffer *out, const Ast *ast, int depth)
{
    static const char *const kinds[] = {
#define X(kind) #kind,
        AST_KINDS(X)
#undef X
    };
    if (!ast)
        return;
    int indent = 2 * (depth < DEEPEST_INDENT ? depth : DEEPEST_INDENT);
    buffer_format(out, "%*s%s", indent, "", kinds[ast->kind]);
    if (ast->name)
        buffer_format(out, " %s", ast->name->text);
    if (ast->op != OP_NONE)
        buffer_format(out, " (%s)", operator_of((Op)ast->op)->word);
    dump_value(out, ast);
    dump_flags(out, ast->flags);
    buffer_put_char(out, '\n');

    if (ast->kind == AST_RANGE && !ast->left)
        buffer_format(out, "%*s(start)\n", indent + 2, "");
    /* Parameters and patterns read best above the result or body that they lead to. */
    bool list_first = ast->kind == AST_FUNCTION || ast->kind == AST_LAMBDA ||
                      ast->kind == AST_ARM || ast->kind == AST_TYPE_FUNCTION;
    for (size_t i = 0; !list_first && i < COUNT_OF(ast->child); i++)
        dump_node(out, ast->child[i], depth + 1);
    FOR_EACH (const Ast, item, ast->list)
        dump_node(out, item, depth + 1);
    for (size_t i = 0; list_first && i < COUNT_OF(ast->child); i++)
        dump_node(out, ast->child[i], depth + 1);
}

void ast_dump(Buffer *out, const Ast *ast)
{
    dump_node(out, ast, 0);
}

const char *c_spelling(const Ast *declaration)
{
    const Foreign *foreign = declaration->declaration.foreign;
    return foreign && foreign->c_name ? foreign->c_name : declaration->name->text;
}
