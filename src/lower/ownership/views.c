/* Chooses the variables that borrow their value. Each candidate is taken to be a view until
   something changes what it borrows from while it is still needed. */
#include "lower/ownership/flow.h"

/* A string, array or boxed optional is a handle: its bytes point at its contents. */
static bool is_handle(const Type *type)
{
    return type->kind == TYPE_STRING || type->kind == TYPE_ARRAY || type_is_boxed(type);
}

static Node *stored_value(const Flow *flow, uint32_t step)
{
    return OPERAND(flow->steps.items[step].node, 1);
}

static bool is_reference(const Flow *flow, const Variable *view)
{
    const Local *local = view->local;
    for (uint32_t i = 0; i < local->stores.count; i++)
        if (!node_is_place(stored_value(flow, local->stores.items[i])))
            return false;
    return !is_handle(view->type);
}

static void add_source(Flow *flow, Local *local, Node *place, uint32_t step, bool by_address)
{
    if (node_is_place(place))
        LIST_PUSH(flow->program->arena, local->sources, ((ViewSource){place, step, by_address}));
}

/* False means that the value cannot be had without owning it. */
static bool add_sources(Flow *flow, Local *local, Node *value, uint32_t step, bool may_construct)
{
    if (!value->type->owns || node_is_constant(value) ||
        (value->kind == NODE_ARRAY && has_static_parts(value)))
        return true;
    if (node_is_place(value) || value->kind == NODE_SLICE) {
        Node *place = value->kind == NODE_SLICE ? OPERAND(value, 0) : value;
        add_source(flow, local, place, step, place != value && place->type->kind == TYPE_FIXED);
        return true;
    }
    if (!may_construct || (value->kind != NODE_MAKE && value->kind != NODE_WRAP))
        return false;
    if (value->kind == NODE_WRAP && value->type->cases.items[value->index]->boxed) {
        add_source(flow, local, OPERAND(value, 0), step, true);
        return node_is_place(OPERAND(value, 0));
    }
    FOR_EACH (Node, part, value->operands)
        if (!add_sources(flow, local, part, step, true))
            return false;
    return true;
}

/* A resource is borrowed only from what keeps it: a temporary would hand it on. */
static bool has_lender(const Flow *flow, const Local *local)
{
    for (uint32_t i = 0; i < local->sources.count; i++) {
        const Node *place = local->sources.items[i].place;
        const Variable *source = place->kind == NODE_VARIABLE ? place->variable : NULL;
        if (stored_value(flow, local->sources.items[i].step)->kind == NODE_SLICE ||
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
    bool by_address = is_reference(flow, variable);
    local->is_constructed = true;
    for (uint32_t i = 0; i < local->stores.count; i++) {
        uint32_t step = local->stores.items[i];
        Node *value = stored_value(flow, step);
        local->is_constructed &= !node_is_place(value) && value->kind != NODE_SLICE;
        if (by_address)
            add_source(flow, local, value, step, true);
        else if (!type->owns || !add_sources(flow, local, value, step,
                                             flow->steps.items[step].node->kind == NODE_INIT))
            return false;
    }
    Node *first = stored_value(flow, local->stores.items[0]);
    local->origin = local->stores.count == 1 && node_is_place(first) ? first : NULL;
    return !type->holds_resource || has_lender(flow, local);
}

static bool is_on_heap(const Path *path)
{
    for (; path->parent; path = path->parent) {
        const Type *whole = path->parent->type;
        if (whole->kind == TYPE_ARRAY ||
            (path->step < whole->cases.count && whole->cases.items[path->step]->boxed))
            return true;
    }
    return false;
}

/* Lists the storage behind a path. Where the path is pointed at, a view's own bytes count too. */
static void resolve(Flow *flow, Path *path, bool by_address, PathList *storage)
{
    Program *program = flow->program;
    Local *local = flow_local(path);
    bool is_view = local && local->is_view;
    if (!is_view || (by_address && !is_on_heap(path) && !is_reference(flow, path->root)))
        path_add_direct(program, path, storage);
    if (!is_view)
        return;
    if (local->origin) {
        resolve(flow, path_rebase(program, path, path_of(program, local->origin)),
                local->sources.items[0].by_address, storage);
    } else if (local->visit != program->visit) {
        local->visit = program->visit;
        for (uint32_t i = 0; i < local->sources.count; i++)
            resolve(flow, path_of(program, local->sources.items[i].place),
                    local->sources.items[i].by_address, storage);
    }
}

static PathList storage_behind(Flow *flow, Path *path, Path **room, uint32_t capacity)
{
    PathList storage = {room, 0, capacity};
    flow->program->visit++;
    resolve(flow, path, false, &storage);
    return storage;
}

bool view_overlaps(Flow *flow, Path *path, const Path *storage)
{
    const Local *local = flow_local(path);
    if (!local || !local->is_view)
        return paths_overlap(flow->program, path, storage);
    Path *room[8];
    PathList behind = storage_behind(flow, path, room, COUNT_OF(room));
    FOR_EACH (Path, base, behind)
        if (paths_overlap(flow->program, base, storage))
            return true;
    return false;
}

Node *view_unfold(Flow *flow, Node *place)
{
    const Node *base = node_base(place);
    const Local *local = flow_local(path_of(flow->program, base));
    if (!local || !local->is_view)
        return place;
    if (!local->origin || !node_is_simple_place(local->origin))
        return NULL;
    Node *unfolded = node_clone(flow->program, place);
    *node_base(unfolded) = *node_clone(flow->program, local->origin);
    return view_unfold(flow, unfolded);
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
    PathList storage =
        storage_behind(flow, path_of_variable(flow->program, view), room, COUNT_OF(room));
    bool may_change = false;
    FOR_EACH (Path, base, storage) {
        Local *owner = flow_local(base);
        if (owner && owner->declared >= local->declared && !base->root->is_parameter)
            return false;
        if (owner && owner->last_use < local->last_use)
            owner->last_use = local->last_use;
        may_change |= !owner || owner->is_changed || owner->stores.count > 1;
    }
    for (uint32_t i = first_writer_from(flow, local->declared);
         may_change && i < flow->writers.count && flow->writers.items[i] <= local->last_use; i++)
        if (is_disturbed(flow, view, flow->writers.items[i], &storage))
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

/* Nothing can be moved out through a view of several places, so one that will be stored is better
   off owning what it could have moved. */
static bool is_better_owned(Flow *flow, Local *local)
{
    if (local->origin || !local->is_offered)
        return false;
    if (local->is_constructed && (local->is_kept || local->sources.count == 0))
        return true;
    bool can_move = false;
    local->is_view = false;
    for (uint32_t i = 0; i < local->sources.count && !can_move; i++) {
        ViewSource source = local->sources.items[i];
        can_move = stored_value(flow, source.step)->kind != NODE_SLICE &&
                   source.place->type->owns && moves_source(flow, source.step, source.place, NULL);
    }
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
        if (changed)
            continue;
        for (uint32_t step = 0; step < flow->steps.count; step++)
            moves_visit(flow, step, note_kept, NULL);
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
        if (variable->local->is_view)
            variable->storage = is_reference(flow, variable) ? STORAGE_REFERENCE : STORAGE_VIEW;
}
