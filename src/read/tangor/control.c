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

/* labelled = identifier ":" (while | for) */
static Ast *read_labelled(Reader *reader, const Syntax *node)
{
    const Name *label = tangor_declared_name(reader, syntax_field(node, FIELD_NAME));
    Ast *loop = tangor_read_field(reader, node, FIELD_BODY, tangor_read_control);
    loop->name = label;
    loop->span = node->span;
    return loop;
}

/* arm = pattern, … ("if" expression)? "=>" expression */
static Ast *read_arm(Reader *reader, const Syntax *node)
{
    Ast *arm = tangor_read_list(reader, AST_ARM, node, FIELD_PATTERN, tangor_read_arm_pattern);
    arm->mark = (Span){node->span.start, LIST_LAST(arm->list)->span.end};
    arm->condition = tangor_read_field(reader, node, FIELD_CONDITION, tangor_read_expression);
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

/* `catch Bad { }` would quietly take every failure, and name its text `Bad`. */
static void check_catch_name(Reader *reader, const Ast *clause)
{
    const char *name = clause->name ? clause->name->text : "";
    if (clause->type || *name < 'A' || *name > 'Z')
        return;
    Diagnostic *error = diagnose(reader->unit, E_FOREIGN_SYNTAX, clause->mark,
                                 "expected a variable's name after 'catch', found '%s'", name);
    diag_hint(reader->unit, error, "write 'catch e: %s' for one type, or 'catch e' for any", name);
    diag_fix_around(reader->unit, error, clause->mark, "_: ", "");
}

/* catch = "catch" (identifier (":" type)?)? block */
static Ast *read_catch(Reader *reader, const Syntax *node)
{
    Ast *clause = reader_keyword_node(reader, AST_CATCH, node);
    const Syntax *name = syntax_field(node, FIELD_NAME);
    if (name && !reader_is_wildcard(reader, name)) {
        clause->name = reader_name(reader, name);
        clause->mark = name->span;
    }
    clause->type = tangor_read_field(reader, node, FIELD_TYPE, tangor_read_type);
    check_catch_name(reader, clause);
    clause->body = tangor_read_field(reader, node, FIELD_BODY, tangor_read_control);
    return clause;
}

/* try = "try" block catch+ */
static Ast *read_try(Reader *reader, const Syntax *node)
{
    Ast *attempt = reader_keyword_node(reader, AST_TRY, node);
    attempt->body = tangor_read_field(reader, node, FIELD_BODY, tangor_read_control);
    SYNTAX_EACH (clause, node, FIELD_MEMBER)
        reader_add(reader, attempt, read_catch(reader, clause));
    return attempt;
}

/* ("break" | "continue") identifier? */
static Ast *read_jump(Reader *reader, AstKind kind, const Syntax *node)
{
    Ast *jump = reader_node(reader, kind, node);
    const Syntax *label = syntax_field(node, FIELD_NAME);
    jump->name = label ? reader_name(reader, label) : NULL;
    return jump;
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
    case KIND_LABELLED:
        return read_labelled(reader, node);
    case KIND_TRY:
        return read_try(reader, node);
    case KIND_MATCH:
        return read_match(reader, node);
    case KIND_BREAK:
        return read_jump(reader, AST_BREAK, node);
    case KIND_CONTINUE:
        return read_jump(reader, AST_CONTINUE, node);
    case KIND_RETURN:
        return read_return(reader, node);
    default:
        return tangor_read_list(reader, AST_BLOCK, node, FIELD_NONE, read_inner_statement);
    }
}
