/* A section or a lambda has a type to itself, so the checker knows what a call of one does. All
   that is left of the value is what it captured.
     before:  (+)(a, b)      make_adder(1)(x)
     after:   a + b          const t = make_adder(1); lambda(t.n, x) */
#include "lower/desugar/rules.h"

Node *desugar_apply(Program *program, Node *node)
{
    Node *sequence = sequence_new(program, node->span);
    if (node->variable)
        sequence_add(program, sequence, node_let(program, node->variable, OPERAND(node, 0)));
    return sequence_end(program, sequence, OPERAND(node, 1));
}

/* The call works on its own copy of the variables: whatever it may change is put back. */
Node *desugar_isolated(Program *program, Node *node)
{
    Node *steps = sequence_new(program, node->span), *after = sequence_new(program, node->span);
    for (uint32_t i = 1; i < node->operands.count; i++) {
        Node *place = OPERAND(node, i);
        Node *kept = sequence_hold(program, steps, node_clone(program, place));
        sequence_add(program, after, node_assign(program, place, kept, node->span));
    }
    Node *result = sequence_hold(program, steps, OPERAND(node, 0));
    return sequence_add(program, sequence_add(program, steps, after), result);
}
