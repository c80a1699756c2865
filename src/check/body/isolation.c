/* A call that works on its own copy of the variables: whatever it may change is put back. */
#include "check/body/body.h"
#include "check/operations/calls.h"
#include "check/operations/overloads.h"
#include "check/operations/values.h"

static void keep(Context *context, Symbol *symbol, Node *isolated)
{
    Node *place = symbol->is_shared ? symbol_value(context, symbol, isolated->span) : NULL;
    if (place && !type_is_bottom(place->type))
        node_add(context->program, isolated, place);
}

Node *check_isolated_call(Context *context, Ast *ast)
{
    Definition *lambda = ast->left->definition;
    Node *isolated = node_unary(context->program, NODE_ISOLATED, NULL, ast->span, NULL);
    FOR_EACH (Symbol, symbol, lambda->captures)
        keep(context, symbol, isolated);
    FOR_EACH (Symbol, symbol, lambda->module->members)
        if (symbol->is_shared && symbol->declaration->span.end <= ast->span.start)
            keep(context, symbol, isolated);
    Call call = call_new(context, lambda->name, NULL, 0, ast->span);
    Node *result = OPERAND(isolated, 0) = call_definition(context, lambda, &call);
    isolated->type = result->type;
    return isolated->operands.count == 1 || type_is_bottom(result->type) ? result : isolated;
}
