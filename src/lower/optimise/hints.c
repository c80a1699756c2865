/* Tells the C compiler where to spend its effort. It misjudges a program that is all in `main`. */
#include "lower/passes.h"

/* In statements. The optimiser's time grows faster than a function does. */
enum { LARGEST_INLINED = 10, LARGEST_OPTIMISED = 1000 };

static void survey(Function *function, const Node *node, bool is_repeated)
{
    bool is_loop = node_is_loop(node) || node->kind == NODE_LABEL;
    function->has_loop |= is_loop;
    if (node->kind == NODE_CALL && is_repeated)
        node->function->is_repeated = true;
    FOR_EACH (Node, operand, node->operands) {
        function->statements += node->kind == NODE_BLOCK && operand->kind != NODE_DECLARE;
        survey(function, operand, is_repeated || is_loop);
    }
}

void hints_survey(Function *function)
{
    survey(function, function->body, false);
}

/* Once a function such as `push` is inlined, C can keep its pointer's target in registers. */
static bool gains_by_inlining(const Function *function)
{
    return function->is_library && !function->is_recursive && function->parameters.count > 0 &&
           function->parameters.items[0]->type->kind == TYPE_POINTER && !function->has_loop &&
           function->statements <= LARGEST_INLINED;
}

static void choose_hints(Function *function)
{
    function->is_repeated |=
        function->is_recursive || function->is_exported || function->has_labels;
    if (function->is_repeated) {
        function->hint = gains_by_inlining(function) ? HINT_INLINE : HINT_NONE;
        FOR_EACH (Function, callee, function->callees)
            callee->is_repeated = true;
    }
    if (function->statements <= LARGEST_OPTIMISED)
        return;
    if (!function->is_repeated && !function->has_loop)
        function->hint = HINT_RUNS_ONCE;
    else
        FOR_EACH (Function, callee, function->callees)
            callee->hint = callee->is_repeated ? callee->hint : HINT_APART;
}

void lower_hints(Program *program)
{
    /* Callers come first. */
    for (uint32_t i = program->functions.count; i-- > 0;)
        if (program->functions.items[i]->body)
            choose_hints(program->functions.items[i]);
}
