/* A method that changes `self` takes it by pointer. Which ones do is known only once every call
   in them is resolved, so calls hold a RECEIVER until then. */
#include "check/checker.h"

static Variable *self_of(const Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->is_self)
            return parameter;
    return NULL;
}

static bool takes_pointer(const Function *method)
{
    return self_of(method)->type->kind == TYPE_POINTER;
}

static bool is_part_of(Node *place, const Variable *self)
{
    const Node *base = node_base(place);
    return base->kind == NODE_VARIABLE && base->variable == self;
}

static bool changes(const Node *node, const Variable *self)
{
    if ((node->kind == NODE_ASSIGN || node->kind == NODE_UPDATE || node->kind == NODE_ADDRESS) &&
        is_part_of(OPERAND(node, 0), self))
        return true;
    FOR_EACH (Node, operand, node->operands) {
        if (operand->kind == NODE_RECEIVER && takes_pointer(node->function) &&
            is_part_of(OPERAND(operand, 0), self))
            return true;
        if (changes(operand, self))
            return true;
    }
    return false;
}

static Node *pass_receiver(Program *program, const Function *method, Node *value)
{
    if (!takes_pointer(method))
        return value;
    const char *hint;
    const char *why = why_immutable(program, value, &hint);
    if (why) {
        Diagnostic *error = diag_error(program->unit, value->span, "cannot let '%s' change %s",
                                       method->name->text, why);
        diag_hint(program->unit, error, "%s", hint);
        diag_note(program->unit, error, method->span, "this method changes 'self'");
    }
    return node_address(program, value);
}

static Node *rewrite(Program *program, Node *node)
{
    if (node->kind == NODE_VARIABLE && node->variable->is_self &&
        node->variable->type->kind == TYPE_POINTER)
        return node_dereference(program, node_variable(program, node->variable, node->span));
    FOR_EACH (Node, operand, node->operands) {
        Node *rewritten = rewrite(program, operand);
        if (rewritten->kind == NODE_RECEIVER)
            rewritten = pass_receiver(program, node->function, OPERAND(rewritten, 0));
        OPERAND(node, operand_at) = rewritten;
    }
    return node->kind == NODE_ADDRESS ? node_address(program, OPERAND(node, 0)) : node;
}

void settle_receivers(Program *program, const FunctionList *functions)
{
    FunctionList methods = {0};
    FOR_EACH (Function, function, *functions)
        if (self_of(function))
            LIST_PUSH(program->arena, methods, function);
    if (methods.count == 0)
        return;
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = methods.count; i-- > 0;) {
            Variable *self = self_of(methods.items[i]);
            if (self->type->kind != TYPE_POINTER && changes(methods.items[i]->body, self)) {
                self->type = type_pointer(&program->types, self->type);
                changed = true;
            }
        }
    }
    FOR_EACH (Function, function, *functions)
        rewrite(program, function->body);
    FOR_EACH (Function, method, methods)
        self_of(method)->is_constant = true;
}
