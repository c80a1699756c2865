/* An operation with an operand that leaves is never done.
     before:  f(a(), return, b())
     after:   a(); return */
#include "lower/desugar/rules.h"

#include <assert.h>

/* Evaluates what a place is found by, without looking it up. */
static void add_place_operands(Program *program, Node *sequence, Node *place)
{
    if (place->kind == NODE_VARIABLE)
        return;
    if (!node_is_part(place)) {
        sequence_add(program, sequence, place);
        return;
    }
    add_place_operands(program, sequence, OPERAND(place, 0));
    if (place->operands.count > 1)
        sequence_add(program, sequence, OPERAND(place, 1));
}

Node *desugar_incomplete(Program *program, Node *node)
{
    Node *sequence = sequence_new(program, node->span);
    FOR_EACH (Node, operand, node->operands) {
        if (operand->type->kind == TYPE_NEVER)
            return sequence_add(program, sequence, operand);
        if (operand->kind == NODE_ADDRESS)
            add_place_operands(program, sequence, OPERAND(operand, 0));
        else if (operand_at == 0 && (node->flags & NODE_AT_PLACE))
            add_place_operands(program, sequence, operand);
        else
            sequence_add(program, sequence, operand);
    }
    assert(!"a tree with an error is not lowered");
    return sequence;
}
