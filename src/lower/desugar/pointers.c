/* Spells out the pointers that the source leaves unsaid, for a method that changes `self`.
     before:  self.n = 1       counter.reset()
     after:   (*self).n = 1    reset(&counter) */
#include "lower/desugar/rules.h"

bool names_constant(const Node *node)
{
    return node->kind == NODE_VARIABLE && node->variable->is_constant &&
           node->type == node->variable->type;
}

Node *desugar_self(Program *program, Node *node)
{
    Variable *variable = node->variable;
    if (!variable->is_self || node->type == variable->type)
        return node;
    return node_dereference(program, node_variable(program, variable, node->span));
}

Node *desugar_receiver(Program *program, Node *node)
{
    Node *value = OPERAND(node, 0);
    return node->variable->type->kind == TYPE_POINTER ? node_address(program, value) : value;
}

Node *desugar_address(Program *program, Node *node)
{
    Node *place = OPERAND(node, 0);
    return place->kind == NODE_DEREFERENCE ? node_address(program, place) : node;
}

/* Later stages follow a pointer by its variable, so any other pointer is given one. */
Node *desugar_dereference(Program *program, Node *node)
{
    Node *pointer = OPERAND(node, 0);
    if (pointer->kind == NODE_ADDRESS)
        return OPERAND(pointer, 0);
    if (pointer->kind != NODE_VARIABLE) {
        Node *sequence = sequence_new(program, pointer->span);
        OPERAND(node, 0) =
            sequence_add(program, sequence, sequence_hold(program, sequence, pointer));
    }
    return node;
}
