/* Tells when two places are one, though each has temporaries of its own. A value can then be moved
   out of the first, if it is put back into the second.
     (init p (find m k)) (init xs m.entries[p].value) ... (put &m k xs) */
#include "lower/ownership/flow.h"

/* These bound the work of one comparison, in steps and in nodes. */
enum { LONGEST_HOLD = 200, LONGEST_SWAP = 12, MOST_COMPARED = 64 };

typedef struct {
    Flow *flow;
    uint32_t step; /* at whose start the values are compared */
    uint32_t budget;
} Comparison;

static bool is_repeatable(const Node *value)
{
    FOR_EACH (Node, operand, value->operands)
        if (!is_repeatable(operand))
            return false;
    return value->kind != NODE_CALL ||
           (value->function->body &&
            !(value->function->effects.flags & (EFFECT_WRITES | EFFECT_OUTSIDE)));
}

static bool writes(Flow *flow, const Step *step, const Path *path)
{
    return effects_write(flow->program, &step->effects, path) ||
           (step->path && paths_overlap(flow->program, step->path, path));
}

/* The end of the steps that can run after `first` and before `last`, without `first` again. */
static uint32_t end_between(const Flow *flow, uint32_t first, uint32_t last)
{
    uint32_t end = last;
    for (uint32_t loop = flow->steps.items[last].loop; loop != NO_STEP && loop > first;
         loop = flow->steps.items[loop].loop)
        end = flow->steps.items[loop].end + 1;
    return end;
}

/* The expression that a variable was given, if it still has that expression's value; or NULL. */
static const Node *definition(const Comparison *comparison, const Node *value)
{
    Flow *flow = comparison->flow;
    const Local *local =
        value->kind == NODE_VARIABLE ? flow_local(path_of(flow->program, value)) : NULL;
    if (!local || local->stores.count != 1 || local->is_changed || flow->function->has_labels)
        return NULL;
    uint32_t first = local->stores.items[0], end = end_between(flow, first, comparison->step);
    const Step *store = &flow->steps.items[first];
    if (store->node->kind != NODE_INIT || first >= comparison->step || end - first > LONGEST_HOLD ||
        !is_repeatable(STORED_VALUE(flow, first)))
        return NULL;
    for (uint32_t i = first + 1; i < end; i++)
        for (uint32_t j = 0; j < store->effects.accesses.count; j++)
            if (writes(flow, &flow->steps.items[i], store->effects.accesses.items[j].path))
                return NULL;
    return STORED_VALUE(flow, first);
}

static bool are_equal(Comparison *comparison, const Node *a, const Node *b);

/* Whether the two work the same thing out from their operands. */
static bool are_alike(const Node *a, const Node *b)
{
    if (a->kind != b->kind || a->type != b->type || a->op != b->op || a->index != b->index ||
        a->operands.count != b->operands.count ||
        ((a->flags ^ b->flags) & (NODE_CAPACITY | NODE_SATURATES)))
        return false;
    if (a->kind == NODE_CALL)
        return a->function == b->function && is_repeatable(a) && is_repeatable(b);
    return node_is_part(a) || a->kind == NODE_OPERATOR || a->kind == NODE_CONVERT ||
           a->kind == NODE_SLICE || a->kind == NODE_WRAP ||
           (a->kind == NODE_MAKE && a->order == b->order);
}

static bool have_equal_operands(Comparison *comparison, const Node *a, const Node *b)
{
    FOR_EACH (Node, operand, a->operands)
        if (!are_equal(comparison, operand, OPERAND(b, operand_at)))
            return false;
    return true;
}

static bool are_equal(Comparison *comparison, const Node *a, const Node *b)
{
    if (node_same(a, b))
        return true;
    if (comparison->budget == 0)
        return false;
    comparison->budget--;
    const Node *left = definition(comparison, a), *right = definition(comparison, b);
    if (left || right)
        return (left && are_equal(comparison, left, b)) ||
               (right && are_equal(comparison, a, right));
    return are_alike(a, b) && have_equal_operands(comparison, a, b);
}

/* Places are one only if they start at the same variable. Their positions need only be equal. */
static bool coincide(Comparison *comparison, const Node *a, const Node *b)
{
    if (!node_is_part(a))
        return node_same(a, b);
    return are_alike(a, b) && coincide(comparison, OPERAND(a, 0), OPERAND(b, 0)) &&
           (a->kind != NODE_INDEX || are_equal(comparison, OPERAND(a, 1), OPERAND(b, 1)));
}

bool places_coincide(Flow *flow, uint32_t step, const Node *a, const Node *b)
{
    Comparison comparison = {flow, step, MOST_COMPARED};
    return coincide(&comparison, a, b);
}

/* Whether the place is the value that the call's key has in its map. */
static bool is_evicted(Comparison *comparison, const Node *call, const Node *place)
{
    Flow *flow = comparison->flow;
    const Node *entry = place->kind == NODE_FIELD ? OPERAND(place, 0) : place;
    if (entry == place || place->index != ENTRY_VALUE || entry->kind != NODE_INDEX ||
        OPERAND(entry, 0)->kind != NODE_FIELD)
        return false;
    const Node *map = node_dereference(flow->program, OPERAND(call, 0));
    const Node *look_up = definition(comparison, OPERAND(entry, 1));
    return look_up && node_is_look_up(look_up) &&
           coincide(comparison, OPERAND(OPERAND(entry, 0), 0), map) &&
           are_equal(comparison, OPERAND(look_up, 1), OPERAND(call, 1));
}

/* Whether a call that evicts a key has no other dealings with a place. */
static bool only_evicts(Flow *flow, const Node *call, const Node *place)
{
    Program *program = flow->program;
    Effects others = {0};
    effects_add_operands(program, &others, node_dereference(program, OPERAND(call, 0)));
    for (uint32_t i = 1; i < call->operands.count; i++)
        effects_add(program, &others, OPERAND(call, i));
    for (uint32_t i = 0; i < others.accesses.count; i++)
        if (view_overlaps(flow, others.accesses.items[i].path, path_of(program, place)))
            return false;
    /* A key's own `==` could do anything. */
    const Effects *own = &call->function->effects;
    for (uint32_t i = 0; i < own->accesses.count; i++)
        if (!own->accesses.items[i].path->is_target)
            return false;
    return !(own->flags & EFFECT_OUTSIDE) && !(others.flags & EFFECT_WRITES);
}

static Comparison comparison_at(Flow *flow, const Step *step)
{
    return (Comparison){flow, (uint32_t)(step - flow->steps.items), MOST_COMPARED};
}

bool step_replaces(Flow *flow, const Step *step, const Node *place)
{
    Comparison comparison = comparison_at(flow, step);
    for (; !coincide(&comparison, step->place, place); place = OPERAND(place, 0))
        if (!node_is_part(place))
            return false;
    return true;
}

/* Whether a step only checks or works out a position, without looking at a path. */
static bool only_finds(Flow *flow, const Step *step, const Path *path)
{
    const Node *node = step->node;
    bool sets_temporary = node->kind == NODE_INIT && step->place->kind == NODE_VARIABLE &&
                          !step->place->variable->name && !has_call(node);
    for (uint32_t i = 0; i < step->effects.accesses.count; i++)
        if (view_overlaps(flow, step->effects.accesses.items[i].path, path))
            return false;
    return sets_temporary || node->kind == NODE_DECLARE || node->kind == NODE_CHECK_INDEX ||
           (step->place && step->path == path && !has_call(node));
}

/* The middle of `t = xs[i]; xs[i] = xs[j]; xs[j] = t`. If i is j, it reads the place that was moved
   from, but only to store that where the next step overwrites it. */
static bool is_in_swap(Flow *flow, const Step *step, const Node *place)
{
    const Path *path = path_of(flow->program, place);
    if (step->node->kind != NODE_ASSIGN || step->path != path || !step_replaces(flow, step, place))
        return false;
    const Node *other = OPERAND(step->node, 1);
    if (path_of(flow->program, other) != path)
        return false;
    for (uint32_t i = step->next[0], seen = 0; i != NO_STEP && seen++ < LONGEST_SWAP;) {
        const Step *next = &flow->steps.items[i];
        if (!only_finds(flow, next, path) ||
            (path_is_outside(path) && errors_unwind(flow->program, EFFECT_FAILS)))
            return false;
        if (next->path == path)
            return step_replaces(flow, next, other);
        i = next->next[0];
    }
    return false;
}

bool step_evicts(Flow *flow, const Step *step, const Node *place)
{
    if (is_in_swap(flow, step, place))
        return true;
    const Node *call = statement_call(step->node);
    if (!call || !node_has_role(call, ROLE_EVICT) || !only_evicts(flow, call, place) ||
        (step->place && step->place->kind != NODE_VARIABLE))
        return false;
    Comparison comparison = comparison_at(flow, step);
    for (; node_is_part(place); place = OPERAND(place, 0))
        if (is_evicted(&comparison, call, place))
            return true;
    return false;
}
