/* A method that changes `self` takes it by pointer. Which ones do is known only once every call
   in them is resolved. */
#include "check/operations/parts.h"
#include "check/rules/rules.h"

static Variable *self_of(const Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->is_self)
            return parameter;
    return NULL;
}

static bool is_part_of(Node *place, const Variable *self)
{
    const Node *base = node_base(place);
    return base->kind == NODE_VARIABLE && base->variable == self;
}

static bool is_changed_receiver(const Node *node)
{
    return node->kind == NODE_RECEIVER && node->variable->type->kind == TYPE_POINTER;
}

static bool changes(const Node *node, const Variable *self);

/* Whether the operand is a call of `[]=` for an element that nothing before it has changed. */
static bool is_idle_write(const Node *node, uint32_t position)
{
    if (node->kind != NODE_SUBSCRIPTS || position <= node->index)
        return false;
    const Variable *element = OPERAND(node, OPERAND(node, position)->index)->variable;
    for (uint32_t i = node->index; i < position; i++)
        if (changes(OPERAND(node, i), element) && !is_idle_write(node, i))
            return false;
    return true;
}

static bool changes(const Node *node, const Variable *self)
{
    bool writes =
        node->kind == NODE_ASSIGN || node->kind == NODE_UPDATE || node->kind == NODE_ADDRESS;
    if ((writes || is_changed_receiver(node)) && is_part_of(OPERAND(node, 0), self))
        return true;
    FOR_EACH (Node, operand, node->operands)
        if (changes(operand, self) && !is_idle_write(node, operand_at))
            return true;
    return false;
}

/* The variable that a node makes stand for a resource in `self`, or NULL. */
static const Variable *borrower_in(Program *program, const Node *node, const Variable *self)
{
    if (node->kind != NODE_LET && node->kind != NODE_UNWRAP)
        return NULL;
    const Node *name = node->kind == NODE_LET ? node : OPERAND(node, 0);
    Node *value = LIST_LAST(node->operands);
    bool is_part = node_is_part(value) || value->kind == NODE_GET;
    if (!is_part || !is_part_of(OPERAND(value, 0), self) || !node_has_variable(name))
        return NULL;
    return type_resource_in(&program->types, name->variable->type)->is_resource ? name->variable
                                                                                : NULL;
}

/* A resource is not copied, so `if var file = self.file { file.write(..) }` changes `self`. */
static bool changes_by_loan(Program *program, const Node *body, const Node *node,
                            const Variable *self)
{
    const Variable *borrower = borrower_in(program, node, self);
    if (borrower && (changes(body, borrower) || changes_by_loan(program, body, body, borrower)))
        return true;
    FOR_EACH (Node, operand, node->operands)
        if (changes_by_loan(program, body, operand, self))
            return true;
    return false;
}

static bool changes_self(Program *program, const Node *body, const Variable *self)
{
    return changes(body, self) ||
           (program->has_resources && changes_by_loan(program, body, body, self));
}

/* `fresh().roll()` is called for its result, so the value to change needs no name. */
static void hold_new_receiver(Program *program, Node *node)
{
    if (node->kind != NODE_CALL || node->operands.count == 0 || type_is_unit(node->type) ||
        !is_changed_receiver(OPERAND(node, 0)))
        return;
    Node **value = &OPERAND(OPERAND(node, 0), 0);
    bool is_new = (*value)->kind == NODE_MAKE ||
                  ((*value)->kind == NODE_CALL && (*value)->function->op != OP_INDEX);
    if (!is_new)
        return;
    Node *steps = block_new(program, node->span);
    Variable *held =
        variable_new(program, unit_name(program->unit, "receiver"), (*value)->type, (*value)->span);
    sequence_add(program, steps, node_let(program, held, *value));
    *value = node_variable(program, held, held->span);
    Node *call = node_new(program, NODE_CALL, node->type, node->span);
    *call = *node;
    *node = *sequence_end(program, steps, call);
}

static void require_mutable_receivers(Program *program, Node *node)
{
    /* An outer element is put back after an inner one, and only if that is. */
    while (is_idle_write(node, node->operands.count - 1))
        node->operands.count--;
    hold_new_receiver(program, node);
    FOR_EACH (Node, operand, node->operands)
        require_mutable_receivers(program, operand);
    const char *hint;
    const char *why =
        is_changed_receiver(node) ? why_immutable(program, OPERAND(node, 0), &hint) : NULL;
    if (!why)
        return;
    const Function *method = node->variable->owner;
    Diagnostic *error = diagnose(program->unit, E_IMMUTABLE_RECEIVER, node->span,
                                 "cannot let '%s' change %s", method->name->text, why);
    fix_constant(program->unit, error, OPERAND(node, 0));
    diag_hint(program->unit, error, "%s", hint);
    diag_note(program->unit, error, method->span, "this method changes 'self'");
}

void settle_receivers(Program *program, const FunctionList *functions)
{
    FunctionList methods = {0};
    FOR_EACH (Function, function, *functions)
        if (self_of(function))
            LIST_PUSH(program->arena, methods, function);
    for (bool changed = true; changed;) {
        changed = false;
        for (uint32_t i = methods.count; i-- > 0;) {
            Variable *self = self_of(methods.items[i]);
            if (self->type->kind != TYPE_POINTER &&
                changes_self(program, methods.items[i]->body, self)) {
                self->type = type_pointer(&program->types, self->type);
                changed = true;
            }
        }
    }
    FOR_EACH (Function, function, *functions)
        require_mutable_receivers(program, function->body);
    FOR_EACH (Function, method, methods)
        self_of(method)->is_constant = true;
}
