/* What has been moved at each point, and which loans have lost their source. */
#include "lower/resources/tracker.h"

static bool are_alike(const Fact *a, const Fact *b)
{
    return a->kind == b->kind && a->path == b->path;
}

/* Gives its position. */
static uint32_t add_fact(Program *program, State *state, Fact fact)
{
    for (uint32_t i = 0; i < state->facts.count; i++)
        if (are_alike(&state->facts.items[i], &fact))
            return i;
    if (!state->end || *state->end != state->facts.count ||
        state->facts.count == state->facts.capacity) {
        state->facts.capacity = state->facts.count;
        state->end = ARENA_NEW(program->arena, uint32_t);
    }
    LIST_PUSH(program->arena, state->facts, fact);
    *state->end = state->facts.count;
    return state->facts.count - 1;
}

static void forget_within(Tracker *tracker, const Path *path)
{
    State *state = &tracker->state, kept = {.is_reached = state->is_reached};
    bool has_any = false;
    for (uint32_t i = 0; i < state->facts.count; i++)
        has_any |= path_starts_with(state->facts.items[i].path, path);
    if (!has_any)
        return;
    for (uint32_t i = 0; i < state->facts.count; i++)
        if (!path_starts_with(state->facts.items[i].path, path))
            LIST_PUSH(tracker->program->arena, kept.facts, state->facts.items[i]);
    *state = kept;
}

void state_join(Program *program, State *state, const State *other)
{
    bool extends =
        other->facts.items == state->facts.items && other->facts.count >= state->facts.count;
    if (!state->is_reached || (other->is_reached && extends)) {
        *state = *other;
        return;
    }
    /* Both keep the order of the state that they came from, so most facts are found in step. */
    for (uint32_t i = 0, own = 0; other->is_reached && i < other->facts.count; i++) {
        const Fact *fact = &other->facts.items[i];
        if (own < state->facts.count && are_alike(&state->facts.items[own], fact))
            own++;
        else
            own = add_fact(program, state, *fact) + 1;
    }
}

void on_declaration(Tracker *tracker, Variable *variable)
{
    forget_within(tracker, path_of_variable(tracker->program, variable));
}

/* With `spares_parts`, it is no mistake if only this path, or parts of it, were moved. */
static void require_present(Tracker *tracker, Path *path, Span span, bool spares_parts,
                            const Function *callee)
{
    for (; path; path = loan_source(tracker, path)) {
        for (uint32_t i = 0; i < tracker->state.facts.count; i++) {
            const Fact *fact = &tracker->state.facts.items[i];
            if (fact->kind != FACT_MOVED && fact->path->root == path->root) {
                Loan *loan = loan_tried(tracker, path->root);
                loan->disturbed = fact->span;
                loan->is_paused = fact->kind == FACT_PAUSED;
                loan_refuse(tracker, loan);
                return;
            }
            if (fact->kind == FACT_MOVED && paths_overlap(tracker->program, fact->path, path) &&
                !(spares_parts && path_starts_with(fact->path, path))) {
                report_use(tracker, fact, span, callee);
                return;
            }
        }
    }
}

/* A length, or a case, says nothing true of a value that has lost a part. */
static Path *whole_of_shape(Path *path)
{
    return path->parent && path->step == STEP_SHAPE ? path->parent : path;
}

void on_read(Tracker *tracker, Path *path, Span span)
{
    require_present(tracker, whole_of_shape(path), span, false, NULL);
}

static bool goes_through(Tracker *tracker, const Path *path, const Loan *loan)
{
    for (; path; path = loan_source(tracker, path))
        if (path->root == loan->variable)
            return true;
    return false;
}

/* A change inside what is borrowed leaves the loan sound. */
static void disturb_loans(Tracker *tracker, Path *path, Span span)
{
    Program *program = tracker->program;
    const Path *changed = loan_resolve(tracker, path);
    FOR_EACH (Loan, loan, tracker->loans) {
        if (!loan->value || loan->is_refused)
            continue;
        Path *own = path_of_variable(program, loan->variable), *source = loan_resolve(tracker, own);
        if (source != own && path_may_be_within(program, source, changed) &&
            !goes_through(tracker, path, loan))
            add_fact(program, &tracker->state, (Fact){FACT_STALE, own, span, NULL, NULL});
    }
}

/* A loan is changed where it is, if its owner may change. */
static void require_changeable(Tracker *tracker, Path *path, bool replaces)
{
    Loan *loan = loan_at(tracker, path);
    if (!loan)
        return;
    const Path *source = loan_resolve(tracker, path);
    bool is_constant = !source->is_target && source->root->name && source->root->is_constant;
    if (is_constant || loan_at(tracker, source) || (replaces && !path->parent))
        loan_refuse(tracker, loan);
}

void on_write(Tracker *tracker, Path *path, Span span, bool replaces)
{
    path = whole_of_shape(path);
    require_changeable(tracker, path, replaces);
    require_present(tracker, path, span, replaces, NULL);
    disturb_loans(tracker, path, span);
    for (; replaces && path && !path->has_element; path = loan_source(tracker, path))
        forget_within(tracker, path);
}

/* A pattern's variable is moved from where it is used, so that a guard that fails takes nothing.
   Any other loan takes its value where it is declared. Tells whether that is still to be done. */
static bool refuse_loans(Tracker *tracker, const Path *path)
{
    for (; path; path = loan_source(tracker, path)) {
        Loan *loan = loan_at(tracker, path);
        if (loan && (!loan->variable->is_bound || !node_is_place(loan->value))) {
            loan_refuse(tracker, loan);
            return true;
        }
    }
    return false;
}

static bool outlives_call(const Tracker *tracker, const Path *path)
{
    const Program *program = tracker->program;
    if (resumes_frame(tracker->function) && path->is_target && path->root->is_parameter)
        return false;
    bool ends_program = tracker->function == program->main && !program->unit->settings.library;
    return path_is_outside(path) && (path->is_target || !ends_program);
}

/* Elements cannot be told apart, so only a temporary gives them up. A resource must be whole for
   its `drop`, so it gives up a part only where `on_leaving` will see that filled again. */
static bool require_movable(Tracker *tracker, Path *written, Span span)
{
    const Path *path = loan_resolve(tracker, written);
    bool is_temporary = !path->is_target && !path->root->name;
    if (path->has_element && (!is_temporary || (written->has_element && written->root->name)))
        report_element(tracker, written, span);
    else if (resource_around(path) && !outlives_call(tracker, path))
        report_part_of_resource(tracker, resource_around(path), span);
    else
        return true;
    return false;
}

/* Nothing comes back to a temporary's element but the clause after a guard. Only a guard names one
   by its position, other than to declare a variable. */
static bool is_in_guard(const Tracker *tracker, const Node *place)
{
    const Loan *by = tracker->by;
    if (by && (by->is_refused || by->variable->is_bound))
        return false;
    for (; node_is_part(place); place = OPERAND(place, 0))
        if (place->kind == NODE_INDEX && OPERAND(place, 1)->kind != NODE_VARIABLE)
            return true;
    return false;
}

static void move_from_place(Tracker *tracker, const Node *place)
{
    Path *path = path_of(tracker->program, place);
    Span span = place->span;
    if (!require_movable(tracker, path, span))
        return;
    const Path *source = loan_resolve(tracker, path);
    if (!source->is_target && source->root->is_parameter) {
        tracker->keeps_more |= !source->root->is_owner;
        source->root->is_owner = true;
    }
    if (is_in_guard(tracker, place))
        report_guard(tracker, place);
    for (; path && !path->has_element; path = loan_source(tracker, path))
        add_fact(tracker->program, &tracker->state,
                 (Fact){FACT_MOVED, path, span, tracker->by, tracker->into});
}

void on_move(Tracker *tracker, Node **slot)
{
    const Node *place = *slot;
    Path *path = path_of(tracker->program, place);
    if (path && refuse_loans(tracker, path))
        return;
    if (path)
        move_from_place(tracker, place);
    for (const Node *part = place; !path && node_is_part(part); part = OPERAND(part, 0))
        if (OPERAND(part, 0)->type->is_resource)
            report_part_of_resource(tracker, OPERAND(part, 0)->type, place->span);
    LIST_PUSH(tracker->program->arena, tracker->moves, slot);
}

void on_effects(Tracker *tracker, const Function *callee, Span span)
{
    for (uint32_t i = 0; i < tracker->effects.accesses.count; i++) {
        Access access = tracker->effects.accesses.items[i];
        if (callee && access.path->root)
            require_present(tracker, whole_of_shape(access.path), span, false, callee);
        if (access.kind == ACCESS_WRITE) {
            require_changeable(tracker, access.path, false);
            disturb_loans(tracker, access.path, span);
        }
    }
}

/* Anything may change while a generator is paused, but for its own variables. */
void on_pause(Tracker *tracker, Span span)
{
    FOR_EACH (Loan, loan, tracker->loans) {
        Path *own = path_of_variable(tracker->program, loan->variable);
        if (loan_source(tracker, own) && path_is_outside(loan_resolve(tracker, own)))
            add_fact(tracker->program, &tracker->state, (Fact){FACT_PAUSED, own, span, NULL, NULL});
    }
}

/* A failure may leave an optional or a collection empty, since that is still a value. */
void on_leaving(Tracker *tracker, Span span, bool is_failure)
{
    for (uint32_t i = 0; i < tracker->state.facts.count; i++) {
        const Fact *fact = &tracker->state.facts.items[i];
        if (fact->kind == FACT_MOVED && outlives_call(tracker, fact->path) &&
            !(is_failure && !type_without_zero(&tracker->program->types, fact->path->type)))
            report_gap(tracker, fact, span, is_failure);
    }
}
