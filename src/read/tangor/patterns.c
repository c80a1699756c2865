/* An arm's patterns. They have the form of expressions, in which `_`, ranges and `name: Type` may
   stand at any depth of cases, tuples and arrays. */
#include "read/tangor/reader.h"

/* `1 | 2` would quietly match 3. */
static Ast *read_value_pattern(Reader *reader, const Syntax *node)
{
    Ast *value = tangor_read_expression_or_range(reader, node);
    const Ast *last = value->kind == AST_RANGE ? value->right : value;
    if (last->kind != AST_BINARY || (last->op != OP_BIT_OR && last->op != OP_OR) ||
        (last->flags & AST_PARENTHESISED))
        return value;
    Diagnostic *error = diagnose(reader->unit, E_FOREIGN_SYNTAX, last->mark,
                                 "expected ',' between patterns, found '%s'", last->name->text);
    diag_hint(reader->unit, error,
              "write '1, 2 => ...' for either, or '(1 | 2) => ...' for one number with both bits");
    diag_fix(reader->unit, error, last->mark, ",");
    return value;
}

/* Inside brackets, a type without arguments has been parsed as an expression: `shapes.Circle`. */
static Ast *read_nested_type(Reader *reader, const Syntax *node)
{
    if (node->kind == KIND_NAMED_TYPE)
        return tangor_read_type(reader, node);
    Ast *type = tangor_read_expression(reader, node);
    bool is_qualified = type->kind == AST_MEMBER && type->left->kind == AST_NAME;
    if ((type->kind == AST_NAME || is_qualified) && type->flags == 0) {
        type->kind = AST_TYPE_NAME;
        return type;
    }
    Diagnostic *error = diagnose(reader->unit, E_INVALID_PATTERN, node->span,
                                 "expected a type's name after ':' in a pattern");
    diag_hint(reader->unit, error,
              "'c: Circle' matches by type; a case's values are matched in order, without names");
    return reader_node(reader, AST_ERROR, node);
}

/* typed_pattern = identifier ":" type */
static Ast *read_typed(Reader *reader, const Syntax *node)
{
    Ast *typed = reader_node(reader, AST_TYPED, node);
    typed->pattern = tangor_read_field(reader, node, FIELD_NAME, tangor_read_pattern);
    typed->annotation = node->kind == KIND_NAMED
                            ? tangor_read_field(reader, node, FIELD_VALUE, read_nested_type)
                            : tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    return typed;
}

/* rest = ".." identifier? */
static Ast *read_rest(Reader *reader, const Syntax *node)
{
    Ast *rest = reader_node(reader, AST_REST, node);
    rest->pattern = tangor_read_field(reader, node, FIELD_PATTERN, tangor_read_pattern);
    return rest;
}

static Ast *read_array(Reader *reader, const Syntax *node)
{
    Ast *array = tangor_read_list(reader, AST_ARRAY, node, FIELD_NONE, tangor_read_arm_pattern);
    const Ast *first = NULL;
    FOR_EACH (const Ast, part, array->list) {
        if (part->kind != AST_REST)
            continue;
        if (first) {
            Diagnostic *error = diagnose(reader->unit, E_INVALID_PATTERN, part->span,
                                         "an array pattern can have only one '..'");
            diag_note(reader->unit, error, first->span, "the first is here");
            break;
        }
        first = part;
    }
    return array;
}

/* In an array, `c: Circle` has been parsed as a pair, and `[c: Circle]` as a map. */
static Ast *read_typed_element(Reader *reader, const Syntax *node)
{
    if (syntax_field(node, FIELD_LEFT)->kind != KIND_IDENTIFIER) {
        diag_hint(reader->unit,
                  diagnose(reader->unit, E_INVALID_PATTERN, node->span, "a map is not a pattern"),
                  "test it in a guard, as in 'm if \"key\" in m'");
        return reader_node(reader, AST_ERROR, node);
    }
    Ast *typed = reader_node(reader, AST_TYPED, node);
    typed->pattern = tangor_read_field(reader, node, FIELD_LEFT, tangor_read_pattern);
    typed->annotation = tangor_read_field(reader, node, FIELD_RIGHT, read_nested_type);
    return typed;
}

static Ast *read_tuple(Reader *reader, const Syntax *node)
{
    Ast *tuple = tangor_read_list(reader, AST_TUPLE, node, FIELD_NONE, tangor_read_arm_pattern);
    return tuple->list.count == 1 ? tuple->list.items[0] : tuple;
}

static Ast *read_case(Reader *reader, const Syntax *node)
{
    Ast *call = tangor_read_list(reader, AST_CALL, node, FIELD_ARGUMENT, tangor_read_arm_pattern);
    call->left = tangor_read_field(reader, node, FIELD_LEFT, tangor_read_expression);
    call->mark = call->left->mark;
    return call;
}

Ast *tangor_read_arm_pattern(Reader *reader, const Syntax *node)
{
    if (reader_is_wildcard(reader, node))
        return reader_node(reader, AST_WILDCARD, node);
    if (node->kind == KIND_PARENTHESISED && node->first->kind != KIND_BINARY)
        return tangor_read_arm_pattern(reader, node->first);
    switch (node->kind) {
    case KIND_NAMED:
    case KIND_TYPED_PATTERN:
        return read_typed(reader, node);
    case KIND_REST:
        return read_rest(reader, node);
    case KIND_PAIR:
        return read_typed_element(reader, node);
    case KIND_MAP:
        return node->first ? read_array(reader, node) : read_value_pattern(reader, node);
    case KIND_ARRAY:
        return read_array(reader, node);
    case KIND_TUPLE:
        return read_tuple(reader, node);
    case KIND_CALL:
        return read_case(reader, node);
    default:
        return read_value_pattern(reader, node);
    }
}
