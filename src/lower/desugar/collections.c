/* A written map or set, and a sum of collections, is filled in step by step.
     before:  ["a": 1, "b": 2]                    xs + [1] + ys
     after:   join([:], put("a", 1), put("b", 2))    join(xs, push(1), extend(ys)) */
#include "lower/desugar/rules.h"

static void add_step(Program *program, Node *join, const Node *node, Node *first, Node *second)
{
    Node *arguments[] = {join_target(program, join), first, second};
    node_add(program, join,
             node_call(program, node->function, arguments, second ? 3 : 2, node->span));
}

/* The array of (key, value) that `put_all` takes can be a table in C. */
static Node *fill_keyed(Program *program, const Node *literal)
{
    Node *empty = node_new(program, NODE_ZERO, literal->type, literal->span);
    if (literal->operands.count == 0)
        return empty;
    Node *join = join_new(program, empty), *table = NULL;
    if (literal->function->role == ROLE_PUT_ALL)
        table = node_new(program, NODE_ARRAY, LIST_LAST(literal->function->parameters)->type,
                         literal->span);
    bool has_values = literal->type->kind == TYPE_MAP;
    for (uint32_t i = 0; i < literal->operands.count; i += 1 + has_values) {
        Node *key = OPERAND(literal, i);
        Node *value = has_values ? OPERAND(literal, i + 1) : node_unit(program, literal->span);
        if (table)
            node_add(
                program, table,
                node_binary(program, NODE_MAKE, table->type->element, literal->span, key, value));
        else
            add_step(program, join, literal, key, value);
    }
    if (table)
        add_step(program, join, literal, table, NULL);
    return join;
}

Node *desugar_array(Program *program, Node *node)
{
    if (node->flags & NODE_REPEATED)
        return node_call(program, node->function, node->operands.items, 2, node->span);
    return type_is_keyed(node->type) ? fill_keyed(program, node) : node;
}

Node *desugar_concatenation(Program *program, Node *node)
{
    Node *first = OPERAND(node, 0), *addition = OPERAND(node, 1);
    Node *join = first->kind == NODE_CONCATENATION ? desugar_concatenation(program, first)
                                                   : join_new(program, first);
    add_step(program, join, node,
             node->function->role == ROLE_PUSH ? OPERAND(addition, 0) : addition, NULL);
    join->span = node->span;
    return join;
}
