/* Chooses the variables that borrow their value. Each candidate is taken to be a view until
   something changes what it borrows from while it is still needed. */
#include "lower/ownership/flow.h"

/* A resource is borrowed only from what keeps it: a temporary would hand it on. */
static bool has_lender(const Flow *flow, const Local *local)
{
    for (uint32_t i = 0; i < local->sources.count; i++) {
        const Node *place = local->sources.items[i].place;
        const Variable *source = place->kind == NODE_VARIABLE ? place->variable : NULL;
        if (STORED_VALUE(flow, local->sources.items[i].step)->kind == NODE_SLICE ||
            (place->type->holds_resource && (!source || source->name || source->is_owner ||
                                             source->is_parameter || source->local->is_view)))
            return true;
    }
    return false;
}

static bool is_candidate(Flow *flow, Variable *variable)
{
    Local *local = variable->local;
    const Type *type = variable->type;
    if (variable->is_parameter || local->is_changed || variable->is_pointed_at ||
        variable->is_owner || local->stores.count == 0 ||
        (!type->owns && type->size <= LARGEST_COPIED))
        return false;
    if (local->stores.count == 1 && cut_text(flow->steps.items[local->stores.items[0]].node))
        return local->is_cut = sources_add_cut(flow, local);
    bool by_address = view_is_reference(flow, variable);
    local->is_constructed = true;
    for (uint32_t i = 0; i < local->stores.count; i++) {
        uint32_t step = local->stores.items[i];
        Node *value = STORED_VALUE(flow, step);
        local->is_constructed &= !node_is_place(value) && value->kind != NODE_SLICE;
        if (by_address)
            LIST_PUSH(flow->program->arena, local->sources,
                      ((ViewSource){path_of(flow->program, value), value, step, true}));
        else if (!type->owns || !sources_add(flow, local, step))
            return false;
    }
    Node *first = STORED_VALUE(flow, local->stores.items[0]);
    local->origin = local->stores.count == 1 && node_is_place(first) ? first : NULL;
    return !type->holds_resource || has_lender(flow, local);
}

static bool is_disturbed(Flow *flow, Variable *view, uint32_t index, const PathList *storage)
{
    Program *program = flow->program;
    const Step *step = &flow->steps.items[index];
    bool by_call = false, by_store = false;
    FOR_EACH (Path, base, *storage) {
        by_call |= effects_write(program, &step->effects, base);
        by_store |= step->path && paths_overlap(program, step->path, base);
    }
    if (by_call && effects_touch(program, &step->effects, path_of_variable(program, view)))
        return true;
    /* A callee lends what it has changed as it is by then. */
    by_call &= step->path != path_of_variable(program, view) || statement_raises(step->node);
    return (by_call || by_store) && flow_is_view_read_after(flow, index, view);
}

static uint32_t first_writer_from(const Flow *flow, uint32_t step)
{
    uint32_t low = 0, high = flow->writers.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (flow->writers.items[middle] < step)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_sound(Flow *flow, Variable *view)
{
    const Local *local = view->local;
    Path *room[8];
    Backing backing = {.paths = {room, 0, COUNT_OF(room)}};
    if (local->is_cut)
        sources_resolve(flow, local, &backing);
    else
        path_resolve(flow, path_of_variable(flow->program, view), &backing);
    bool may_change = false;
    FOR_EACH (Path, base, backing.paths) {
        Local *owner = flow_local(base);
        if (owner && owner->declared >= local->declared && !base->root->is_parameter)
            return false;
        if (owner && owner->last_use < local->last_use)
            owner->last_use = local->last_use;
        may_change |= !owner || owner->is_changed || owner->stores.count > 1;
    }
    for (uint32_t i = first_writer_from(flow, local->declared);
         may_change && i < flow->writers.count && flow->writers.items[i] <= local->last_use; i++)
        if (is_disturbed(flow, view, flow->writers.items[i], &backing.paths))
            return false;
    return true;
}

static void note_kept(Flow *flow, uint32_t step, Node **slot, Node *call, uint32_t position,
                      void *data)
{
    (void)step;
    (void)data;
    bool is_certain = !call || (call->function->variants->always >> position & 1), is_whole = true;
    for (const Node *value = *slot; value && node_is_place(value);) {
        Local *local = flow_local(path_of(flow->program, value));
        if (!local)
            return;
        is_whole &= value->kind == NODE_VARIABLE;
        local->is_kept |= is_whole && is_certain;
        local->is_offered |= is_whole || local->is_constructed;
        value = local->is_view ? local->origin : NULL;
    }
}

/* What is offered from a view of several places is offered from each of those. */
static void offer_sources(const Local *view)
{
    for (uint32_t i = 0; view->is_offered && !view->origin && i < view->sources.count; i++) {
        Local *source = flow_local(view->sources.items[i].path);
        if (source)
            source->is_offered |= !view->sources.items[i].path->parent || source->is_constructed;
    }
}

static bool is_lent_by_call(const Flow *flow, const Local *local)
{
    for (uint32_t i = 0; i < local->sources.count; i++)
        if (STORED_VALUE(flow, local->sources.items[i].step)->kind == NODE_CALL)
            return true;
    return false;
}

/* A slice is never moved, and a callee can only pass on what it is handed. */
static bool can_move_from(Flow *flow, ViewSource source)
{
    const Node *value = STORED_VALUE(flow, source.step);
    if (value->kind == NODE_SLICE || !source.place || !source.place->type->owns)
        return false;
    const Variants *callee = value->kind == NODE_CALL ? value->function->variants : NULL;
    if (callee && (!(callee->wanted & callee->lenders) || (callee->lent.made & MADE_BY_SLICE)))
        return false;
    return moves_source(flow, source.step, source.place, callee ? value : NULL);
}

/* Nothing can be moved out through a view of several places, so one that will be stored is better
   off owning what it could have moved. */
static bool is_better_owned(Flow *flow, Local *local)
{
    if (local->is_cut)
        return local->is_kept;
    if (local->origin || !local->is_offered)
        return false;
    if (local->is_constructed && !is_lent_by_call(flow, local) &&
        (local->is_kept || local->sources.count == 0))
        return true;
    bool can_move = false;
    local->is_view = false;
    for (uint32_t i = 0; i < local->sources.count && !can_move; i++)
        can_move = can_move_from(flow, local->sources.items[i]);
    local->is_view = true;
    return can_move;
}

void views_choose(Flow *flow)
{
    VariableList views = {0};
    FOR_EACH (Variable, variable, flow->variables)
        if ((variable->local->is_view = is_candidate(flow, variable)))
            LIST_PUSH(flow->program->arena, views, variable);
    for (bool changed = views.count > 0; changed;) {
        changed = false;
        FOR_EACH (Variable, view, views) {
            if (view->local->is_view && !is_sound(flow, view)) {
                view->local->is_view = false;
                changed = true;
            }
        }
        /* A lent result relies on every view that can be one. */
        if (changed || flow->lends)
            continue;
        for (uint32_t step = 0; step < flow->steps.count; step++)
            moves_visit(flow, step, note_kept, NULL);
        for (uint32_t i = views.count; i-- > 0;)
            if (views.items[i]->local->is_view)
                offer_sources(views.items[i]->local);
        FOR_EACH (Variable, view, views) {
            if (view->local->is_view && !view->type->holds_resource &&
                is_better_owned(flow, view->local)) {
                view->local->is_view = false;
                changed = true;
            }
        }
    }
}

void views_commit(Flow *flow)
{
    FOR_EACH (Variable, variable, flow->variables)
        if (variable->local->is_view && !variable->holds_views)
            variable->storage =
                view_is_reference(flow, variable) ? STORAGE_REFERENCE : STORAGE_VIEW;
}
