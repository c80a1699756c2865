/* Arguments run in the order written and then the defaults, whatever the order of the parameters.
     before:  cut(to: end(), text: read())
     after:   const a = end(), b = read(); cut(b, a) */
#include "lower/desugar/rules.h"

static void fill_subjects(Program *program, Node **slot, const Node *call)
{
    Node *node = *slot;
    if (node->kind == NODE_SUBJECT) {
        const Node *earlier = OPERAND(call, node->index);
        *slot = node_clone(program, earlier->kind == NODE_RECEIVER ? OPERAND(earlier, 0) : earlier);
        return;
    }
    for (uint32_t i = 0; i < node->operands.count; i++)
        fill_subjects(program, &OPERAND(node, i), call);
}

/* A pointer's target is looked up only after all the arguments. */
static void hold_argument(Program *program, Node *sequence, Node **slot)
{
    Node *node = *slot;
    bool is_receiver = node->kind == NODE_RECEIVER;
    if (node->kind == NODE_ADDRESS || (is_receiver && node->variable->type->kind == TYPE_POINTER))
        hold_operands(program, sequence, OPERAND(node, 0));
    else if (is_receiver)
        hold_argument(program, sequence, &OPERAND(node, 0));
    else if (!node_is_constant(node) && !names_constant(node))
        *slot = sequence_hold(program, sequence, node);
}

Node *desugar_ordered(Program *program, Node *node)
{
    Node *call = OPERAND(node, 0), *sequence = sequence_new(program, node->span);
    for (uint32_t i = 0; i < call->operands.count; i++) {
        Node **slot = &OPERAND(call, node->order[i]);
        if (i >= node->index)
            fill_subjects(program, slot, call);
        hold_argument(program, sequence, slot);
    }
    return sequence_end(program, sequence, call);
}
