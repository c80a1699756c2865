/* Decides, for each value that is stored or handed over, whether it can be moved. */
#include "lower/ownership/flow.h"

typedef struct {
    Flow *flow;
    uint32_t step;
    Consumer *consumer;
    void *data;
    const Node *borrowed; /* the step's value, if that is only borrowed */
} Visit;

static void visit_calls(const Visit *visit, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        visit_calls(visit, operand);
    if (node->kind != NODE_CALL || !node->function->variants)
        return;
    const Variants *variants = node->function->variants;
    uint32_t wanted = variants->wanted & ~(node == visit->borrowed ? variants->lenders : 0);
    for (uint32_t i = 0; i < node->operands.count && i < MOST_OWNED_PARAMETERS; i++)
        if (wanted >> i & 1)
            visit->consumer(visit->flow, visit->step, &OPERAND(node, i), node, i, visit->data);
}

static void visit_stored(const Visit *visit, Node **slot)
{
    Node *value = *slot;
    if (!value->type->owns)
        return;
    if (node_is_place(value) || value->kind == NODE_SLICE)
        visit->consumer(visit->flow, visit->step, slot, NULL, 0, visit->data);
    else if (node_is_constructor(value))
        for (uint32_t i = 0; i < value->operands.count; i++)
            visit_stored(visit, &OPERAND(value, i));
}

/* How many of a statement's operands are expressions rather than blocks. */
static uint32_t expression_count(const Node *statement)
{
    switch (statement->kind) {
    case NODE_IF:
        return 1;
    case NODE_FOR:
        return 2;
    case NODE_LOOP:
    case NODE_TRY:
        return 0;
    default:
        return statement->operands.count;
    }
}

static bool stores_view(const Flow *flow, const Step *step)
{
    const Local *target = step->path ? flow_local(step->path) : NULL;
    return target
               ? target->is_view
               : step->path && flow->lends && step->path->root == flow->function->result_variable;
}

void moves_visit(Flow *flow, uint32_t index, Consumer *consumer, void *data)
{
    const Step *step = &flow->steps.items[index];
    Node *node = step->node;
    bool borrows = stores_view(flow, step) || step_trims(flow, index);
    const Visit visit = {flow, index, consumer, data, borrows ? OPERAND(node, 1) : NULL};
    if (node->kind == NODE_CALL)
        visit_calls(&visit, node);
    else
        for (uint32_t i = 0; i < expression_count(node); i++)
            visit_calls(&visit, OPERAND(node, i));
    if (step->place && !borrows)
        visit_stored(&visit, &OPERAND(node, 1));
}

static uint32_t count_overlaps(Flow *flow, const Effects *effects, const Path *path)
{
    uint32_t count = 0;
    for (uint32_t i = 0; i < effects->accesses.count; i++)
        count += effects->accesses.items[i].kind != ACCESS_COPY &&
                 view_overlaps(flow, effects->accesses.items[i].path, path);
    return count;
}

/* A callee takes its argument while it runs, so nothing else that it can see may be the same. */
static bool is_shared_in_call(Flow *flow, const Step *step, const Node *call, const Path *path)
{
    if (statement_call(step->node) != call)
        return count_overlaps(flow, &step->effects, path) > 1;
    Effects seen = {0};
    effects_add_call(flow->program, &seen, call);
    FOR_EACH (Node, argument, call->operands)
        if (!type_is_scalar(argument->type) || argument->kind == NODE_ADDRESS)
            effects_add(flow->program, &seen,
                        argument->kind == NODE_TAKE ? OPERAND(argument, 0) : argument);
    bool loses_it =
        path_is_outside(path) && can_unwind(flow->program, call->function->effects.flags);
    return loses_it || count_overlaps(flow, &seen, path) > 1;
}

/* When a resource is dropped can be seen, and so can what it then has in it. So only the source
   moves one, or a part of one, except out of a temporary on its way there. */
static bool is_pinned(const Path *path)
{
    const Variable *root = path->root;
    if (path->type->holds_resource)
        return path->parent || root->name || root->is_owner || root->is_parameter;
    for (; path; path = path->parent)
        if (path->type->is_resource ||
            (path->type->holds_resource && root->is_parameter && !path->is_target))
            return true;
    return false;
}

Node *moves_source(Flow *flow, uint32_t index, Node *place, const Node *call)
{
    const Step *step = &flow->steps.items[index];
    place = node_is_place(place) ? view_unfold(flow, place) : NULL;
    if (!place)
        return NULL;
    const Path *path = path_of(flow->program, place);
    const Local *local = flow_local(path);
    if (path_is_indirect(path) || is_pinned(path) || (local && !local->is_owned) ||
        (call && is_shared_in_call(flow, step, call, path)) ||
        flow_is_read_after_failure(flow, index, place))
        return NULL;
    if (step->path && paths_overlap(flow->program, step->path, path)) {
        if (step->node->kind == NODE_ASSIGN && step_replaces(flow, step, place))
            return place;
        /* Two elements of one array are one and the same, or else apart. */
        if (step->node->kind != NODE_ASSIGN || step->path != path ||
            !node_is_place(OPERAND(step->node, 1)))
            return NULL;
    }
    bool returns = step->node->kind == NODE_RETURN;
    return (returns && !local) || flow_is_read_after(flow, index, place) ? NULL : place;
}

/* A parser hands the rest of its text on and back. Elsewhere a small copy is better than a large
   block kept alive, and a function that gives only the slice can lend it. */
static bool passes_rest_on(const Flow *flow, const Step *step, const Node *call, const Path *whole)
{
    const Function *function = flow->function;
    if (function->is_library || !flow_local(whole))
        return false;
    if (call)
        return statement_call(step->node) == call && !call->function->is_library;
    if (step->path->root == function->result_variable)
        return !function->variants->can_lend || node_is_constructor(OPERAND(step->node, 1));
    return path_starts_with(whole, step->path);
}

/* The place that can be trimmed to a slice and then moved from, in place of a copy; or NULL. */
static Node *trimmed_source(Flow *flow, uint32_t index, const Node *slice, const Node *call)
{
    const Step *step = &flow->steps.items[index];
    Node *whole = rest_source(flow, slice);
    const Path *path = whole ? path_of(flow->program, whole) : NULL;
    if (!path || !passes_rest_on(flow, step, call, path) ||
        (slice->kind != NODE_SLICE && count_overlaps(flow, &step->effects, path) > 1))
        return NULL;
    return moves_source(flow, index, whole, call);
}

typedef struct {
    Variants *variants;
    LIST(uint32_t) whole[MOST_OWNED_PARAMETERS]; /* the steps that store all of a parameter */
} Survey;

static void survey_one(Flow *flow, uint32_t step, Node **slot, Node *call, uint32_t position,
                       void *data)
{
    Survey *survey = data;
    const Node *trimmed = trimmed_source(flow, step, *slot, call);
    const Variable *root = trimmed ? node_root(trimmed)->variable : NULL;
    if (root && root->is_parameter)
        survey->variants->wanted |= UINT32_C(1) << root->position;
    const Node *unfolded = node_is_place(*slot) ? view_unfold(flow, *slot) : NULL;
    const Path *path = unfolded ? path_of(flow->program, unfolded) : NULL;
    if (!path || !flow_local(path) || !path->root->is_parameter ||
        !moves_source(flow, step, *slot, call))
        return;
    /* Saving the copy of one string out of a larger value is not worth a second function. */
    if (path->parent && path->type->kind == TYPE_STRING)
        return;
    survey->variants->wanted |= UINT32_C(1) << path->root->position;
    if (!path->parent && (!call || (call->function->variants->always >> position & 1)))
        LIST_PUSH(flow->program->arena, survey->whole[path->root->position], step);
}

void moves_survey(Flow *flow, Variants *variants)
{
    Survey survey = {.variants = variants};
    for (uint32_t step = 0; step < flow->steps.count; step++)
        moves_visit(flow, step, survey_one, &survey);
    variants->always = variants->required;
    for (uint32_t position = 0; position < MOST_OWNED_PARAMETERS; position++) {
        if (survey.whole[position].count == 0)
            continue;
        flow->visit++;
        for (uint32_t i = 0; i < survey.whole[position].count; i++)
            flow->steps.items[survey.whole[position].items[i]].visit = flow->visit;
        if (!flow_can_avoid_marked(flow))
            variants->always |= UINT32_C(1) << position;
    }
}

typedef struct {
    Node **slot;
    Node *source;
    Node *trims_before; /* the statement, if the slot holds only a slice of the source */
} Move;

typedef struct {
    LIST(Move) moves;
    uint32_t first; /* of this step's */
} Marker;

static void mark_one(Flow *flow, uint32_t step, Node **slot, Node *call, uint32_t position,
                     void *data)
{
    Marker *marker = data;
    Node *trimmed = trimmed_source(flow, step, *slot, call);
    Node *source = trimmed ? trimmed : moves_source(flow, step, *slot, call);
    /* A temporary is used once, so nothing else in the statement can be the same. */
    bool is_temporary =
        (*slot)->kind == NODE_VARIABLE && !(*slot)->variable->name && source == *slot;
    for (uint32_t i = marker->first; source && !is_temporary && i < marker->moves.count; i++)
        if (paths_overlap(flow->program, path_of(flow->program, source),
                          path_of(flow->program, marker->moves.items[i].source)))
            source = NULL;
    if (source)
        LIST_PUSH(flow->program->arena, marker->moves,
                  ((Move){slot, source, trimmed ? flow->steps.items[step].node : NULL}));
    /* Until the call has its variant, its index holds the parameters that it hands over. */
    bool is_copied_for = call && statement_call(flow->steps.items[step].node) == call &&
                         (call->function->variants->always >> position & 1);
    if (call && (source || is_copied_for))
        call->index |= UINT32_C(1) << position;
}

static void mark_aliased(Flow *flow, uint32_t index)
{
    const Step *step = &flow->steps.items[index];
    if (step_trims(flow, index))
        step->node->flags |= NODE_BORROWED;
    else if (step->node->kind == NODE_ASSIGN && !type_is_scalar(step->place->type) &&
             count_overlaps(flow, &step->effects, step->path) > 0)
        step->node->flags |= NODE_ALIASED;
}

void calls_choose_variants(Program *program, Node *node, FunctionList *pending)
{
    FOR_EACH (Node, operand, node->operands)
        calls_choose_variants(program, operand, pending);
    if (node->kind != NODE_CALL)
        return;
    node->function = variant_of(program, node->function, node->index, pending);
    node->index = 0;
    FOR_EACH (Node, argument, node->operands)
        if (argument->kind == NODE_TAKE &&
            node->function->parameters.items[argument_at]->storage != STORAGE_INDIRECT)
            OPERAND(node, argument_at) = OPERAND(argument, 0);
}

static void trim_first(Program *program, const Move *move)
{
    Node *statement = move->trims_before, *rest = ARENA_NEW(program->arena, Node);
    Node *trim =
        node_assign(program, node_clone(program, move->source), *move->slot, statement->span);
    trim->flags = NODE_BORROWED;
    *rest = *statement;
    *statement = *statement_new(program, NODE_BLOCK, statement->span, trim, rest);
}

void moves_mark(Flow *flow, FunctionList *pending)
{
    Program *program = flow->program;
    Marker marker = {0};
    for (uint32_t step = 0; step < flow->steps.count; step++) {
        marker.first = marker.moves.count;
        mark_aliased(flow, step);
        moves_visit(flow, step, mark_one, &marker);
    }
    for (uint32_t i = 0; i < marker.moves.count; i++) {
        Move move = marker.moves.items[i];
        if (move.trims_before)
            trim_first(program, &move);
        *move.slot = node_at(node_move(program, move.source), (*move.slot)->span);
    }
    calls_choose_variants(program, flow->function->body, pending);
}
