#include "lower/passes.h"

#include "base/diag.h"

void report_copy(Program *program, const Function *function, Type *type, Span span)
{
    Unit *unit = program->unit;
    const char *name = type_name(&program->types, type_resource_in(&program->types, type));
    if (function->is_library) {
        diagnose(unit, E_RESOURCE_COPIED, function->origin.end ? function->origin : span,
                 "this would copy a %s, but a resource can only be lent or moved", name);
        return;
    }
    Diagnostic *error =
        diagnose(unit, E_RESOURCE_LENT, span,
                 "this %s could be changed or moved while it is lent, and cannot be copied", name);
    diag_hint(unit, error, "make the change in a statement of its own, or pass a pointer");
}

bool mentions_holder(const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (mentions_holder(operand))
            return true;
    return node->type->holds_resource;
}

bool has_call(const Node *node)
{
    return node_holds(node, NODE_CALL);
}

void hold_in(Program *program, Node *sequence, Node **value)
{
    Variable *held = variable_new(program, NULL, (*value)->type, (*value)->span);
    held->is_constant = true;
    path_add_targets(program, *value, &held->targets);
    node_add(program, sequence, node_let(program, held, *value));
    *value = node_variable(program, held, (*value)->span);
}

Function *callee_with_role(const Function *function, Role role)
{
    FOR_EACH (Function, callee, function->callees)
        if (callee->role == role)
            return callee;
    return NULL;
}
