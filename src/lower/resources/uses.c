/* Follows a function in the order in which it runs, and tells facts.c what happens to each place.
   The context of an expression says whether its value is only looked at, or is kept. */
#include "lower/resources/tracker.h"

typedef enum { LENT, KEPT } Use;

static void follow(Tracker *tracker, Node **slot, Use use);

static void follow_operands(Tracker *tracker, Node *node, Use use)
{
    for (uint32_t i = 0; i < node->operands.count; i++)
        follow(tracker, &OPERAND(node, i), use);
}

/* Follows what a place is found by, and gives its path if a resource is involved. */
static Path *find_place(Tracker *tracker, Node **slot)
{
    Node *place = *slot;
    if (node_is_part(place) || place->kind == NODE_IS) {
        bool is_involved = find_place(tracker, &OPERAND(place, 0));
        if (place->operands.count > 1)
            follow(tracker, &OPERAND(place, 1), LENT);
        return is_involved ? path_of(tracker->program, place) : NULL;
    }
    if (place->kind == NODE_DEREFERENCE)
        follow(tracker, &OPERAND(place, 0), LENT);
    else if (place->kind != NODE_VARIABLE)
        follow(tracker, slot, LENT);
    return place->type->holds_resource ? path_of(tracker->program, place) : NULL;
}

static void follow_place(Tracker *tracker, Node **slot, Use use)
{
    Path *path = find_place(tracker, slot);
    if (path)
        on_read(tracker, path, (*slot)->span);
    if (use == KEPT && (*slot)->type->holds_resource)
        on_move(tracker, slot);
}

/* What a value's `drop` will do is counted where the value changes hands. */
static void follow_drops(Tracker *tracker, const Type *type, Span span)
{
    effects_clear(&tracker->effects);
    effects_add_drops(tracker->program, &tracker->effects, type);
    on_effects(tracker, NULL, span);
}

/* A loan lasts until the call is over. */
static void require_still_there(Tracker *tracker, const Node *argument)
{
    const Node *place = argument->kind == NODE_ADDRESS ? OPERAND(argument, 0) : argument;
    if (node_is_place(place) && (place->type->holds_resource || place != argument))
        on_read(tracker, path_of(tracker->program, place), place->span);
}

static void follow_failure(Tracker *tracker, Span span)
{
    if (tracker->handler)
        state_join(tracker->program, tracker->handler, &tracker->state);
    else
        on_leaving(tracker, span, true);
}

static void follow_call(Tracker *tracker, Node *call)
{
    const Function *callee = call->function, *outer = tracker->into;
    tracker->into = callee;
    FOR_EACH (Variable, parameter, callee->parameters)
        follow(tracker, &OPERAND(call, parameter_at), parameter->is_owner ? KEPT : LENT);
    tracker->into = outer;
    if (!tracker->state.is_reached)
        return;
    effects_clear(&tracker->effects);
    effects_add_call(tracker->program, &tracker->effects, call);
    on_effects(tracker, callee, call->span);
    FOR_EACH (Variable, parameter, callee->parameters)
        if (!parameter->is_owner)
            require_still_there(tracker, OPERAND(call, parameter_at));
    if (callee->failures.count > 0)
        follow_failure(tracker, call->span);
}

static void follow_let(Tracker *tracker, Node *let)
{
    const Loan *loan = loan_tried(tracker, let->variable), *outer = tracker->by;
    const Function *into = tracker->into;
    tracker->by = loan;
    tracker->into = NULL;
    follow(tracker, &OPERAND(let, 0), loan && loan->value && !loan->is_refused ? LENT : KEPT);
    tracker->by = outer;
    tracker->into = into;
    on_declaration(tracker, let->variable);
}

/* `xs += more` and `xs = xs + more` add to xs where it is. */
static bool extends_in_place(const Node *store)
{
    const Node *value = OPERAND(store, 1);
    if (value->kind != NODE_JOIN)
        return false;
    const Node *first = OPERAND(value, 0);
    if (store->kind == NODE_UPDATE)
        return first->kind == NODE_VARIABLE && first->variable == store->variable;
    return store->kind == NODE_ASSIGN && node_same(OPERAND(store, 0), first);
}

static void follow_store(Tracker *tracker, Node *store)
{
    Node *place = OPERAND(store, 0), *value = OPERAND(store, 1);
    Path *path = find_place(tracker, &OPERAND(store, 0));
    bool extends = extends_in_place(store);
    if (store->kind == NODE_UPDATE)
        on_declaration(tracker, store->variable);
    if (extends)
        follow_operands(tracker, value, LENT);
    else
        follow(tracker, &OPERAND(store, 1), store->kind == NODE_SET ? LENT : KEPT);
    if (!path || !tracker->state.is_reached)
        return;
    bool replaces = !extends && (store->kind == NODE_ASSIGN || store->kind == NODE_INIT);
    on_write(tracker, path, place->span, replaces);
    follow_drops(tracker, place->type, store->span);
}

static void follow_steps(Tracker *tracker, Node *steps, Use use)
{
    for (uint32_t i = 0; i < steps->operands.count; i++)
        follow(tracker, &OPERAND(steps, i), i + 1 == steps->operands.count ? use : LENT);
}

static void follow_if(Tracker *tracker, Node *branch, Use use)
{
    follow(tracker, &OPERAND(branch, 0), LENT);
    State before = tracker->state;
    follow(tracker, &OPERAND(branch, 1), use);
    State after_then = tracker->state;
    tracker->state = before;
    follow(tracker, &OPERAND(branch, 2), use);
    state_join(tracker->program, &tracker->state, &after_then);
}

/* A failure that no clause takes goes on outward from the same point. */
static void follow_try(Tracker *tracker, Node *try, Use use)
{
    State failed = {0}, *outer = tracker->handler;
    tracker->handler = &failed;
    follow(tracker, &OPERAND(try, 0), use);
    tracker->handler = outer;
    State after = tracker->state;
    for (uint32_t i = 1; i < try->operands.count; i++) {
        Node *clause = OPERAND(try, i);
        tracker->state = failed;
        if (clause->variable) {
            clause->variable->is_owner = clause->variable->type->holds_resource;
            on_declaration(tracker, clause->variable);
        }
        follow(tracker, &OPERAND(clause, 0), use);
        state_join(tracker->program, &after, &tracker->state);
    }
    tracker->state = failed;
    if (LIST_LAST(try->operands)->index == CATCH_TYPE && outer)
        follow_failure(tracker, try->span);
    tracker->state = after;
}

static void follow_operator(Tracker *tracker, Node *node)
{
    if (node->op != OP_AND && node->op != OP_OR) {
        follow_operands(tracker, node, LENT);
        return;
    }
    follow(tracker, &OPERAND(node, 0), LENT);
    State decided = tracker->state;
    follow(tracker, &OPERAND(node, 1), LENT);
    state_join(tracker->program, &tracker->state, &decided);
}

/* What is known where a jump lands, from the jumps that have been followed so far. */
static State *state_at(Tracker *tracker, const void *target)
{
    State *state = table_find(&tracker->labels, &target, sizeof target);
    if (!state) {
        state = ARENA_NEW(tracker->program->arena, State);
        table_add(&tracker->labels, tracker->program->arena, &target, sizeof target, state);
    }
    return state;
}

static void jump(Tracker *tracker, State *target)
{
    State before = *target;
    state_join(tracker->program, target, &tracker->state);
    tracker->must_repeat |=
        target->is_reached != before.is_reached || target->facts.count != before.facts.count;
    tracker->state = (State){0};
}

static void leave_to(Tracker *tracker, State *exit)
{
    state_join(tracker->program, exit, &tracker->state);
    tracker->state = (State){0};
}

static void follow_loop(Tracker *tracker, Node *loop)
{
    Program *program = tracker->program;
    LoopExits exits = {0}, *outer = tracker->loop;
    State *again = state_at(tracker, loop);
    for (uint32_t i = 0; loop->kind == NODE_FOR && i < 2; i++)
        follow(tracker, &OPERAND(loop, i), LENT);
    state_join(program, &tracker->state, again);
    if (loop->kind == NODE_FOR)
        exits.broken = tracker->state;
    tracker->loop = &exits;
    follow(tracker, &LOOP_BODY(loop), LENT);
    tracker->loop = outer;
    state_join(program, &tracker->state, &exits.continued);
    jump(tracker, again);
    tracker->state = exits.broken;
}

static void follow_return(Tracker *tracker, Node *leave)
{
    follow_operands(tracker, leave, KEPT);
    on_leaving(tracker, leave->span, false);
}

/* The value of a choice needs one owner, if any branch makes a new one. */
static Use use_of_branches(Tracker *tracker, const Node *node, Use use)
{
    return node->type->holds_resource && (use == KEPT || !can_be_lent(tracker, node)) ? KEPT : LENT;
}

static void follow_by_kind(Tracker *tracker, Node *node, Use use)
{
    switch (node->kind) {
    case NODE_CALL:
        follow_call(tracker, node);
        break;
    case NODE_LET:
        follow_let(tracker, node);
        break;
    case NODE_ASSIGN:
    case NODE_UPDATE:
    case NODE_INIT:
    case NODE_SET:
        follow_store(tracker, node);
        if (use == KEPT && node->type->holds_resource)
            report_stored(tracker, node);
        break;
    case NODE_MAKE:
    case NODE_WRAP:
    case NODE_ARRAY:
        follow_operands(tracker, node, only_wraps(node) ? use : KEPT);
        break;
    case NODE_JOIN:
        follow_operands(tracker, node, KEPT);
        break;
    case NODE_SLICE:
        follow_operands(tracker, node, LENT);
        if (use == KEPT && node->type->holds_resource)
            report_slice(tracker, node);
        break;
    case NODE_OPERATOR:
        follow_operator(tracker, node);
        break;
    case NODE_SEQUENCE:
        follow_steps(tracker, node, node->type->holds_resource ? use : LENT);
        break;
    case NODE_BLOCK:
        follow_steps(tracker, node, use_of_branches(tracker, node, use));
        break;
    case NODE_IF:
        follow_if(tracker, node, use_of_branches(tracker, node, use));
        break;
    case NODE_TRY:
        follow_try(tracker, node, use_of_branches(tracker, node, use));
        break;
    case NODE_RAISE:
        follow_operands(tracker, node, KEPT);
        follow_failure(tracker, node->span);
        break;
    case NODE_LOOP:
    case NODE_FOR:
        follow_loop(tracker, node);
        break;
    case NODE_BREAK:
        leave_to(tracker, &tracker->loop->broken);
        break;
    case NODE_CONTINUE:
        leave_to(tracker, &tracker->loop->continued);
        break;
    case NODE_GOTO:
        jump(tracker, state_at(tracker, node->label));
        break;
    case NODE_LABEL:
        state_join(tracker->program, &tracker->state, state_at(tracker, node->label));
        break;
    case NODE_SUSPEND:
        follow_return(tracker, OPERAND(node, 1));
        on_pause(tracker, node->span);
        break;
    case NODE_RETURN:
        follow_return(tracker, node);
        break;
    default:
        follow_operands(tracker, node, LENT);
    }
}

/* Code that is never reached is followed too, since it may hold a label. */
static void follow(Tracker *tracker, Node **slot, Use use)
{
    Node *node = *slot;
    if (!tracker->state.is_reached)
        tracker->state = (State){0};
    if (node_is_place(node) || node_is_part(node) || node->kind == NODE_IS) {
        follow_place(tracker, slot, use);
        return;
    }
    follow_by_kind(tracker, node, use);
    if (node->kind == NODE_CALL || node_is_constructor(node))
        follow_drops(tracker, node->type, node->span);
    bool goes_on = node->kind == NODE_BLOCK || node->kind == NODE_SEQUENCE || node->kind == NODE_IF;
    if (node->type->kind == TYPE_NEVER && !goes_on)
        tracker->state = (State){0};
}

void uses_follow(Tracker *tracker)
{
    tracker->moves.count = 0;
    tracker->must_repeat = false;
    tracker->state = (State){.is_reached = true};
    follow(tracker, &tracker->function->body, KEPT);
}
