/* A call that works on its own copy of the variables: whatever it may change is put back. */
#include "check/checker.h"

static void keep(Context *context, Symbol *symbol, Node *before, Node *after)
{
    if (!symbol->is_shared)
        return;
    Node *place = symbol_value(context, symbol, before->span);
    if (type_absorbs(place->type))
        return;
    Node *kept = sequence_hold(context, before, again(context, place));
    sequence_add(context, after,
                 node_binary(context->program, NODE_ASSIGN, context->types->nothing, before->span,
                             place, kept));
}

Node *check_isolated_call(Context *context, Ast *ast)
{
    Definition *lambda = ast->left->definition;
    Node *steps = sequence_new(context, ast->span), *after = sequence_new(context, ast->span);
    FOR_EACH (Symbol, symbol, lambda->captures)
        keep(context, symbol, steps, after);
    FOR_EACH (Symbol, symbol, lambda->module->members)
        if (symbol->is_shared && symbol->declaration->span.end <= ast->span.start)
            keep(context, symbol, steps, after);
    Call call = call_new(context, lambda->name, NULL, 0, ast->span);
    Node *result = call_definition(context, lambda, &call);
    if (after->operands.count == 0 || type_absorbs(result->type))
        return result;
    result = sequence_hold(context, steps, result);
    return sequence_add(context, sequence_add(context, steps, after), result);
}
