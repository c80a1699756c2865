/* Blocks, branches, loops and the ways out of them. */
#include "read/tangor/reader.h"

static Ast *read_inner_statement(Reader *reader, const Syntax *node)
{
    Ast *statement = tangor_read_statement(reader, node);
    if (statement->kind == AST_IMPORT || (statement->flags & (AST_EXPORT | AST_EXTERN))) {
        Span keyword = syntax_keyword(reader->tree, node);
        diagnose(reader->unit, E_MISPLACED, keyword,
                 "'%.*s' belongs at the top level of a file, not in a block",
                 (int)(keyword.end - keyword.start), reader_text(reader, keyword.start));
        return reader_node(reader, AST_ERROR, node);
    }
    return statement;
}

/* condition = expression | "var" pattern "=" expression */
static Ast *read_condition(Reader *reader, const Syntax *node)
{
    if (node->kind != KIND_BINDING)
        return tangor_read_expression(reader, node);
    Ast *binding = reader_keyword_node(reader, AST_BINDING, node);
    binding->pattern = tangor_read_field(reader, node, FIELD_PATTERN, tangor_read_pattern);
    binding->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_expression);
    return binding;
}

/* if = "if" condition block ("else" (block | if))? */
static Ast *read_if(Reader *reader, const Syntax *node)
{
    Ast *branch = reader_keyword_node(reader, AST_IF, node);
    branch->condition = tangor_read_field(reader, node, FIELD_CONDITION, read_condition);
    branch->then = tangor_read_field(reader, node, FIELD_BODY, tangor_read_control);
    branch->otherwise = tangor_read_field(reader, node, FIELD_OTHERWISE, tangor_read_control);
    return branch;
}

/* while = "while" condition block */
static Ast *read_while(Reader *reader, const Syntax *node)
{
    Ast *loop = reader_keyword_node(reader, AST_WHILE, node);
    loop->condition = tangor_read_field(reader, node, FIELD_CONDITION, read_condition);
    loop->body = tangor_read_field(reader, node, FIELD_BODY, tangor_read_control);
    return loop;
}

/* for = "for" pattern "in" (expression | range) block */
static Ast *read_for(Reader *reader, const Syntax *node)
{
    Ast *loop = reader_keyword_node(reader, AST_FOR, node);
    loop->pattern = tangor_read_field(reader, node, FIELD_PATTERN, tangor_read_pattern);
    loop->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_expression_or_range);
    loop->body = tangor_read_field(reader, node, FIELD_BODY, tangor_read_control);
    return loop;
}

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

/* An arm's pattern has the form of an expression, in which `_` and ranges may stand at any depth of
   cases and tuples. */
static Ast *read_arm_pattern(Reader *reader, const Syntax *node)
{
    if (reader_is_wildcard(reader, node))
        return reader_node(reader, AST_WILDCARD, node);
    if (node->kind == KIND_PARENTHESISED && node->first->kind != KIND_BINARY)
        return read_arm_pattern(reader, node->first);
    if (node->kind == KIND_TUPLE) {
        Ast *tuple = tangor_read_list(reader, AST_TUPLE, node, FIELD_NONE, read_arm_pattern);
        return tuple->list.count == 1 ? tuple->list.items[0] : tuple;
    }
    if (node->kind != KIND_CALL)
        return read_value_pattern(reader, node);
    Ast *call = tangor_read_list(reader, AST_CALL, node, FIELD_ARGUMENT, read_arm_pattern);
    call->left = tangor_read_field(reader, node, FIELD_LEFT, tangor_read_expression);
    call->mark = call->left->mark;
    return call;
}

/* arm = pattern, … "=>" expression */
static Ast *read_arm(Reader *reader, const Syntax *node)
{
    Ast *arm = tangor_read_list(reader, AST_ARM, node, FIELD_PATTERN, read_arm_pattern);
    arm->mark = (Span){node->span.start, LIST_LAST(arm->list)->span.end};
    arm->body = tangor_read_field(reader, node, FIELD_BODY, tangor_read_expression);
    return arm;
}

/* match = "match" expression "{" arm* "}" */
static Ast *read_match(Reader *reader, const Syntax *node)
{
    Ast *match = reader_keyword_node(reader, AST_MATCH, node);
    match->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_expression);
    SYNTAX_EACH (arm, node, FIELD_MEMBER)
        reader_add(reader, match, read_arm(reader, arm));
    return match;
}

/* return = "return" expression? */
static Ast *read_return(Reader *reader, const Syntax *node)
{
    Ast *exit = reader_keyword_node(reader, AST_RETURN, node);
    exit->value = tangor_read_field(reader, node, FIELD_VALUE, tangor_read_expression);
    return exit;
}

Ast *tangor_read_control(Reader *reader, const Syntax *node)
{
    switch (node->kind) {
    case KIND_IF:
        return read_if(reader, node);
    case KIND_WHILE:
        return read_while(reader, node);
    case KIND_FOR:
        return read_for(reader, node);
    case KIND_MATCH:
        return read_match(reader, node);
    case KIND_BREAK:
        return reader_node(reader, AST_BREAK, node);
    case KIND_CONTINUE:
        return reader_node(reader, AST_CONTINUE, node);
    case KIND_RETURN:
        return read_return(reader, node);
    default:
        return tangor_read_list(reader, AST_BLOCK, node, FIELD_NONE, read_inner_statement);
    }
}
