/* A call that gives nothing, whose `()` is printed or kept: `var ys = xs.sort()`. */
#include "check/operations/no_value.h"
#include "check/warnings/survey.h"

void warn_of_unit_value(Survey *survey, const Function *function, const Node *node)
{
    const Node *call = OPERAND(node, 0);
    if (call->kind != NODE_CALL || !type_is_unit(call->type) || !call->function->instance ||
        (node->kind == NODE_LET && !node->variable->name))
        return;
    const Definition *callee = call->function->instance->definition;
    uintptr_t key = (uintptr_t)callee;
    if (!callee || (callee->ast->flags & AST_YIELDS) || callee->returns_value ||
        table_find(&survey->lacking_results, &key, sizeof key))
        return;
    hint_at_no_value(survey->unit,
                     warn_in(survey, function, W_UNIT_VALUE, call->span,
                             "'%s' gives no value, so this is ()", call->function->name->text),
                     call);
}
