/* A tuple of places is assigned one by one, after all is evaluated, and a map's entry by a call.
     before:  (a, m[k]) = (b, a)
     after:   const key = k, x = b, y = a; a = x; put(&m, key, y) */
#include "lower/desugar/rules.h"

/* Whether a value is worked out without effects, and with no call but look-ups of the entry. */
static bool only_looks_up(const Node *value, const Node *entry, Node **look_up)
{
    if (value->kind == NODE_CALL) {
        *look_up = (Node *)value;
        return node_has_role(value, ROLE_FIND) && node_is_simple_place(OPERAND(entry, 1)) &&
               node_same(OPERAND(value, 0), OPERAND(entry, 0)) &&
               node_same(OPERAND(value, 1), OPERAND(entry, 1));
    }
    FOR_EACH (Node, operand, value->operands)
        if (!only_looks_up(operand, entry, look_up))
            return false;
    return node_is_constant(value) || node_is_part(value) || value->kind == NODE_VARIABLE ||
           value->kind == NODE_DEREFERENCE || value->kind == NODE_IS ||
           value->kind == NODE_OPERATOR || value->kind == NODE_CONVERT ||
           value->kind == NODE_WRAP || value->kind == NODE_SEQUENCE || value->kind == NODE_IF ||
           value->kind == NODE_LET;
}

static Node *put(Program *program, const Node *assignment, Node *value)
{
    const Node *entry = OPERAND(assignment, 0);
    Node *arguments[] = {node_address(program, OPERAND(entry, 0)), OPERAND(entry, 1), value};
    return node_call(program, assignment->function, arguments, 3, assignment->span);
}

/* `m[k] = m.get(k).or(0) + 1` searches once. */
static Node *update_entry(Program *program, const Node *assignment, Node *look_up)
{
    const Node *entry = OPERAND(assignment, 0);
    Node *sequence = sequence_new(program, entry->span);
    Node *position = sequence_hold(program, sequence, node_clone(program, look_up));
    *look_up = *position;
    Node *value = sequence_hold(program, sequence, OPERAND(assignment, 1));
    Node *found = node_entry_value(program, node_clone(program, OPERAND(entry, 0)),
                                   node_clone(program, position));
    return sequence_add(program, sequence,
                        node_if(program, assignment->type, node_is_found(program, position),
                                node_assign(program, found, value, entry->span),
                                put(program, assignment, node_clone(program, value))));
}

Node *desugar_assign(Program *program, Node *node)
{
    const Node *entry = OPERAND(node, 0);
    if (!node->function)
        return node;
    Node *look_up = NULL;
    if (type_is_unit(node->type) && node_is_simple_place(OPERAND(entry, 0)) &&
        only_looks_up(OPERAND(node, 1), entry, &look_up) && look_up &&
        !type_holds_declared(&program->types, OPERAND(entry, 1)->type))
        return update_entry(program, node, look_up);
    return put(program, node, OPERAND(node, 1));
}

void hold_operands(Program *program, Node *sequence, Node *place)
{
    if (node_is_part(place))
        hold_operands(program, sequence, OPERAND(place, 0));
    if (place->kind != NODE_INDEX && place->kind != NODE_ENTRY && place->kind != NODE_DEREFERENCE)
        return;
    Node **operand = &LIST_LAST(place->operands);
    if (!node_is_constant(*operand) && !names_constant(*operand))
        *operand = sequence_hold(program, sequence, *operand);
}

/* A place that is never reached, as in `xs[return]`, gets no store but is still evaluated. */
static void hold_places(Program *program, Node *sequence, const Node *pattern)
{
    if (pattern->kind == NODE_PARTS)
        FOR_EACH (Node, part, pattern->operands)
            hold_places(program, sequence, part);
    else if (pattern->kind == NODE_ASSIGN)
        hold_operands(program, sequence, OPERAND(pattern, 0));
    else if (pattern->kind != NODE_WILDCARD)
        sequence_add(program, sequence, (Node *)pattern);
}

/* Takes a value apart into constants, and lists the stores that put those in their places. Gives
   the value as it is stored. */
static Node *distribute(Program *program, Node *sequence, Node *pattern, Node *value, Node *stores)
{
    if (pattern->kind != NODE_PARTS || value->type->kind == TYPE_NEVER) {
        bool is_stored = pattern->kind == NODE_ASSIGN && value->type->kind != TYPE_NEVER;
        if (is_stored)
            value = pattern_fill(program, OPERAND(pattern, 1), value);
        if (!node_is_constant(value))
            value = sequence_hold(program, sequence, value);
        if (is_stored) {
            OPERAND(pattern, 1) = node_clone(program, value);
            sequence_add(program, stores, pattern);
        }
        return value;
    }
    Node *whole = value->kind == NODE_MAKE ? NULL : sequence_pin(program, sequence, value);
    Node *stored = node_new(program, NODE_MAKE, pattern->type, value->span);
    FOR_EACH (Node, place, pattern->operands) {
        Node *part = whole ? node_field(program, node_clone(program, whole), place_at)
                           : OPERAND(value, place_at);
        node_add(program, stored, distribute(program, sequence, place, part, stores));
    }
    return stored;
}

/* `(a[i], a[j]) = (a[j], a[i])` need copy neither. Gives NULL for any other assignment. */
static Node *exchange(Program *program, const Node *node)
{
    const Node *pattern = OPERAND(node, 0), *value = OPERAND(node, 1);
    if (!node->function || value->kind != NODE_MAKE)
        return NULL;
    Node *first = OPERAND(OPERAND(pattern, 0), 0), *second = OPERAND(OPERAND(pattern, 1), 0);
    if (!node_same(OPERAND(first, 0), OPERAND(second, 0)) || !node_same(first, OPERAND(value, 1)) ||
        !node_same(second, OPERAND(value, 0)))
        return NULL;
    Node *both[2] = {node_address(program, first)};
    both[1] = node_address(program, second);
    return node_call(program, node->function, both, 2, node->span);
}

Node *desugar_assign_parts(Program *program, Node *node)
{
    Node *swap = exchange(program, node);
    if (swap)
        return swap;
    Node *sequence = sequence_new(program, node->span), *stores = sequence_new(program, node->span);
    hold_places(program, sequence, OPERAND(node, 0));
    Node *stored = distribute(program, sequence, OPERAND(node, 0), OPERAND(node, 1), stores);
    sequence_add(program, sequence, stores);
    bool gives_value = !type_is_unit(node->type) && node->type->kind != TYPE_NEVER;
    return sequence_add(program, sequence, gives_value ? stored : node_unit(program, node->span));
}

/* An element that is only assigned to is not read. */
static void read_element(Program *program, Node *sequence, const Node *let)
{
    Node *read = OPERAND(let, 0), **whole = node_receiver(read), **key = &OPERAND(read, 1);
    if (node_is_place(*whole))
        hold_operands(program, sequence, *whole);
    else
        *whole = sequence_hold(program, sequence, *whole);
    if (!node_is_constant(*key) && !names_constant(*key))
        *key = sequence_hold(program, sequence, *key);
    Node *value = read->flags & NODE_AT_PLACE ? node_new(program, NODE_ZERO, read->type, read->span)
                                              : node_clone(program, read);
    sequence_add(program, sequence, node_let(program, let->variable, value));
}

static Node *write_element(Program *program, Node *write, Node *read)
{
    Node *whole = node_clone(program, *node_receiver(read)), **slot = node_receiver(write);
    if (whole->type != (*slot)->type)
        whole = whole->type->kind == TYPE_POINTER ? node_dereference(program, whole)
                                                  : node_address(program, whole);
    *slot = whole;
    OPERAND(write, 1) =
        pattern_fill(program, OPERAND(write, 1), node_clone(program, OPERAND(read, 1)));
    write->index = 0;
    return write;
}

/* before:  g[f()] += 1
   after:   const key = f(); var element = index(g, key); element += 1; store(&g, key, element) */
Node *desugar_subscripts(Program *program, Node *node)
{
    Node *sequence = sequence_new(program, node->span), *change = OPERAND(node, node->index);
    for (uint32_t i = 0; i < node->index; i++)
        read_element(program, sequence, OPERAND(node, i));
    if (node->index + 1 == node->operands.count || change->type->kind == TYPE_NEVER)
        return sequence_add(program, sequence, change);
    Node *result = node_unit(program, node->span);
    if (type_is_unit(change->type))
        sequence_add(program, sequence, change);
    else
        result = sequence_hold(program, sequence, change);
    for (uint32_t i = node->index + 1; i < node->operands.count; i++) {
        Node *write = OPERAND(node, i), *read = OPERAND(OPERAND(node, write->index), 0);
        sequence_add(program, sequence, write_element(program, write, read));
    }
    return sequence_add(program, sequence, result);
}
