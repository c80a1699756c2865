#include "check/operations/calls.h"

#include "check/operations/arguments.h"
#include "check/operations/c_glue.h"
#include "check/operations/callables.h"
#include "check/operations/cases.h"
#include "check/operations/convert.h"
#include "check/operations/operators.h"
#include "check/operations/overloads.h"
#include "check/operations/parts.h"
#include <assert.h>

Call call_new(Context *context, const Name *name, Node *const *arguments, uint32_t count, Span span)
{
    Call call = {.name = name, .span = span, .mark = span};
    for (uint32_t i = 0; i < count; i++)
        LIST_PUSH(context->program->arena, call.arguments, arguments[i]);
    return call;
}

Node *call_library(Context *context, const char *name, Node *const *arguments, uint32_t count,
                   Span span)
{
    Call call = call_new(context, unit_name(context->unit, name), arguments, count, span);
    Symbol *symbol = names_in_library(&context->checker->names, call.name);
    assert(symbol);
    return call_symbol(context, symbol, &call);
}

Function *library_function(Context *context, const char *name, Type *const *types, uint32_t count,
                           Span span)
{
    Node *arguments[3];
    assert(count <= COUNT_OF(arguments));
    for (uint32_t i = 0; i < count; i++)
        arguments[i] = node_new(context->program, NODE_ZERO, types[i], span);
    const Node *call = call_library(context, name, arguments, count, span);
    return call->kind == NODE_CALL ? call->function : NULL;
}

Node *with_function(Context *context, Node *node, Function *function)
{
    node->function = function;
    return function ? node : error_node(context, node->span);
}

bool require_argument_count(Context *context, const Call *call, uint32_t wanted)
{
    uint32_t skipped = call->has_receiver && wanted > 0;
    if (call->arguments.count == wanted)
        return true;
    error_at(context, E_ARGUMENT_COUNT, call->mark, "%s%s%s takes %u argument%s, but is given %u",
             call->name ? "'" : "", call->name ? call->name->text : "this function",
             call->name ? "'" : "", wanted - skipped, wanted - skipped == 1 ? "" : "s",
             call->arguments.count - skipped);
    return false;
}

const char *describe_field(const Context *context, const Name *name)
{
    const Wording *wording = context->types->wording;
    return arena_format(context->program->arena, "%s '%s'",
                        wording && wording->the_field ? wording->the_field : "the field",
                        name->text);
}

static Node *call_function_value(Context *context, Node *callee, Call *call)
{
    const Type *type = callee->type;
    if (!require_positional(context, call) ||
        !require_argument_count(context, call, type->parameters.count))
        return error_node(context, call->span);
    Node *node =
        node_call(context->program, dispatcher_of(context, callee->type), &callee, 1, call->span);
    FOR_EACH (Node, argument, call->arguments)
        node_add(context->program, node,
                 convert(context, argument, type->parameters.items[argument_at], "the argument"));
    Node *instead = incomplete(context, node->operands.items, node->operands.count, call->span);
    return instead ? instead : node;
}

static Node *call_operator(Context *context, Op op, Call *call)
{
    Node **operands = call->arguments.items;
    op = operator_with_arity(op, call->arguments.count);
    if (!require_positional(context, call) ||
        !require_argument_count(context, call, operator_of(op)->arity))
        return error_node(context, call->span);
    /* Only a section that is called where it is written can skip its second argument. */
    if ((op == OP_AND || op == OP_OR) && call->closure->kind != NODE_ZERO) {
        for (size_t i = 0; i < 2; i++)
            operands[i] = convert(context, operands[i], context->types->boolean, "the argument");
        op = op == OP_AND ? OP_BIT_AND : OP_BIT_OR;
    }
    /* The section is the script's, even where the library calls it. */
    uint16_t checks = context->checks;
    context->checks = program_checks(context->program);
    Node *result = call->arguments.count == 2
                       ? apply_binary(context, op, operands[0], operands[1], call->span)
                       : apply_unary(context, op, operands[0], call->span);
    context->checks = checks;
    return result;
}

static Node *call_callable(Context *context, const Callable *callable, Call *call)
{
    if (callable->name)
        call->name = callable->name;
    switch (callable->kind) {
    case CALLABLE_LAMBDA:
        return call_definition(context, callable->lambda, call);
    case CALLABLE_NAMED:
        return call_symbol(context, callable->symbol, call);
    case CALLABLE_OPERATOR:
        return call_operator(context, callable->op, call);
    default:
        return make_case(context, callable->enumeration, callable->index, call);
    }
}

void arguments_prepend(Context *context, NodeList *list, Node *first)
{
    LIST_PUSH(context->program->arena, *list, first);
    for (uint32_t i = list->count - 1; i > 0; i--)
        list->items[i] = list->items[i - 1];
    list->items[0] = first;
}

Node *call_value(Context *context, Node *callee, Call *call)
{
    callee = look_through(context, callee);
    if (type_is_bottom(callee->type)) {
        arguments_prepend(context, &call->arguments, callee);
        return incomplete(context, call->arguments.items, call->arguments.count, call->span);
    }
    if (is_c_function_pointer(callee->type))
        return call_c_pointer(context, callee, call);
    if (callee->type->kind == TYPE_FUNCTION)
        return call_function_value(context, callee, call);
    if (callee->type->kind != TYPE_CALLABLE) {
        Diagnostic *error =
            error_at(context, E_NOT_CALLABLE, callee->span, "this is %s, which cannot be called",
                     type_name(context->types, callee->type));
        if (callee->type->kind == TYPE_OPTIONAL)
            hint_at_conversion(context, error, callee->type, callee->type->element);
        else if (type_is_sequence(callee->type) || callee->type->kind == TYPE_MAP)
            diag_common_hint(context->unit, error, "index it with '[...]'");
        return error_node(context, call->span);
    }
    /* The library's call for an element of `[]` is never made. */
    FOR_EACH (Node, argument, call->arguments)
        if (argument->type->kind == TYPE_UNKNOWN && !context->rules->learns_types)
            return node_new(context->program, NODE_ZERO, argument->type, call->span);
    Variable *held = NULL;
    call->closure = callee;
    if (!node_is_constant(callee) && !node_is_simple_place(callee)) {
        held = variable_new(context->program, NULL, callee->type, callee->span);
        held->is_constant = true;
        call->closure = node_variable(context->program, held, callee->span);
    }
    Node *result = call_callable(context, callee->type->callable, call);
    Node *node =
        node_binary(context->program, NODE_APPLY, result->type, call->span, callee, result);
    node->variable = held;
    inherit_flexibility(node);
    return node;
}
