#include "check/operations/no_value.h"

#include "check/names/foreign_names.h"

bool report_no_value(Context *context, const Node *operand)
{
    if (operand->kind != NODE_CALL || !type_is_unit(operand->type) ||
        !operand->function->instance || context->rules->library_names)
        return false;
    const Definition *callee = operand->function->instance->definition;
    const char *name = operand->function->name->text;
    Diagnostic *error = error_at(context, E_NO_VALUE, operand->span, "'%s' gives no value", name);
    bool works_in_place =
        operand->operands.count > 0 && OPERAND(operand, 0)->type->kind == TYPE_POINTER;
    const char *twin = operand->function->is_library ? copying_twin(name) : NULL;
    if (twin)
        diag_hint(context->unit, error, "it works in place; '%s' gives a new array", twin);
    else if (works_in_place)
        diag_hint(context->unit, error, "it works in place: call it on a line of its own");
    else if (!callee->ast->type)
        diag_hint(context->unit, error, "a function gives a value only with '=', '->' or 'return'");
    return true;
}
