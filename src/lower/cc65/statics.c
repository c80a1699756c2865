/* Passes arguments in static variables, where only one call of a function can be running. cc65
   keeps a stack of its own for them, at about 60 cycles for each.

   before: (call draw (+ x 1) y)
   after:  (set draw_x (+ x 1)) (set draw_y y) (call draw) */
#include "lower/cc65/rewrite.h"

#include <string.h>

/* A parameter that has become a global stays in the list until every call has been rewritten. */
static bool has_statics(const Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->is_global)
            return true;
    return false;
}

typedef struct {
    unsigned count;
    bool pass_statics;
} Calls;

/* Those that the statement itself still makes. One without a body leads to none of these. */
static void find_calls(const Node *node, Calls *calls)
{
    if (node->kind == NODE_CALL && node->function->body) {
        calls->count++;
        calls->pass_statics |= has_statics(node->function);
    }
    FOR_EACH (Node, operand, node->operands)
        if (operand->kind != NODE_BLOCK)
            find_calls(operand, calls);
}

static Node *pass_to(Program *program, Variable *parameter, Node *argument)
{
    if (parameter->storage == STORAGE_VALUE)
        return store_of(program, node_variable(program, parameter, argument->span), argument);
    Node *bind = statement_new(program, NODE_BIND, argument->span, argument, NULL);
    bind->variable = parameter;
    return bind;
}

/* No other call may come between the stores and their own, so all but the last go ahead. */
static Node *pass_arguments(Rewriter *rewriter, Node *call)
{
    if (call->kind != NODE_CALL || !call->function->body)
        return call;
    Calls calls = {0};
    find_calls(rewriter->statement, &calls);
    uint32_t kept = 0;
    FOR_EACH (Node, argument, call->operands) {
        Variable *parameter = call->function->parameters.items[argument_at];
        if (!parameter->is_global) {
            OPERAND(call, kept++) = argument;
            continue;
        }
        /* With --runtime, the library's functions see only the library's variables. */
        if (rewriter->function->is_library)
            parameter->owner = NULL;
        rewrite_add(rewriter, pass_to(rewriter->program, parameter, argument));
    }
    call->operands.count = kept;
    return calls.count > 1 && calls.pass_statics ? rewrite_spill(rewriter, call) : call;
}

static bool can_be_static(const Variable *parameter)
{
    bool is_plain = parameter->storage == STORAGE_VALUE && type_is_scalar(parameter->type);
    return (is_plain || parameter->storage == STORAGE_REFERENCE) && !parameter->type->is_empty;
}

static const char *bare(const Name *name)
{
    return name ? name->text + strspn(name->text, "_") : "argument";
}

static void choose_statics(Program *program, Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters) {
        if (!can_be_static(parameter))
            continue;
        const char *stem = function->op ? operator_of(function->op)->word : bare(function->name);
        parameter->name = unit_name(
            program->unit, arena_format(program->arena, "%s_%s", stem, bare(parameter->name)));
        parameter->owner = function->is_library ? NULL : function;
        parameter->is_parameter = false;
        parameter->is_top_level = parameter->is_global = true;
        LIST_PUSH(program->arena, program->globals, parameter);
    }
}

static void remove_statics(Function *function)
{
    uint32_t kept = 0;
    FOR_EACH (Variable, parameter, function->parameters)
        if (!parameter->is_global)
            function->parameters.items[kept++] = parameter;
    function->parameters.count = kept;
}

/* A `drop` is called by the emitter's helpers, which pass their argument as C does. */
void lower_statics(Program *program)
{
    find_reentered(program);
    FOR_EACH (Function, function, program->functions)
        if (function->body && runs_alone(program, function) && function_is_users(function) &&
            !function->is_drop)
            choose_statics(program, function);
    FOR_EACH (Function, function, program->functions)
        if (function->body)
            rewrite_function(program, function, pass_arguments);
    FOR_EACH (Function, function, program->functions)
        remove_statics(function);
}
