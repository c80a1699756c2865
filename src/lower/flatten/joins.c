/* A joined or interpolated value is built part by part, in one buffer: in the variable that it
   is for, where possible. A printed one needs no buffer at all. */
#include "lower/passes.h"

typedef struct {
    Program *program;
    Effects one, others;
} Joiner;

static void walk(Joiner *joiner, Node *node);

static void walk_operands(Joiner *joiner, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        walk(joiner, operand);
}

static Node *part_of(const Node *join, uint32_t step)
{
    return LIST_LAST(OPERAND(join, step)->operands);
}

static void add_steps(Program *program, Node *sequence, const Node *join, const Node *target)
{
    for (uint32_t i = 1; i < join->operands.count; i++) {
        Node *step = OPERAND(join, i);
        OPERAND(step, 0) = node_address(program, node_clone(program, target));
        node_add(program, sequence, step);
    }
}

/* `var whole = first`, and then each step. */
static Node *build_in(Program *program, Variable *whole, const Node *join, Type *type)
{
    Node *sequence = node_new(program, NODE_SEQUENCE, type, join->span);
    Node *target = node_variable(program, whole, join->span);
    node_add(program, sequence, node_let(program, whole, OPERAND(join, 0)));
    add_steps(program, sequence, join, target);
    node_add(program, sequence, type_is_unit(type) ? node_unit(program, join->span) : target);
    return sequence;
}

/* Whether the parts leave the place, and the operands that find it, as they were. */
static bool parts_spare(Joiner *joiner, const Node *join)
{
    Program *program = joiner->program;
    effects_clear(&joiner->others);
    for (uint32_t i = 1; i < join->operands.count; i++)
        effects_add(program, &joiner->others, OPERAND(join, i));
    effects_clear(&joiner->one);
    effects_add(program, &joiner->one, OPERAND(join, 0));
    for (uint32_t i = 0; i < joiner->one.accesses.count; i++)
        if (effects_write(program, &joiner->others, joiner->one.accesses.items[i].path))
            return false;
    return true;
}

/* Whether anything could see the place with only some of the parts added. */
static bool shows_halfway(Joiner *joiner, const Node *join)
{
    Program *program = joiner->program;
    const Path *path = path_of(program, OPERAND(join, 0));
    effects_clear(&joiner->others);
    for (uint32_t i = 2; i < join->operands.count; i++)
        effects_add(program, &joiner->others, part_of(join, i));
    bool outlives_failure =
        path_is_outside(path) && can_unwind(program, joiner->others.flags | EFFECT_ALLOCATES);
    return effects_touch(program, &joiner->others, path) ||
           (joiner->others.flags & (EFFECT_JUMPS | EFFECT_RAISES)) ||
           (outlives_failure && join->operands.count > 2);
}

/* Adding a part may call the script's own `$` or `==`, which may fail with some of it added. */
static bool may_stop_halfway(const Node *join)
{
    for (uint32_t i = 1; i < join->operands.count; i++)
        if (statement_raises(OPERAND(join, i)))
            return true;
    return false;
}

static void hold_parts(Program *program, Node *sequence, const Node *join)
{
    for (uint32_t i = 1; i < join->operands.count; i++)
        if (!node_is_constant(part_of(join, i)))
            hold_in(program, sequence, &LIST_LAST(OPERAND(join, i)->operands));
}

/* `s = s[1..] + t` is `s = s[1..]; s += t`, unless a failure could come between the two. */
static bool is_slice_of(Program *program, const Node *first, const Node *place)
{
    return first->kind == NODE_SLICE && node_same(OPERAND(first, 0), place) &&
           !place->type->holds_resource &&
           !(path_is_outside(path_of(program, place)) && can_unwind(program, EFFECT_ALLOCATES));
}

/* `s = s + t` adds to s where it is. */
static bool extend_in_place(Joiner *joiner, Node *assignment)
{
    Program *program = joiner->program;
    Node *join = OPERAND(assignment, 1), *first = OPERAND(join, 0);
    bool trims = is_slice_of(program, first, OPERAND(assignment, 0));
    Node *place = trims ? OPERAND(assignment, 0) : first;
    if (!node_same(OPERAND(assignment, 0), place) || !parts_spare(joiner, join) ||
        may_stop_halfway(join))
        return false;
    Node *sequence = node_new(program, NODE_SEQUENCE, assignment->type, assignment->span);
    if (trims)
        hold_in(program, sequence, &first);
    else if (place->kind != NODE_VARIABLE)
        node_add(program, sequence, node_clone(program, place));
    if (trims || shows_halfway(joiner, join))
        hold_parts(program, sequence, join);
    if (trims)
        node_add(program, sequence,
                 node_assign(program, node_clone(program, place), first, assignment->span));
    add_steps(program, sequence, join, place);
    node_add(program, sequence,
             type_is_unit(assignment->type) ? node_unit(program, assignment->span) : place);
    *assignment = *sequence;
    return true;
}

/* Every part is evaluated before any is written, wherever that could be told. */
static void lower_print(Joiner *joiner, Node *print)
{
    Program *program = joiner->program;
    const unsigned seen =
        EFFECT_OUTSIDE | EFFECT_FAILS | EFFECT_RAISES | EFFECT_RECURSES | EFFECT_JUMPS;
    bool *is_held = ARENA_ARRAY(program->arena, bool, print->operands.count);
    effects_clear(&joiner->others);
    for (uint32_t i = print->operands.count; i-- > 0;) {
        effects_clear(&joiner->one);
        effects_add(program, &joiner->one, part_of(print, i));
        is_held[i] = (i > 0 && (joiner->one.flags & seen)) ||
                     effects_conflict(program, &joiner->one, &joiner->others);
        if (is_held[i])
            effects_add(program, &joiner->others, part_of(print, i));
    }
    Node *sequence = node_new(program, NODE_SEQUENCE, print->type, print->span);
    FOR_EACH (Node, step, print->operands)
        if (is_held[step_at])
            hold_in(program, sequence, &LIST_LAST(step->operands));
    FOR_EACH (Node, step, print->operands)
        node_add(program, sequence, step);
    *print = *sequence;
}

static void walk(Joiner *joiner, Node *node)
{
    Program *program = joiner->program;
    bool stores =
        node->kind == NODE_ASSIGN || (node->kind == NODE_LET && !node->variable->is_global);
    Node *join = stores ? LIST_LAST(node->operands) : node;
    if (join->kind != NODE_JOIN) {
        walk_operands(joiner, node);
        if (node->kind == NODE_PRINT)
            lower_print(joiner, node);
        return;
    }
    walk_operands(joiner, join);
    if (node->kind == NODE_ASSIGN)
        walk(joiner, OPERAND(node, 0));
    if (node->kind == NODE_LET && node->variable->name)
        *node = *build_in(program, node->variable, join, program->types.nothing);
    else if (node->kind != NODE_ASSIGN || !extend_in_place(joiner, node))
        *join = *build_in(program, join->variable, join, join->type);
}

void lower_joins(Program *program, Node *body)
{
    Joiner joiner = {.program = program};
    walk(&joiner, body);
}
