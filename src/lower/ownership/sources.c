/* What a view is borrowed from. */
#include "lower/ownership/flow.h"

/* A string, array or boxed optional is a handle: its bytes point at its contents. */
static bool is_handle(const Type *type)
{
    return type->kind == TYPE_STRING || type->kind == TYPE_ARRAY || type_is_boxed(type);
}

bool view_is_reference(const Flow *flow, const Variable *view)
{
    const Local *local = view->local;
    for (uint32_t i = 0; i < local->stores.count; i++)
        if (!node_is_place(STORED_VALUE(flow, local->stores.items[i])))
            return false;
    return !is_handle(view->type);
}

typedef struct {
    Flow *flow;
    Local *view;
    uint32_t step;
} Borrower;

static void add_path(const Borrower *borrower, Path *path, Node *place, bool by_address)
{
    LIST_PUSH(borrower->flow->program->arena, borrower->view->sources,
              ((ViewSource){path, place, borrower->step, by_address}));
}

static void add_place(const Borrower *borrower, Node *place, bool by_address)
{
    borrower->view->made |= by_address ? MADE_BY_ADDRESS : 0;
    if (node_is_place(place))
        add_path(borrower, path_of(borrower->flow->program, place), place, by_address);
}

/* A path that the callee lends, in the caller's terms. */
static void add_lent(const Borrower *borrower, const Node *call, Path *lent, bool by_address)
{
    Program *program = borrower->flow->program;
    if (!lent->root->is_parameter) {
        add_path(borrower, lent, NULL, by_address);
        return;
    }
    Node *argument = OPERAND(call, lent->root->position);
    PathList targets = {0};
    path_add_targets(program, argument, &targets);
    FOR_EACH (Path, target, targets)
        add_path(borrower, path_rebase(program, lent, target), NULL, by_address);
    if (!lent->is_target && node_is_place(argument))
        add_path(borrower, path_rebase(program, lent, path_of(program, argument)), argument,
                 by_address);
}

static bool add_call(const Borrower *borrower, const Node *call)
{
    const Variants *variants = call->function->variants;
    if (!variants->can_lend)
        return false;
    borrower->view->made |= variants->lent.made;
    FOR_EACH (Path, lent, variants->lent.paths)
        add_lent(borrower, call, lent, variants->lent.made & MADE_BY_ADDRESS);
    return true;
}

static bool add_value(const Borrower *borrower, Node *value, bool may_construct)
{
    if (!value->type->owns || node_is_constant(value))
        return true;
    if (value->kind == NODE_ARRAY && has_static_parts(value)) {
        borrower->view->made |= MADE_OF_TABLE;
        return true;
    }
    if (node_is_place(value)) {
        add_place(borrower, value, false);
        return true;
    }
    if (value->kind == NODE_SLICE) {
        borrower->view->made |= MADE_BY_SLICE;
        add_place(borrower, OPERAND(value, 0), OPERAND(value, 0)->type->kind == TYPE_FIXED);
        return true;
    }
    if (value->kind == NODE_CALL)
        return add_call(borrower, value);
    if (!may_construct || (value->kind != NODE_MAKE && value->kind != NODE_WRAP))
        return false;
    if (value->kind == NODE_WRAP && value->type->cases.items[value->index]->boxed) {
        add_place(borrower, OPERAND(value, 0), true);
        return node_is_place(OPERAND(value, 0));
    }
    FOR_EACH (Node, part, value->operands)
        if (!add_value(borrower, part, true))
            return false;
    return true;
}

bool sources_add(Flow *flow, Local *view, uint32_t step)
{
    const Borrower borrower = {flow, view, step};
    return add_value(&borrower, STORED_VALUE(flow, step),
                     flow->steps.items[step].node->kind == NODE_INIT);
}

bool sources_add_cut(Flow *flow, Local *view)
{
    const Borrower borrower = {flow, view, view->stores.items[0]};
    Node *text = OPERAND(STORED_VALUE(flow, borrower.step), 0);
    add_place(&borrower, text, false);
    return node_is_place(text) || node_is_constant(text);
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

/* A path may be there twice, so a long list is not searched. */
static void add_backing(Program *program, Backing *backing, Path *path)
{
    enum { LONGEST_SEARCH = 100 };
    if (backing->paths.count < LONGEST_SEARCH || path_is_indirect(path))
        path_add_direct(program, path, &backing->paths);
    else
        LIST_PUSH(program->arena, backing->paths, path);
}

static void resolve(Flow *flow, Path *path, bool by_address, Backing *backing);

static void resolve_sources(Flow *flow, const Local *view, Backing *backing)
{
    backing->made |= view->made;
    for (uint32_t i = 0; i < view->sources.count; i++)
        resolve(flow, view->sources.items[i].path, view->sources.items[i].by_address, backing);
}

/* Where the path is pointed at, a view's own bytes count too. */
static void resolve(Flow *flow, Path *path, bool by_address, Backing *backing)
{
    Program *program = flow->program;
    Local *local = flow_local(path);
    bool is_view = local && local->is_view;
    if (!is_view || local->is_cut ||
        (by_address && !is_on_heap(path) && !view_is_reference(flow, path->root)))
        add_backing(program, backing, path);
    if (!is_view)
        return;
    if (local->origin) {
        resolve(flow, path_rebase(program, path, local->sources.items[0].path),
                local->sources.items[0].by_address, backing);
    } else if (local->visit != program->visit) {
        local->visit = program->visit;
        resolve_sources(flow, local, backing);
    }
}

void sources_resolve(Flow *flow, const Local *view, Backing *backing)
{
    flow->program->visit++;
    resolve_sources(flow, view, backing);
}

void path_resolve(Flow *flow, Path *path, Backing *backing)
{
    flow->program->visit++;
    resolve(flow, path, false, backing);
}

bool view_overlaps(Flow *flow, Path *path, const Path *storage)
{
    const Local *local = flow_local(path);
    if (!local || !local->is_view)
        return paths_overlap(flow->program, path, storage);
    Path *room[8];
    Backing backing = {.paths = {room, 0, COUNT_OF(room)}};
    path_resolve(flow, path, &backing);
    FOR_EACH (Path, base, backing.paths)
        if (paths_overlap(flow->program, base, storage))
            return true;
    return false;
}

/* Whether the place can be written, and means the same, wherever the view is in scope. */
static bool outlasts(const Node *place, const Local *view)
{
    for (; node_is_part(place); place = OPERAND(place, 0)) {
        const Node *position = place->kind == NODE_INDEX ? OPERAND(place, 1) : NULL;
        if (!position || position->kind == NODE_NUMBER)
            continue;
        const Variable *variable = position->kind == NODE_VARIABLE ? position->variable : NULL;
        if (!variable || !variable->is_constant || variable->is_global ||
            (!variable->is_parameter && variable->local->declared > view->declared))
            return false;
    }
    return true;
}

Node *view_unfold(Flow *flow, Node *place)
{
    const Node *base = node_base(place);
    const Local *local = flow_local(path_of(flow->program, base));
    if (!local || !local->is_view)
        return place;
    if (!local->origin || !outlasts(local->origin, local))
        return NULL;
    Node *unfolded = node_clone(flow->program, place);
    *node_base(unfolded) = *node_clone(flow->program, local->origin);
    return view_unfold(flow, unfolded);
}

static bool can_be_trimmed(const Type *type)
{
    return type->kind == TYPE_STRING ||
           (type->kind == TYPE_ARRAY && !type->element->is_empty && !type->holds_resource);
}

Node *rest_source(Flow *flow, const Node *value)
{
    const Local *view =
        value->kind == NODE_VARIABLE ? flow_local(path_of(flow->program, value)) : NULL;
    if (view && view->is_view && view->stores.count == 1) {
        Node *whole = rest_source(flow, STORED_VALUE(flow, view->stores.items[0]));
        return whole && outlasts(whole, view) ? whole : NULL;
    }
    if (value->kind != NODE_SLICE || !can_be_trimmed(value->type))
        return NULL;
    Node *whole = OPERAND(value, 0);
    bool is_rest = whole->type == value->type && node_is_place(whole) &&
                   node_same(OPERAND(value, 2), node_length(flow->program, whole));
    return is_rest ? view_unfold(flow, whole) : NULL;
}

/* The one place that a borrowed value is all or a slice of; or NULL. */
static Node *sliced_place(Flow *flow, const Local *value)
{
    const ViewSource *source = value->sources.count == 1 ? value->sources.items : NULL;
    if (!source || !source->place)
        return NULL;
    const Node *stored = STORED_VALUE(flow, source->step);
    if (source->place->type != stored->type || (stored->kind == NODE_CALL && stored->type->cycle))
        return NULL;
    const Local *view = source->place->kind == NODE_VARIABLE ? flow_local(source->path) : NULL;
    if (!view || !view->is_view)
        return view_unfold(flow, source->place);
    Node *whole = view->stores.count == 1 ? sliced_place(flow, view) : NULL;
    return whole && outlasts(whole, view) ? whole : NULL;
}

/* Whether all that the value is borrowed from is the very place that the step stores into. */
static bool borrows_only_place(Flow *flow, uint32_t index, const Local *value,
                               const Backing *backing)
{
    const Step *step = &flow->steps.items[index];
    PathList targets = {0};
    path_add_direct(flow->program, step->path, &targets);
    if (targets.count != 1 || backing->paths.count != 1 ||
        backing->paths.items[0] != targets.items[0])
        return false;
    /* A path stands for every element, and a view may be of a part of what its path names. */
    const Type *type = step->place->type;
    if (!targets.items[0]->has_element && !type->cycle)
        return true;
    Node *whole = sliced_place(flow, value);
    return whole && places_coincide(flow, index, whole, step->place);
}

bool step_trims(Flow *flow, uint32_t index)
{
    const Step *step = &flow->steps.items[index];
    if (step->node->kind != NODE_ASSIGN)
        return false;
    const Local *target = flow_local(step->path);
    Local value = {0};
    if (!can_be_trimmed(step->place->type) || (target && target->is_view) ||
        !sources_add(flow, &value, index))
        return false;
    Backing backing = {0};
    sources_resolve(flow, &value, &backing);
    return backing.made == MADE_BY_SLICE && borrows_only_place(flow, index, &value, &backing);
}
