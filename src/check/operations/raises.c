#include "check/operations/raises.h"

#include "check/infer/budgets.h"
#include "check/infer/dispatch.h"
#include "check/infer/instances.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/parts.h"

static Node *raise_held(Context *context, Node *held, uint32_t index)
{
    (void)index;
    return raise_value(context, held, context->function->span);
}

static Node *build_raise(Context *context)
{
    Node *value = built_parameter(context, 0, "value");
    const char *unset =
        arena_format(context->program->arena, "'fail' with a value of %s that was never set",
                     type_name(context->types, value->type));
    return dispatch(context, value, raise_held, node_panic(context->program, unset, value->span));
}

Node *raise_value(Context *context, Node *value, Span span)
{
    Type *never = context->types->never;
    value = widen_callable(context, look_through(context, value));
    if (type_is_bottom(value->type))
        return value;
    if (value->type->kind == TYPE_INTERFACE)
        return node_call(
            context->program,
            instantiate_built(context, "raise", build_raise, &value->type, 1, never, span), &value,
            1, span);
    budget_failure(context->checker, value->type, span);
    Node *raise = node_unary(context->program, NODE_RAISE, never, span, value);
    if (value->type->kind == TYPE_STRING)
        return raise;
    const Symbol *ending = method_of(value->type, unit_name(context->unit, "_uncaught"));
    Type *types[] = {value->type, context->types->boolean};
    uint32_t count = ending && ending->definition->is_library ? 2 : 1;
    return with_function(context, raise,
                         library_function(context, "_failure_text", types, count, span));
}
