/* Optionals are opened by a test. A value that is found in a map is used where it is, with no
   optional made in between.
     before:  m.get(k).or(0)
     after:   const at = find(m, k); if at >= 0 { m.entries[at].value } else { 0 } */
#include "lower/desugar/rules.h"

bool value_is_pure(const Node *node)
{
    switch (node->kind) {
    case NODE_INTERPOLATION:
    case NODE_SHOW:
    case NODE_CONCATENATION:
    case NODE_CONVERT:
        FOR_EACH (Node, operand, node->operands)
            if (!value_is_pure(operand))
                return false;
        return true;
    default:
        return node_is_constant(node) || node_is_simple_place(node);
    }
}

static Node *open_look_up(Program *program, Node *sequence, const Node *get, Node **content)
{
    Node *map = OPERAND(get, 0), *key = OPERAND(get, 1);
    map = (value_is_pure(key) ? sequence_pin : sequence_hold)(program, sequence, map);
    Node *arguments[] = {node_clone(program, map), key};
    Node *position = sequence_hold(program, sequence,
                                   node_call(program, get->function, arguments, 2, get->span));
    *content = node_entry_value(program, map, position);
    return node_is_found(program, position);
}

Node *optional_open(Program *program, Node *sequence, Node *optional, Node **content)
{
    if (optional->kind == NODE_GET)
        return open_look_up(program, sequence, optional, content);
    if (optional->kind == NODE_IF_PRESENT && selects_only_fields(optional))
        return fields_open(program, sequence, optional, content);
    optional = sequence_pin(program, sequence, optional);
    *content = node_payload(program, node_clone(program, optional), CASE_SOME);
    return node_is(program, optional, CASE_SOME);
}

Node *desugar_get(Program *program, Node *node)
{
    Node *sequence = sequence_new(program, node->span);
    Node *found, *is_there = open_look_up(program, sequence, node, &found);
    return sequence_add(program, sequence,
                        node_if(program, node->type, is_there,
                                node_wrap(program, node->type, CASE_SOME, found),
                                node_new(program, NODE_ZERO, node->type, node->span)));
}

Node *desugar_or_else(Program *program, Node *node)
{
    Node *optional = OPERAND(node, 0), *fallback = OPERAND(node, 1);
    Node *sequence = sequence_new(program, node->span);
    bool stays_optional = node->type == optional->type;
    if (!value_is_pure(fallback) &&
        (fallback->kind != NODE_ARRAY || fallback->operands.count > 0)) {
        optional = sequence_hold(program, sequence, optional);
        fallback = sequence_hold(program, sequence, fallback);
    } else if (stays_optional) {
        optional = sequence_pin(program, sequence, optional);
    }
    Node *value, *has_value = optional_open(program, sequence, optional, &value);
    if (stays_optional)
        value = node_clone(program, optional);
    else if (value->type->kind == TYPE_UNKNOWN)
        value = node_new(program, NODE_ZERO, node->type, node->span);
    return sequence_add(program, sequence,
                        node_if(program, node->type, has_value, value, fallback));
}

Node *desugar_coalesce(Program *program, Node *node)
{
    Node *sequence = sequence_new(program, node->span), *then = OPERAND(node, 1), *content;
    Node *has_value = optional_open(program, sequence, OPERAND(node, 0), &content);
    node_substitute(program, then, node->variable, content);
    return sequence_end(program, sequence,
                        node_if(program, node->type, has_value, then, OPERAND(node, 2)));
}

Node *condition_open(Program *program, Node *condition, Node *before, Node *bindings)
{
    if (condition->kind != NODE_UNWRAP)
        return condition;
    Node *test = OPERAND(condition, 1), *content;
    if (test->type->kind == TYPE_NEVER)
        content = node_new(program, NODE_ZERO, test->type, test->span);
    else
        test = optional_open(program, before, test, &content);
    pattern_apply(program, OPERAND(condition, 0), content, bindings);
    return test;
}

Node *desugar_if(Program *program, Node *node)
{
    if (OPERAND(node, 0)->kind != NODE_UNWRAP)
        return node;
    Node *before = sequence_new(program, node->span), *inside = block_new(program, node->span);
    OPERAND(node, 0) = condition_open(program, OPERAND(node, 0), before, inside);
    OPERAND(node, 1) = sequence_end(program, inside, OPERAND(node, 1));
    return sequence_end(program, before, node);
}
