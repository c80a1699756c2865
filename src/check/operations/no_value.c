#include "check/operations/no_value.h"

#include "check/names/foreign_names.h"

void hint_at_no_value(Unit *unit, Diagnostic *diagnostic, const Node *call)
{
    const Function *callee = call->function;
    bool works_in_place = call->operands.count > 0 && OPERAND(call, 0)->type->kind == TYPE_POINTER;
    const char *twin = callee->is_library ? copying_twin(callee->name->text) : NULL;
    if (twin)
        diag_hint(unit, diagnostic, "it works in place; '%s' gives a new array", twin);
    else if (works_in_place)
        diag_hint(unit, diagnostic, "it works in place: call it on a line of its own");
    else if (!callee->instance->definition->ast->type)
        diag_hint(unit, diagnostic, "a function gives a value only with '=', '->' or 'return'");
}

bool report_no_value(Context *context, const Node *operand)
{
    if (operand->kind != NODE_CALL || !type_is_unit(operand->type) ||
        !operand->function->instance || context->rules->library_names)
        return false;
    const char *name = operand->function->name->text;
    hint_at_no_value(context->unit,
                     error_at(context, E_NO_VALUE, operand->span, "'%s' gives no value", name),
                     operand);
    return true;
}
