/* Leaves two kinds of loop: one that counts, and one that ends only by a jump.
     before:  while c { ... }                     for x in xs { ... }
     after:   loop { if !c { break }; ... }       for i in 0..len(xs) { const x = xs[i]; ... } */
#include "lower/desugar/rules.h"

enum { LONGEST_INLINE_LIST = 4 };

/* Of an entry that has not been removed; see the library's maps.tg. */
#define LEAST_HASH UINT32_C(0x80000000)

Node *break_unless(Program *program, Node *condition, Span span)
{
    if (condition->type->kind != TYPE_NEVER)
        condition = node_operator(program, OP_NOT, condition, NULL);
    return node_if(program, program->types.nothing, condition, node_jump(program, NODE_BREAK, span),
                   NULL);
}

Node *desugar_while(Program *program, Node *node)
{
    Node *body = block_new(program, node->span), *bindings = sequence_new(program, node->span);
    Node *condition = condition_open(program, OPERAND(node, 0), body, bindings);
    if (!node_is_bool(condition, true))
        sequence_add(program, body, break_unless(program, condition, OPERAND(node, 0)->span));
    sequence_add(program, body, bindings);
    sequence_add(program, body, OPERAND(node, 1));
    return node_unary(program, NODE_LOOP, node->type, node->span, body);
}

static Node *integer_variable(Program *program, const char *name, Span span)
{
    Variable *variable =
        variable_new(program, unit_name(program->unit, name), program->types.integer, span);
    return node_variable(program, variable, span);
}

static Node *advance(Program *program, const Node *position, Node *distance)
{
    Node *sum = node_operator(program, OP_ADD, node_clone(program, position), distance);
    sum->flags |= NODE_EXACT;
    return node_assign(program, node_clone(program, position), sum, position->span);
}

/* The first of a run of removed entries has, in place of a hash, the number that follow it. */
static Node *skip_gap(Program *program, const Node *entry, const Node *next)
{
    Node *hash = node_field(program, node_clone(program, entry), ENTRY_HASH);
    Node *is_removed = node_operator(program, OP_LT, node_clone(program, hash),
                                     node_integer(program, hash->type, LEAST_HASH, hash->span));
    Node *skip = block_new(program, entry->span);
    sequence_add(
        program, skip,
        advance(program, next, node_unary(program, NODE_CONVERT, next->type, hash->span, hash)));
    sequence_add(program, skip, node_jump(program, NODE_CONTINUE, entry->span));
    return node_if(program, program->types.nothing, is_removed, skip, NULL);
}

static Node *open_entry(Program *program, const Node *pattern, const Type *map, Node *entry,
                        bool only_values)
{
    if (map->kind == TYPE_SET || only_values)
        return node_field(program, entry, map->kind == TYPE_SET ? ENTRY_KEY : ENTRY_VALUE);
    return node_binary(program, NODE_MAKE, pattern->type, entry->span,
                       node_field(program, node_clone(program, entry), ENTRY_KEY),
                       node_field(program, entry, ENTRY_VALUE));
}

/* The loop sees the collection as it was at the start, whatever its body changes. */
static Node *snapshot(Program *program, Node *outer, Node *collection)
{
    bool is_fixed = node_is_simple_place(collection) && names_constant(node_base(collection));
    /* A loop that takes resources out of a collection needs a variable to own it. */
    is_fixed &= !program->has_resources;
    return is_fixed ? collection : sequence_hold(program, outer, collection);
}

static Node *walk_entries(Program *program, const Node *loop, Node *map, bool only_values)
{
    Span span = loop->span;
    Node *outer = block_new(program, span), *body = block_new(program, span);
    Node *entries = snapshot(program, outer, node_field(program, map, MAP_ENTRIES));
    Node *next = integer_variable(program, "next", span);
    sequence_add(program, outer,
                 node_let(program, next->variable, node_integer(program, next->type, 0, span)));
    Node *goes_on = node_operator(program, OP_LT, node_clone(program, next),
                                  node_length(program, node_clone(program, entries)));
    sequence_add(program, body, break_unless(program, goes_on, span));
    Node *entry =
        node_index(program, entries, sequence_hold(program, body, node_clone(program, next)));
    sequence_add(program, body, advance(program, next, node_integer(program, next->type, 1, span)));
    sequence_add(program, body, skip_gap(program, entry, next));
    const Node *pattern = OPERAND(loop, 0);
    pattern_apply(program, pattern, open_entry(program, pattern, map->type, entry, only_values),
                  body);
    sequence_add(program, body, OPERAND(loop, 2));
    return sequence_add(program, outer, node_unary(program, NODE_LOOP, loop->type, span, body));
}

static bool is_written_out(const Node *value)
{
    if (!node_is_constructor(value))
        return node_is_constant(value);
    FOR_EACH (Node, part, value->operands)
        if (!is_written_out(part))
            return false;
    return true;
}

/* A short list that is written in the loop's head needs no heap. One of constants has a table. */
static void avoid_heap(Program *program, Node *collection)
{
    uint32_t count = collection->operands.count;
    if (collection->kind != NODE_ARRAY || (collection->flags & NODE_REPEATED) ||
        count > LONGEST_INLINE_LIST || is_written_out(collection))
        return;
    collection->kind = NODE_MAKE;
    collection->type = type_fixed(&program->types, collection->type->element, count);
}

static Node *walk_elements(Program *program, const Node *loop, Node *collection)
{
    Span span = loop->span;
    Node *outer = block_new(program, span), *body = block_new(program, span);
    avoid_heap(program, collection);
    collection = snapshot(program, outer, collection);
    Node *counter = integer_variable(program, "i", span);
    pattern_apply(program, OPERAND(loop, 0),
                  node_index(program, node_clone(program, collection), counter), body);
    sequence_add(program, body, OPERAND(loop, 2));
    return sequence_add(program, outer,
                        node_for(program, counter->variable,
                                 node_integer(program, counter->type, 0, span),
                                 node_length(program, collection), body, span));
}

/* The loop advances a copy of its iterator, unless it is given a pointer. */
static Node *iterator_of(Program *program, Node *outer, Node *source)
{
    if (source->kind == NODE_ADDRESS && node_is_simple_place(OPERAND(source, 0)))
        return OPERAND(source, 0);
    Variable *iterator =
        variable_new(program, unit_name(program->unit, "items"), source->type, source->span);
    iterator->is_iterator = true;
    sequence_add(program, outer, node_let(program, iterator, source));
    Node *place = node_variable(program, iterator, source->span);
    return source->type->kind == TYPE_POINTER ? node_dereference(program, place) : place;
}

static Node *walk_items(Program *program, const Node *loop)
{
    Span span = OPERAND(loop, 1)->span;
    Node *outer = block_new(program, loop->span), *body = block_new(program, loop->span);
    Node *self = iterator_of(program, outer, OPERAND(loop, 1));
    if (loop->function->parameters.items[0]->type->kind == TYPE_POINTER)
        self = node_address(program, self);
    Node *item = sequence_hold(program, body, node_call(program, loop->function, &self, 1, span));
    sequence_add(
        program, body,
        break_unless(program, node_is(program, node_clone(program, item), CASE_SOME), span));
    pattern_apply(program, OPERAND(loop, 0), node_payload(program, item, CASE_SOME), body);
    sequence_add(program, body, OPERAND(loop, 2));
    return sequence_add(program, outer,
                        node_unary(program, NODE_LOOP, loop->type, loop->span, body));
}

Node *desugar_for_each(Program *program, Node *node)
{
    Node *collection = OPERAND(node, 1);
    if (collection->type->kind == TYPE_NEVER)
        return statement_new(program, NODE_SEQUENCE, node->span, collection,
                             node_unit(program, node->span));
    if (node->function)
        return walk_items(program, node);
    /* `for x in map.values()` walks the map itself, and so copies none of them. */
    if (node_has_role(collection, ROLE_VALUES))
        return walk_entries(program, node, OPERAND(collection, 0), true);
    if (type_is_keyed(collection->type))
        return walk_entries(program, node, collection, false);
    return walk_elements(program, node, collection);
}
