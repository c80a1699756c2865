#include "lower/passes.h"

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
