/* Tells the C compiler where to spend its effort. It misjudges a program that is all in `main`. */
#include "lower/passes.h"

/* In statements. The optimiser's time grows faster than a function does. */
enum { LARGEST_INLINED = 10, LARGEST_OPTIMISED = 1000 };

typedef struct {
    uint32_t statements;
    bool has_loop;
} Bulk;

static void survey(const Node *node, bool is_repeated, Bulk *bulk)
{
    bool is_loop = node->kind == NODE_LOOP || node->kind == NODE_FOR || node->kind == NODE_LABEL;
    bulk->has_loop |= is_loop;
    if (node->kind == NODE_CALL && is_repeated)
        node->function->is_repeated = true;
    FOR_EACH (Node, operand, node->operands) {
        bulk->statements += node->kind == NODE_BLOCK && operand->kind != NODE_DECLARE;
        survey(operand, is_repeated || is_loop, bulk);
    }
}

/* Once a function such as `push` is inlined, C can keep its pointer's target in registers. */
static bool gains_by_inlining(const Function *function, Bulk bulk)
{
    return function->is_library && function->is_repeated && !function->is_recursive &&
           function->parameters.count > 0 &&
           function->parameters.items[0]->type->kind == TYPE_POINTER && !bulk.has_loop &&
           bulk.statements <= LARGEST_INLINED;
}

void lower_hints(Program *program)
{
    /* Callers come first. */
    for (uint32_t i = program->functions.count; i-- > 0;) {
        Function *function = program->functions.items[i];
        if (!function->body)
            continue;
        Bulk bulk = {0, false};
        function->is_repeated |=
            function->is_recursive || function->is_exported || function->has_labels;
        survey(function->body, function->is_repeated, &bulk);
        if (gains_by_inlining(function, bulk))
            function->hint = HINT_INLINE;
        else if (function->is_repeated)
            function->hint = HINT_NONE;
        if (bulk.statements <= LARGEST_OPTIMISED)
            continue;
        if (!function->is_repeated && !bulk.has_loop)
            function->hint = HINT_RUNS_ONCE;
        else
            FOR_EACH (Function, callee, function->callees)
                callee->hint = callee->is_repeated ? callee->hint : HINT_APART;
    }
}
