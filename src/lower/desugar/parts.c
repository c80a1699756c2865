/* A library function that gives a part of its first argument is replaced by its statements, so that
   the part is read where it lies. A call would have to copy it.
     before:  list[i]
     after:   check_index(list, i); list.items[i]

   A function with the role `part` has no `return`, and ends in a place. */
#include "lower/desugar/rules.h"

static void add_steps(Program *program, Node *sequence, Node *step)
{
    if (step->kind == NODE_RETURN || step->kind == NODE_BLOCK) {
        FOR_EACH (Node, operand, step->operands)
            add_steps(program, sequence, operand);
        return;
    }
    /* The place outlives the function's block, so what it mentions must be a temporary. */
    if (step->kind == NODE_LET)
        step->variable->name = NULL;
    sequence_add(program, sequence, step);
}

static Node *statements_for(Program *program, Node *call)
{
    Node *sequence = sequence_new(program, call->span);
    const VariableList *parameters = &call->function->parameters;
    FOR_EACH (Variable, parameter, *parameters) {
        Node *argument = parameter_at == 0 ? *node_receiver(call) : OPERAND(call, parameter_at);
        bool is_settled = node_is_constant(argument) ||
                          (names_constant(argument) && !argument->variable->is_top_level);
        parameter->replacement = is_settled ? argument : sequence_hold(program, sequence, argument);
    }
    Node *body = copy_with_new_variables(program, call->function->body);
    FOR_EACH (Variable, parameter, *parameters)
        parameter->replacement = NULL;
    add_steps(program, sequence, respan(body, call->span));
    return sequence;
}

/* Whether the node only reads parts. One that puts an element back needs its calls as they are. */
static bool reads_parts(const Node *subscripts)
{
    for (uint32_t i = 0; i < subscripts->index; i++)
        if (!node_has_role(OPERAND(OPERAND(subscripts, i), 0), ROLE_PART))
            return false;
    return subscripts->index + 1 == subscripts->operands.count;
}

Node *desugar_parts(Program *program, Node *node)
{
    if (node->kind == NODE_SUBSCRIPTS && reads_parts(node)) {
        Node *sequence = sequence_new(program, node->span);
        for (uint32_t i = 0; i < node->index; i++)
            add_steps(program, sequence, OPERAND(node, i));
        node = sequence_add(program, sequence, LIST_LAST(node->operands));
    }
    uint32_t first = node->kind == NODE_SUBSCRIPTS ? node->index : 0;
    for (uint32_t i = first; i < node->operands.count; i++)
        OPERAND(node, i) = desugar_parts(program, OPERAND(node, i));
    return node_has_role(node, ROLE_PART) ? statements_for(program, node) : node;
}
