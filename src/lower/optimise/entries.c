/* A map's value that is replaced by one made from itself is changed where it lies. That takes one
   look-up and no copy, even where a failure could show the map.
     before:  m[k] = m[k] + x                m[k] = m.get(k).or([]) + [x]
     after:   m[k] += x                      if k in m { m[k] += [x] } else { m[k] = [] + [x] } */
#include "lower/passes.h"

/* `map[key] = value`. */
typedef struct {
    Program *program;
    Node *call, *map, *key, *value;
} Put;

/* Whether the key has the same entry before the value is worked out and afterwards. */
static bool spares_entry(const Put *put)
{
    Program *program = put->program;
    Effects finding = {0}, making = {0};
    effects_add(program, &finding, put->map);
    effects_add(program, &finding, put->key);
    effects_add(program, &making, put->value);
    for (uint32_t i = 0; i < finding.accesses.count; i++)
        if (effects_write(program, &making, finding.accesses.items[i].path))
            return false;
    return true;
}

/* A key's own `==` could do anything. */
static bool has_plain_keys(const Function *look_up)
{
    return look_up->effects.accesses.count == 0 &&
           !(look_up->effects.flags & (EFFECT_OUTSIDE | EFFECT_RAISES));
}

static bool is_entry(const Put *put, const Node *node)
{
    return node->kind == NODE_ENTRY && node_same(OPERAND(node, 0), put->map) &&
           node_same(OPERAND(node, 1), put->key) && has_plain_keys(node->function);
}

/* The entry, if reading it is the first thing that the value does; or NULL. */
static Node *leading_entry(const Put *put, Node *value)
{
    if (is_entry(put, value))
        return value;
    bool starts_with_operand = value->kind == NODE_JOIN || value->kind == NODE_SLICE ||
                               value->kind == NODE_OPERATOR || value->kind == NODE_CALL;
    return starts_with_operand && value->operands.count > 0 ? leading_entry(put, OPERAND(value, 0))
                                                            : NULL;
}

static void name_entry(const Put *put, Node *node, Variable *old)
{
    if (is_entry(put, node))
        *node = *node_variable(put->program, old, node->span);
    FOR_EACH (Node, operand, node->operands)
        name_entry(put, operand, old);
}

static void make_update(const Put *put, const Node *entry)
{
    Program *program = put->program;
    Node *update = statement_new(program, NODE_UPDATE, put->call->span, node_clone(program, entry),
                                 put->value);
    update->variable = variable_new(program, NULL, entry->type, entry->span);
    name_entry(put, put->value, update->variable);
    *put->call = *update;
}

/* The look-up in what `map.get(key).or(constant)` has become; or NULL if this is anything else. */
static Node *look_up_with_default(const Put *put, const Node *node)
{
    uint32_t count = node->kind == NODE_SEQUENCE ? node->operands.count : 0;
    if (count < 2 || count > 3)
        return NULL;
    const Node *first = OPERAND(node, 0), *let = OPERAND(node, count - 2);
    const Node *choice = OPERAND(node, count - 1);
    if (first->kind != NODE_LET || let->kind != NODE_LET || choice->kind != NODE_IF ||
        !node_has_role(OPERAND(let, 0), ROLE_FIND))
        return NULL;
    Program *program = put->program;
    Node *look_up = OPERAND(let, 0), *position = node_variable(program, let->variable, let->span);
    Node *map = first == let ? put->map : node_variable(program, first->variable, first->span);
    const Node *fallback = OPERAND(choice, 2);
    bool is_empty = fallback->kind == NODE_ARRAY && fallback->operands.count == 0;
    bool fits = (first == let || node_same(OPERAND(first, 0), put->map)) &&
                node_same(OPERAND(look_up, 0), map) && node_same(OPERAND(look_up, 1), put->key) &&
                node_same(OPERAND(choice, 0), node_is_found(program, position)) &&
                node_same(OPERAND(choice, 1), node_entry_value(program, map, position)) &&
                (is_empty || node_is_constant(fallback));
    return fits && has_plain_keys(look_up->function) ? look_up : NULL;
}

/* A copy of a JOIN whose parts are all held, with another start. */
static Node *join_from(Program *program, const Node *join, Node *first)
{
    Node *copy = node_at(join_new(program, first), join->span);
    for (uint32_t i = 1; i < join->operands.count; i++) {
        node_add(program, copy, node_clone(program, OPERAND(join, i)));
        OPERAND(OPERAND(copy, i), 0) = join_target(program, copy);
    }
    return copy;
}

static void extend_or_put(const Put *put, Node *position)
{
    Program *program = put->program;
    Node *join = put->value, *sequence = sequence_new(program, put->call->span);
    OPERAND(position, 0) = node_clone(program, put->map);
    hold_in(program, sequence, &position);
    for (uint32_t i = 1; i < join->operands.count; i++)
        for (uint32_t j = 1; j < OPERAND(join, i)->operands.count; j++)
            if (!node_is_constant(OPERAND(OPERAND(join, i), j)))
                hold_in(program, sequence, &OPERAND(OPERAND(join, i), j));
    Node *found =
        node_entry_value(program, node_clone(program, put->map), node_clone(program, position));
    Node *extend = node_assign(program, found, join_from(program, join, node_clone(program, found)),
                               put->call->span);
    OPERAND(put->call, 2) =
        join_from(program, join, OPERAND(LIST_LAST(OPERAND(join, 0)->operands), 2));
    node_add(program, sequence,
             node_if(program, sequence->type, node_is_found(program, position), extend,
                     node_clone(program, put->call)));
    *put->call = *sequence;
}

/* Tells whether it made an UPDATE. */
static bool rewrite(Program *program, Node *node)
{
    bool updates = false;
    FOR_EACH (Node, operand, node->operands)
        updates |= rewrite(program, operand);
    if (!node_has_role(node, ROLE_EVICT) || node->operands.count != 3 ||
        OPERAND(node, 2)->type->holds_resource)
        return updates;
    const Put put = {program, node, node_dereference(program, OPERAND(node, 0)), OPERAND(node, 1),
                     OPERAND(node, 2)};
    const Node *entry = leading_entry(&put, put.value);
    Node *look_up =
        put.value->kind == NODE_JOIN ? look_up_with_default(&put, OPERAND(put.value, 0)) : NULL;
    if ((!entry && !look_up) || !spares_entry(&put))
        return updates;
    if (entry)
        make_update(&put, entry);
    else
        extend_or_put(&put, look_up);
    return updates || entry;
}

void lower_entries(Program *program, Function *function)
{
    if (rewrite(program, function->body))
        function->holds |= HOLDS_UPDATE;
}
