/* A function value is an enum, so calling one is a choice among direct calls. That leaves no
   function pointer in the C, and lets every later pass see the whole call graph. */
#include "lower/passes.h"

static Node *call_case(Program *program, Function *dispatcher, uint32_t index)
{
    Node *value = node_variable(program, dispatcher->parameters.items[0], dispatcher->span);
    const Function *adapter = value->type->cases.items[index]->adapter;
    FOR_EACH (Variable, parameter, adapter->parameters)
        parameter->replacement =
            parameter_at == 0
                ? node_payload(program, value, index)
                : node_variable(program, dispatcher->parameters.items[parameter_at], adapter->span);
    return node_clone(program, OPERAND(adapter->body, 0));
}

static void build_dispatcher(Program *program, Function *dispatcher)
{
    Variable *function = dispatcher->parameters.items[0];
    Span span = dispatcher->span;
    Node *chain = node_panic(program, "call of a function value that was never set", span);
    for (uint32_t i = function->type->cases.count; i-- > 1;)
        chain = node_if(program, dispatcher->result,
                        node_is(program, node_variable(program, function, span), i),
                        call_case(program, dispatcher, i), chain);
    dispatcher->body = node_unary(program, NODE_RETURN, program->types.never, span, chain);
}

static void forget_adapters(Node *node)
{
    if (node->kind == NODE_WRAP)
        node->function = NULL;
    FOR_EACH (Node, operand, node->operands)
        forget_adapters(operand);
}

bool lower_closures(Program *program)
{
    bool has_values = false;
    FOR_EACH (Type, type, program->types.all) {
        if (type->dispatcher) {
            has_values = true;
            build_dispatcher(program, type->dispatcher);
            forget_adapters(type->dispatcher->body);
        }
        FOR_EACH (Case, option, type->cases) {
            has_values |= option->adapter != NULL;
            option->adapter = NULL;
        }
    }
    FOR_EACH (Function, function, program->functions)
        if (has_values && function->body)
            forget_adapters(function->body);
    return has_values;
}
