/* A loop over a type's members is its body once for each. It stays a loop only for a jump's sake.
     before:  for (name, value) in fields(p) { ... }
     after:   { const name = "x", value = p.x; ... } { const name = "y", value = p.y; ... } */
#include "lower/desugar/rules.h"

static Node *guarded(Program *program, const Node *turn, Node *test)
{
    Node *block = block_new(program, turn->span);
    sequence_add(program, block, OPERAND(turn, 1));
    sequence_add(program, block, OPERAND(turn, 2));
    if (node_is_bool(test, true))
        return block;
    return node_if(program, program->types.nothing, test, block, NULL);
}

static Node *as_loop(Program *program, const Node *node)
{
    Span span = node->span;
    Type *integer = program->types.integer;
    Variable *counter = variable_new(program, unit_name(program->unit, "turn"), integer, span);
    Node *body = block_new(program, span);
    for (uint32_t i = 1; i < node->operands.count; i++) {
        Node *is_due = node_operator(program, OP_EQ, node_variable(program, counter, span),
                                     node_integer(program, integer, i, span));
        const Node *turn = OPERAND(node, i);
        if (!node_is_bool(OPERAND(turn, 0), true))
            is_due = node_operator(program, OP_AND, is_due, OPERAND(turn, 0));
        sequence_add(program, body, guarded(program, turn, is_due));
    }
    return node_for(program, counter, node_integer(program, integer, 1, span),
                    node_integer(program, integer, node->operands.count, span), body, span);
}

Node *desugar_unrolled(Program *program, Node *node)
{
    Node *whole = OPERAND(OPERAND(node, 0), 0), *outer = block_new(program, node->span);
    if (node->variable)
        sequence_add(program, outer, node_let(program, node->variable, whole));
    else if (!value_is_pure(whole))
        sequence_add(program, outer, whole);
    if (node_holds(node, NODE_BREAK) || node_holds(node, NODE_CONTINUE))
        sequence_add(program, outer, as_loop(program, node));
    else
        for (uint32_t i = 1; i < node->operands.count; i++)
            sequence_add(program, outer,
                         guarded(program, OPERAND(node, i), OPERAND(OPERAND(node, i), 0)));
    sequence_add(program, outer, node_unit(program, node->span));
    outer->type = node->type;
    return outer;
}
