/* Expressions and literals.

   Brane's compiler knows no type for a parameter or for what is made from one, and lets `+` join
   such a value to a string. Those nodes get AST_UNTYPED. */
#include "base/unicode.h"
#include "read/brane/reader.h"
#include "read/numerals.h"

#include <math.h>
#include <string.h>

static Ast *read_field(BraneReader *reader, const Syntax *node, unsigned field)
{
    return brane_read_expression(reader, syntax_field(node, field));
}

static Ast *read_number(BraneReader *reader, const Syntax *node)
{
    const char *text = syntax_text(reader->tree, node->span.start);
    size_t length = node->span.end - node->span.start;
    Ast *number =
        ast_new(reader->unit, node->kind == KIND_REAL ? AST_REAL : AST_INTEGER, node->span);
    if (node->kind == KIND_REAL) {
        numeral_real(text, length, number);
        if (isinf(number->real))
            diagnose(reader->unit, E_NUMBER_OUT_OF_RANGE, node->span,
                     "this number is too large for a real");
    } else if (!numeral_integer(text, length, 10, &number->integer)) {
        Diagnostic *error = diagnose(reader->unit, E_NUMBER_OUT_OF_RANGE, node->span,
                                     "this integer is too large for 64 bits");
        diag_hint(reader->unit, error, "for a real, add '.0'");
    }
    return number;
}

/* `rest` starts at the backslash. */
static char read_escape(BraneReader *reader, Span rest)
{
    static const char letters[] = "nrt\\\"'";
    static const char meanings[] = "\n\r\t\\\"'";
    const char *text = syntax_text(reader->tree, rest.start);
    const char *letter = text[1] ? strchr(letters, text[1]) : NULL;
    if (letter)
        return meanings[letter - letters];
    uint32_t length = 1 + unicode_decode(text + 1, rest.end - rest.start - 1).length;
    Diagnostic *error =
        diagnose(reader->unit, E_INVALID_ESCAPE, (Span){rest.start, rest.start + length},
                 "'%.*s' is not an escape", (int)length, text);
    diag_hint(reader->unit, error,
              "write '\\\\' for a backslash; the other escapes are \\n \\r \\t \\\" \\'");
    return '?';
}

static Ast *read_string(BraneReader *reader, const Syntax *node)
{
    Buffer bytes = {0};
    for (Span rest = {node->span.start + 1, node->span.end - 1}; rest.start < rest.end;) {
        const char *text = syntax_text(reader->tree, rest.start);
        bool is_escape = *text == '\\';
        Character character = unicode_decode(text + is_escape, rest.end - rest.start - is_escape);
        if (character.code == UNICODE_INVALID) {
            report_invalid_byte(reader->unit, rest.start + is_escape, text[is_escape]);
            break;
        }
        if (is_escape)
            buffer_put_char(&bytes, read_escape(reader, rest));
        else
            buffer_add(&bytes, text, character.length);
        rest.start += is_escape + character.length;
    }
    Ast *string = ast_new(reader->unit, AST_STRING, node->span);
    string->length = (uint32_t)bytes.length;
    string->bytes = buffer_finish(&bytes, &reader->unit->arena);
    return string;
}

/* Gives the variable that a name stands for, or NULL, and notes a use from a nested function. */
static const Local *use_variable(BraneReader *reader, const Ast *name)
{
    Local *local = brane_find(reader, name->name);
    if (local)
        local->is_captured |= local->body != reader->body;
    return local;
}

/* `unit` is the value of a function that returns nothing, unless something else has that name. */
static Ast *read_name(BraneReader *reader, const Syntax *node)
{
    Ast *name = brane_identifier(reader, AST_NAME, node);
    const Local *local = use_variable(reader, name);
    if (!local && !reader->sees_unit && strcmp(name->name->text, "unit") == 0)
        return ast_new(reader->unit, AST_TUPLE, node->span);
    name->flags = local && local->is_untyped ? AST_UNTYPED : 0;
    return name;
}

static void add_expressions(BraneReader *reader, Ast *parent, const Syntax *node, unsigned field)
{
    SYNTAX_EACH (item, node, field)
        compose_add(reader->unit, parent, brane_read_expression(reader, item));
}

/* new = "new" name "{" (name ":=" value ","?)* "}" */
static Ast *read_new(BraneReader *reader, const Syntax *node)
{
    Ast *made = ast_new(reader->unit, AST_NEW, node->span);
    made->type = brane_identifier(reader, AST_TYPE_NAME, syntax_field(node, FIELD_NAME));
    SYNTAX_EACH (setting, node, FIELD_MEMBER) {
        Ast *field = brane_named(reader, AST_FIELD, setting);
        field->value = read_field(reader, setting, FIELD_VALUE);
        compose_add(reader->unit, made, field);
    }
    return made;
}

static Ast *read_call(BraneReader *reader, const Syntax *node)
{
    const Syntax *callee = syntax_field(node, FIELD_LEFT);
    Ast *call = ast_new(reader->unit, AST_CALL, node->span);
    call->left = callee->kind == KIND_IDENTIFIER ? brane_identifier(reader, AST_NAME, callee)
                                                 : brane_read_expression(reader, callee);
    if (callee->kind == KIND_IDENTIFIER)
        use_variable(reader, call->left);
    call->flags = syntax_reads(reader->tree, callee, "len") ? 0 : AST_UNTYPED;
    if (call->left->kind == AST_MEMBER && reader->changes_self)
        brane_change(reader, call->left);
    add_expressions(reader, call, node, FIELD_ARGUMENT);
    return call;
}

/* An element or a property. */
static Ast *read_part(BraneReader *reader, const Syntax *node)
{
    bool is_element = node->kind == KIND_INDEX;
    Ast *part = is_element ? ast_new(reader->unit, AST_INDEX, node->span)
                           : brane_named(reader, AST_MEMBER, node);
    part->left = read_field(reader, node, FIELD_LEFT);
    part->flags = part->left->flags & AST_UNTYPED;
    if (is_element) {
        part->mark = syntax_field(node, FIELD_OPERATOR)->span;
        part->right = read_field(reader, node, FIELD_RIGHT);
    }
    return part;
}

static Ast *operation(BraneReader *reader, AstKind kind, const Syntax *node)
{
    static const struct {
        const char *spelling;
        Op op;
    } own[] = {
        {"/", OP_FLOOR_DIV},  {"%", OP_FLOOR_REM}, {"==", OP_SAME},
        {"!=", OP_DIFFERENT}, {"&", OP_AND},       {"|", OP_OR},
    };
    const Syntax *symbol = syntax_field(node, FIELD_OPERATOR);
    Ast *ast = brane_identifier(reader, kind, symbol);
    ast->span = node->span;
    if (ast->name->length > 2)
        ast->name = unit_name(reader->unit, ast->name->text[0] == '&' ? "&&" : "||");
    ast->op = (uint8_t)operator_find(ast->name->text, ast->name->length, kind == AST_UNARY ? 1 : 2);
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (strcmp(ast->name->text, own[i].spelling) == 0)
            ast->op = (uint8_t)own[i].op;
    return ast;
}

static Ast *read_unary(BraneReader *reader, const Syntax *node)
{
    Ast *ast = operation(reader, AST_UNARY, node);
    const Syntax *operand = syntax_field(node, FIELD_LEFT);
    ast->left = brane_read_expression(reader, operand);
    ast->flags = ast->left->flags & AST_UNTYPED;
    if (ast->op != OP_NEG || operand->kind != KIND_INTEGER)
        return ast;
    /* The least integer has no positive counterpart. */
    ast->left->flags |= AST_NEGATIVE;
    ast->left->span = ast->left->mark = node->span;
    return ast->left;
}

/* No function can be compared, so here one does not hide the value `unit`. */
static Ast *read_compared(BraneReader *reader, const Syntax *node)
{
    Ast *ast = brane_read_nullable(reader, node);
    if (syntax_reads(reader->tree, node, "unit") && ast->name && !brane_find(reader, ast->name))
        return ast_new(reader->unit, AST_TUPLE, node->span);
    return ast;
}

static Ast *read_binary(BraneReader *reader, const Syntax *node)
{
    Ast *ast = operation(reader, AST_BINARY, node);
    bool compares = operator_of(ast->op)->typing == TYPING_EQUALITY;
    Ast *(*read)(BraneReader *, const Syntax *) = compares ? read_compared : brane_read_expression;
    ast->left = read(reader, syntax_field(node, FIELD_LEFT));
    ast->right = read(reader, syntax_field(node, FIELD_RIGHT));
    ast->flags = (ast->left->flags | ast->right->flags) & AST_UNTYPED;
    return ast;
}

Ast *brane_read_nullable(BraneReader *reader, const Syntax *node)
{
    Ast *ast;
    switch (node->kind) {
    case KIND_INTEGER:
    case KIND_REAL:
        return read_number(reader, node);
    case KIND_STRING:
        return read_string(reader, node);
    case KIND_TRUE:
    case KIND_FALSE:
        return compose_bool(reader->unit, node->span, node->kind == KIND_TRUE);
    case KIND_NULL:
        return ast_new(reader->unit, AST_NULL, node->span);
    case KIND_IDENTIFIER:
        if (syntax_is_missing(node))
            return ast_new(reader->unit, AST_ERROR, node->span);
        return read_name(reader, node);
    case KIND_PARENTHESISED:
        return brane_read_nullable(reader, node->first);
    case KIND_ARRAY:
        ast = ast_new(reader->unit, AST_ARRAY, node->span);
        add_expressions(reader, ast, node, FIELD_NONE);
        return ast;
    case KIND_NEW:
        return read_new(reader, node);
    case KIND_LOCATED:
        return read_field(reader, node, FIELD_VALUE);
    case KIND_CALL:
        return read_call(reader, node);
    case KIND_INDEX:
    case KIND_PROJECTION:
        return read_part(reader, node);
    case KIND_UNARY:
        return read_unary(reader, node);
    default:
        return read_binary(reader, node);
    }
}

Ast *brane_read_expression(BraneReader *reader, const Syntax *node)
{
    Ast *ast = brane_read_nullable(reader, node);
    if (ast->kind == AST_NULL) {
        Diagnostic *error =
            diagnose(reader->unit, E_MISPLACED, ast->span, "null cannot be used here");
        diag_hint(reader->unit, error,
                  "it only starts a variable that gets its value later: 'let name := null;'");
    }
    return ast;
}
