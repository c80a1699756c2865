/* `a?.b`, `a ?? b`, and which optionals the script tests. */
#include "check/body/body.h"
#include "check/operations/convert.h"
#include "check/operations/narrowing.h"
#include "check/operations/parts.h"

/* Each test of a chain spells out the place that it has come to. */
enum { LONGEST_CHAIN = 64 };

void note_null_test(const Context *context, const Ast *operand)
{
    while (operand->kind == AST_MEMBER || operand->kind == AST_ELEMENT ||
           operand->kind == AST_INDEX || operand->kind == AST_DEREFERENCE)
        operand = operand->left;
    if (operand->kind == AST_NAME && operand->symbol && !context->rules->learns_types)
        operand->symbol->is_tested = true;
}

void hint_at_hidden_field(Context *context, Diagnostic *error, Node *operand)
{
    if (operand->kind == NODE_PAYLOAD && operand->type->kind == TYPE_CLASS &&
        can_narrow(OPERAND(operand, 0)) &&
        select_field(context, operand, unit_name(context->unit, "value"), operand->span))
        diag_hint(context->unit, error,
                  "'.value' of an optional is the whole %s: for its field, write '.value.value'",
                  type_name(context->types, operand->type));
}

/* The link before this one in a chain, or NULL. Parentheses end a chain, and a store extends it. */
static const Ast *previous_link(const Ast *ast)
{
    bool is_link = ast->kind == AST_MEMBER || ast->kind == AST_ELEMENT || ast->kind == AST_INDEX ||
                   ast->kind == AST_CALL || ast->kind == AST_ASSIGN || ast->kind == AST_COMPOUND ||
                   ast->kind == AST_INCREMENT;
    return is_link && !(ast->left->flags & AST_PARENTHESISED) ? ast->left : NULL;
}

/* This link or the nearest before it that has a `?.`; or NULL. */
static const Ast *optional_link(const Ast *link)
{
    while (link && !(link->flags & AST_OPTIONAL))
        link = previous_link(link);
    return link;
}

bool ends_optional_chain(const Context *context, const Ast *ast)
{
    const Ast *link = optional_link(ast);
    for (const Ast *outer = context->chain; link && outer; outer = previous_link(outer))
        if (outer == ast)
            return false;
    return link != NULL;
}

static bool is_too_long(Context *context, const Ast *chain)
{
    uint32_t count = 0;
    for (const Ast *link = optional_link(chain); link; link = optional_link(previous_link(link)))
        count++;
    if (count > LONGEST_CHAIN)
        error_at(context, E_LIMIT_EXCEEDED, chain->span, "a chain may have at most %d of '?.'",
                 LONGEST_CHAIN);
    return count > LONGEST_CHAIN;
}

Node *check_optional_chain(Context *context, Ast *ast)
{
    if (is_too_long(context, ast))
        return error_node(context, ast->span);
    Types *types = context->types;
    const Ast *outer = context->chain;
    bool stores =
        ast->kind == AST_ASSIGN || ast->kind == AST_COMPOUND || ast->kind == AST_INCREMENT;
    context->chain = ast;
    Node *last = check_node(context, ast, !stores);
    context->chain = outer;
    Type *type = last->type;
    if (type->kind == TYPE_ERROR)
        return last;
    if (type->kind == TYPE_NEVER) {
        type = type_optional(types, types->unknown);
    } else if (type->kind != TYPE_OPTIONAL && !type_is_unit(type)) {
        type = type_optional(types, type);
        last = node_wrap(context->program, type, CASE_SOME, last);
    }
    return node_unary(context->program, NODE_IF_PRESENT, type, ast->span, last);
}

static Diagnostic *report_not_optional(Context *context, const Node *value, const char *spelling)
{
    return error_at(context, E_INVALID_OPERAND, value->span, "'%s' needs %s, but this is %s",
                    spelling, "an optional", type_name(context->types, value->type));
}

Node *check_receiver(Context *context, const Ast *link)
{
    Program *program = context->program;
    Node *value = look_through(context, check_value(context, link->left));
    if (!(link->flags & AST_OPTIONAL) || type_is_bottom(value->type))
        return value;
    if (value->type->kind != TYPE_OPTIONAL) {
        /* By itself `a?.b` is an optional, so `a?.b?.c` is right whatever `b` is. */
        if (optional_link(previous_link(link)))
            return value;
        diag_hint(context->unit, report_not_optional(context, value, "?."),
                  "it is never null: write '.'");
        return error_around(context, value);
    }
    Node *content = node_payload(program, value, CASE_SOME);
    content->flags = NODE_LINK;
    content->literal = link;
    if (content->type->kind != TYPE_UNKNOWN)
        return content;
    /* A bare `null` has no content, so the rest of its chain never runs. */
    Node *steps = sequence_add(program, sequence_new(program, value->span), content);
    return sequence_add(program, steps, node_jump(program, NODE_UNREACHABLE, value->span));
}

Node *check_coalesce(Context *context, Ast *ast, bool is_used)
{
    Program *program = context->program;
    Node *optional = look_through(context, check_value(context, ast->left));
    Node *fallback = check_node(context, ast->right, is_used);
    if (type_is_bottom(optional->type))
        return incomplete(context, (Node *[]){optional, fallback}, 2, ast->span);
    if (optional->type->kind != TYPE_OPTIONAL) {
        diag_hint(context->unit, report_not_optional(context, optional, "??"), "%s",
                  optional->kind == NODE_ENTRY
                      ? "a missing key is an error in 'map[key]': write 'map.get(key)'"
                      : "it is never null, so it needs no fallback");
        return error_node(context, ast->span);
    }
    Variable *content = variable_new(program, NULL, optional->type->element, optional->span);
    Node *operands[] = {optional, node_variable(program, content, optional->span), fallback};
    Type *type = join_branches(context, operands + 1, 2, is_used);
    Node *node = node_of(program, NODE_COALESCE, type, ast->span, operands, 3);
    node->variable = content;
    return node;
}
