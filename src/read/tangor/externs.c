/* Declarations of what C defines. Their strings go into the emitted C, so each is held to a form.
 */
#include "read/tangor/reader.h"

#include "read/c/import.h"

#include <string.h>

static void read_header(Reader *reader, Ast *ast, const Syntax *node)
{
    Unit *unit = reader->unit;
    const Ast *header = tangor_read_field(reader, node, FIELD_HEADER, tangor_read_file_name);
    if (!header && ast->kind != AST_FUNCTION)
        diag_hint(unit,
                  diagnose(unit, E_INVALID_DECLARATION, ast->mark,
                           "only a function can be 'extern' without a header"),
                  "name the header that declares it, as in 'extern \"stdio.h\"'");
    if (!header || header->kind != AST_STRING)
        return;
    ast->declaration.header = header->bytes;
    if (unit->c_headers.count == 0 || strcmp(LIST_LAST(unit->c_headers), header->bytes) != 0)
        LIST_PUSH(&unit->arena, unit->c_headers, header->bytes);
    if (!c_is_header_name(header->bytes, header->length))
        diag_hint(
            unit,
            diagnose(unit, E_INVALID_IMPORT, header->span, "this is not the name of a C header"),
            "write the bare name, as in 'extern \"math.h\" fun'");
}

/* Some C compilers allow a `$` in a name. */
static bool is_c_word(const char *word)
{
    static const char letters[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_$0123456789";
    return *word && !strchr("0123456789", *word) && word[strspn(word, letters)] == '\0';
}

static bool is_spelling(const Ast *ast, const char *spelling)
{
    static const char *const tags[] = {"struct ", "union ", "enum "};
    for (size_t i = 0; (ast->kind == AST_C_TYPE || ast->kind == AST_C_STRUCT) && i < COUNT_OF(tags);
         i++)
        if (strncmp(spelling, tags[i], strlen(tags[i])) == 0)
            return is_c_word(spelling + strlen(tags[i]));
    return is_c_word(spelling) || (ast->kind == AST_C_STRUCT && !*spelling);
}

static const char *read_spelling(Reader *reader, const Ast *ast, const Syntax *node)
{
    const char *spelling = node ? tangor_read_c_name(reader, node) : NULL;
    if (spelling && !is_spelling(ast, spelling))
        diagnose(reader->unit, E_C_NAME, node->span, "this cannot be a name in C");
    return spelling;
}

static const char *read_reason(Reader *reader, const Syntax *node)
{
    const Ast *string = tangor_read_string(reader, node);
    if (string->kind == AST_STRING)
        return string->bytes;
    diagnose(reader->unit, E_INVALID_DECLARATION, node->span,
             "a reason must be plain text, without '${}'");
    return "";
}

/* identifier ("as" string)? ("unavailable" string | …) */
static Ast *begin_foreign(Reader *reader, AstKind kind, const Syntax *node)
{
    Ast *ast = tangor_begin_declaration(reader, kind, node);
    const Syntax *reason = syntax_field(node, FIELD_REASON);
    const Syntax *release = syntax_field(node, FIELD_PARTNER);
    Foreign foreign = {read_spelling(reader, ast, syntax_field(node, FIELD_C_NAME)),
                       reason ? read_reason(reader, reason) : NULL,
                       release ? reader_name(reader, release)->text : NULL};
    if (foreign.c_name || foreign.reason || foreign.release) {
        Foreign *kept = ARENA_NEW(&reader->unit->arena, Foreign);
        *kept = foreign;
        ast->declaration.foreign = kept;
    }
    ast->type = tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    return ast;
}

/* extern = … "(" (parameter ("scoped" | "for" identifier)?), … "..."? ")" ("->" type)? */
static Ast *read_function(Reader *reader, const Syntax *node)
{
    Ast *function = begin_foreign(reader, AST_FUNCTION, node);
    const Syntax *parameters = syntax_field(node, FIELD_PARAMETERS);
    if (!parameters)
        return function;
    function->flags |= function->type ? AST_YIELDS : 0;
    function->flags |= syntax_field(parameters, FIELD_OPERATOR) ? AST_VARIADIC : 0;
    SYNTAX_EACH (child, parameters, FIELD_NONE) {
        Ast *parameter = tangor_read_parameter(reader, child);
        parameter->body = tangor_read_field(reader, child, FIELD_PARTNER, tangor_read_name);
        parameter->flags |= syntax_field(child, FIELD_OPERATOR) ? AST_SCOPED : 0;
        reader_add(reader, function, parameter);
    }
    return function;
}

/* extern_class = … ("{" (identifier ":" type (":" number)?)* "}")? */
static Ast *read_struct(Reader *reader, const Syntax *node)
{
    Ast *record = begin_foreign(reader, AST_C_STRUCT, node);
    record->flags |= syntax_field(node, FIELD_OPERATOR) ? 0 : AST_OPAQUE;
    SYNTAX_EACH (member, node, FIELD_MEMBER) {
        Ast *field = begin_foreign(reader, AST_FIELD, member);
        field->flags |= syntax_field(member, FIELD_VALUE) ? AST_BIT_FIELD : 0;
        reader_add(reader, record, field);
    }
    return record;
}

/* extern_name = … ("var" | "const") identifier ":" type ("=" expression)? */
static Ast *read_name(Reader *reader, const Syntax *node)
{
    Ast *name = begin_foreign(reader, AST_C_NAME, node);
    name->flags |= syntax_field(node, FIELD_CONST) ? AST_CONST : 0;
    name->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_expression);
    if (name->value && !(name->flags & AST_CONST))
        diagnose(reader->unit, E_INVALID_DECLARATION, name->value->span,
                 "an 'extern' variable has no first value: C gives it one");
    return name;
}

Ast *tangor_read_extern(Reader *reader, const Syntax *node)
{
    Ast *ast;
    switch (node->kind) {
    case KIND_EXTERN_TYPE:
        ast = begin_foreign(reader, AST_C_TYPE, node);
        break;
    case KIND_EXTERN_CLASS:
        ast = read_struct(reader, node);
        break;
    case KIND_EXTERN_NAME:
        ast = read_name(reader, node);
        break;
    default:
        ast = read_function(reader, node);
    }
    ast->flags |= AST_EXTERN;
    read_header(reader, ast, node);
    return ast;
}
