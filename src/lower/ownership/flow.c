/* The graph of a function's statements, and searches along it. */
#include "lower/ownership/flow.h"

/* A search that gets this far assumes the worst, which keeps huge functions linear. */
enum { LONGEST_SEARCH = 4000, LONGEST_OUTSIDE_SEARCH = 100 };

/* The ends of steps that lead to whatever comes next: a step's number and which end, in one. */
typedef LIST(uint32_t) Edges;

typedef struct {
    Flow *flow;
    Edges open, breaks;
    Edges *failures; /* that lead to the handler of the TRY around; NULL outside any */
    uint32_t loop;
} Builder;

Local *flow_local(const Path *path)
{
    return path->root && !path->is_target && !path->root->is_global ? path->root->local : NULL;
}

static void connect(Builder *builder, uint32_t to)
{
    for (uint32_t i = 0; i < builder->open.count; i++) {
        uint32_t edge = builder->open.items[i];
        builder->flow->steps.items[edge / EDGE_COUNT].next[edge % EDGE_COUNT] = to;
    }
    builder->open.count = 0;
}

static void open_edge(Builder *builder, uint32_t step, uint32_t end)
{
    LIST_PUSH(builder->flow->program->arena, builder->open, step * EDGE_COUNT + end);
}

static void append_edges(Builder *builder, Edges *to, Edges from)
{
    for (uint32_t i = 0; i < from.count; i++)
        LIST_PUSH(builder->flow->program->arena, *to, from.items[i]);
}

static Local *add_local(Flow *flow, Variable *variable)
{
    variable->local = ARENA_NEW(flow->program->arena, Local);
    LIST_PUSH(flow->program->arena, flow->variables, variable);
    return variable->local;
}

static void mark_addresses(Program *program, const Node *node)
{
    Local *local =
        node->kind == NODE_ADDRESS ? flow_local(path_of(program, OPERAND(node, 0))) : NULL;
    if (local)
        local->is_changed = true;
    FOR_EACH (Node, operand, node->operands)
        mark_addresses(program, operand);
}

static void describe(Flow *flow, Step *step)
{
    Program *program = flow->program;
    Node *node = step->node;
    bool stores = node->kind == NODE_INIT || node->kind == NODE_ASSIGN;
    uint32_t count = node->kind == NODE_IF ? 1 : node->kind == NODE_FOR ? 2 : 0;
    if (stores || node->kind == NODE_FOR) {
        step->place =
            stores ? OPERAND(node, 0) : node_variable(program, node->variable, node->span);
        step->path = path_of(program, step->place->kind == NODE_LENGTH ? OPERAND(step->place, 0)
                                                                       : step->place);
        effects_add_operands(program, &step->effects, step->place);
    }
    for (uint32_t i = stores; i < (stores ? 2 : count); i++) {
        effects_add(program, &step->effects, OPERAND(node, i));
        mark_addresses(program, OPERAND(node, i));
    }
    if (!stores && count == 0 && node->kind != NODE_LOOP && node->kind != NODE_TRY) {
        effects_add(program, &step->effects, node);
        mark_addresses(program, node);
    }
}

static uint32_t add_step(Builder *builder, Node *node)
{
    Flow *flow = builder->flow;
    uint32_t index = flow->steps.count;
    Step step = {.node = node, .next = {NO_STEP, NO_STEP, NO_STEP}, .loop = builder->loop};
    if (index < flow->steps.capacity)
        step.effects = flow->steps.items[index].effects;
    effects_clear(&step.effects);
    describe(flow, &step);
    LIST_PUSH(flow->program->arena, flow->steps, step);
    connect(builder, index);
    open_edge(builder, index, 0);
    if (builder->failures && statement_raises(node))
        LIST_PUSH(flow->program->arena, *builder->failures, index * EDGE_COUNT + FAILING_EDGE);
    return index;
}

static void add_statement(Builder *builder, Node *statement);

static void add_block(Builder *builder, const Node *block)
{
    FOR_EACH (Node, statement, block->operands)
        add_statement(builder, statement);
}

static void add_if(Builder *builder, Node *branch)
{
    uint32_t test = add_step(builder, branch);
    add_block(builder, OPERAND(branch, 1));
    Edges after_then = builder->open;
    builder->open = (Edges){0};
    open_edge(builder, test, 1);
    add_block(builder, OPERAND(branch, 2));
    append_edges(builder, &builder->open, after_then);
}

/* The TRY's own step is the start of its handler. */
static void add_try(Builder *builder, Node *try)
{
    Edges *outer = builder->failures, failures = {0};
    builder->failures = &failures;
    add_block(builder, OPERAND(try, 0));
    builder->failures = outer;
    Edges after_body = builder->open;
    builder->open = failures;
    add_step(builder, try);
    add_block(builder, OPERAND(try, 1));
    append_edges(builder, &builder->open, after_body);
}

static void add_loop(Builder *builder, Node *loop)
{
    Edges outer_breaks = builder->breaks;
    uint32_t outer_loop = builder->loop, head = add_step(builder, loop);
    builder->breaks = (Edges){0};
    builder->loop = head;
    add_block(builder, LOOP_BODY(loop));
    connect(builder, head);
    builder->flow->steps.items[head].end = builder->flow->steps.count - 1;
    builder->open = builder->breaks;
    if (loop->kind == NODE_FOR)
        open_edge(builder, head, 1);
    builder->breaks = outer_breaks;
    builder->loop = outer_loop;
}

static void add_statement(Builder *builder, Node *statement)
{
    switch (statement->kind) {
    case NODE_BLOCK:
        add_block(builder, statement);
        break;
    case NODE_IF:
        add_if(builder, statement);
        break;
    case NODE_TRY:
        add_try(builder, statement);
        break;
    case NODE_LOOP:
    case NODE_FOR:
        add_loop(builder, statement);
        break;
    case NODE_DECLARE:
        add_local(builder->flow, statement->variable)->declared = builder->flow->steps.count;
        statement->variable->local->is_owned = true;
        add_step(builder, statement);
        break;
    case NODE_CONTINUE:
        add_step(builder, statement);
        connect(builder, builder->loop);
        break;
    case NODE_LABEL:
        statement->label->step = add_step(builder, statement);
        break;
    case NODE_GOTO:
    case NODE_BREAK:
    case NODE_RETURN:
    case NODE_PANIC:
    case NODE_UNWIND:
    case NODE_UNREACHABLE:
        add_step(builder, statement);
        if (statement->kind == NODE_BREAK)
            append_edges(builder, &builder->breaks, builder->open);
        builder->open.count = 0;
        break;
    default:
        add_step(builder, statement);
    }
}

/* A use inside a loop may come again until that loop ends. */
static void note_use(Flow *flow, Local *local, uint32_t index)
{
    uint32_t last = flow->steps.items[index].end > index ? flow->steps.items[index].end : index;
    for (uint32_t loop = flow->steps.items[index].loop; loop != NO_STEP && loop >= local->declared;
         loop = flow->steps.items[loop].loop)
        last = flow->steps.items[loop].end;
    local->last_use = last > local->last_use ? last : local->last_use;
}

static void note_accesses(Flow *flow, uint32_t index)
{
    Arena *arena = flow->program->arena;
    Step *step = &flow->steps.items[index];
    Local *stored = step->path ? flow_local(step->path) : NULL;
    if (stored) {
        note_use(flow, stored, index);
        if (step->place->kind == NODE_VARIABLE)
            LIST_PUSH(arena, stored->stores, index);
        else
            stored->is_changed = true;
    }
    for (uint32_t i = 0; i < step->effects.accesses.count; i++) {
        Access access = step->effects.accesses.items[i];
        Local *local = flow_local(access.path);
        if (local) {
            note_use(flow, local, index);
            local->is_changed |= access.kind == ACCESS_WRITE;
        }
    }
    if ((step->effects.flags & EFFECT_WRITES) ||
        (step->place && (step->place->kind != NODE_VARIABLE || !type_is_scalar(step->place->type))))
        LIST_PUSH(arena, flow->writers, index);
}

void flow_build(Flow *flow, Program *program, Function *function, uint32_t owned)
{
    flow->program = program;
    flow->function = function;
    flow->steps.count = flow->writers.count = flow->variables.count = 0;
    flow->lends = false;
    FOR_EACH (Variable, parameter, function->parameters)
        add_local(flow, parameter)->is_owned = parameter_at < MOST_OWNED_PARAMETERS &&
                                               (owned >> parameter_at & 1) && parameter->type->owns;
    Builder builder = {.flow = flow, .loop = NO_STEP};
    add_block(&builder, function->body);
    for (uint32_t i = 0; i < flow->steps.count; i++) {
        Step *step = &flow->steps.items[i];
        if (step->node->kind == NODE_GOTO)
            step->next[0] = step->node->label->step;
        note_accesses(flow, i);
    }
    FOR_EACH (Variable, variable, flow->variables)
        if (variable->is_pointed_at || function->has_labels)
            variable->local->last_use = NO_STEP;
}

typedef enum { GO_ON, FOUND, DEAD_END } Verdict;
typedef Verdict Judge(Flow *flow, const Step *step, const void *subject);

static void visit_next(Flow *flow, uint32_t index, size_t first_end)
{
    for (size_t end = first_end; end < EDGE_COUNT; end++) {
        uint32_t next = flow->steps.items[index].next[end];
        if (next != NO_STEP && flow->steps.items[next].visit != flow->visit) {
            flow->steps.items[next].visit = flow->visit;
            LIST_PUSH(flow->program->arena, flow->pending, next);
        }
    }
}

/* Searches the steps that follow `first`, while they are within the local's life. */
static bool search(Flow *flow, uint32_t first, const Local *local, uint32_t budget, Judge *judge,
                   const void *subject)
{
    flow->pending.count = 0;
    visit_next(flow, first, 0);
    while (flow->pending.count > 0) {
        uint32_t index = flow->pending.items[--flow->pending.count];
        if (local && (index > local->last_use || index < local->declared))
            continue;
        Verdict verdict = budget-- == 0 ? FOUND : judge(flow, &flow->steps.items[index], subject);
        if (verdict == FOUND)
            return true;
        /* A step that fails has stored nothing. */
        visit_next(flow, index, verdict == GO_ON ? 0 : FAILING_EDGE);
    }
    return false;
}

static bool changes_position(Flow *flow, const Step *step, const Node *place)
{
    for (; node_is_part(place); place = OPERAND(place, 0)) {
        const Node *position = place->kind == NODE_INDEX ? OPERAND(place, 1) : NULL;
        if (!position || position->kind == NODE_NUMBER)
            continue;
        const Path *path = path_of(flow->program, position);
        if (!path || effects_write(flow->program, &step->effects, path) ||
            (step->path && paths_overlap(flow->program, step->path, path)))
            return true;
    }
    return false;
}

/* A rough answer that needs no search, for use in the middle of one. */
static bool is_last_mention(Flow *flow, const Step *step, const Path *path)
{
    const Local *local = flow_local(path);
    uint32_t index = (uint32_t)(step - flow->steps.items);
    if (local->last_use - index > LONGEST_OUTSIDE_SEARCH ||
        (step->loop != NO_STEP && step->loop >= local->declared))
        return false;
    while (++index <= local->last_use) {
        const Effects *effects = &flow->steps.items[index].effects;
        for (uint32_t i = 0; i < effects->accesses.count; i++)
            if (view_overlaps(flow, effects->accesses.items[i].path, path))
                return false;
    }
    return true;
}

/* What outlives the function is seen again if it returns or unwinds. */
static bool exposes_outside(Flow *flow, const Step *step)
{
    const Node *node = step->node;
    if (node->kind == NODE_RETURN)
        return true;
    if (!can_unwind(flow->program, step->effects.flags))
        return false;
    /* Storing a local, or a part of one, for the last time is a move, which cannot fail. */
    const Path *stored = step->place ? path_of(flow->program, OPERAND(node, 1)) : NULL;
    const Local *local = stored ? flow_local(stored) : NULL;
    return !local || !local->is_owned || local->is_view || !is_last_mention(flow, step, stored);
}

static Verdict judge_place(Flow *flow, const Step *step, const void *subject)
{
    const Node *place = subject;
    const Path *path = path_of(flow->program, place);
    if (step->node->kind == NODE_DECLARE && step->node->variable == path->root)
        return DEAD_END;
    if (changes_position(flow, step, place) ||
        (path_is_outside(path) && exposes_outside(flow, step)))
        return FOUND;
    for (uint32_t i = 0; i < step->effects.accesses.count; i++)
        if (view_overlaps(flow, step->effects.accesses.items[i].path, path))
            return step_evicts(flow, step, place) ? DEAD_END : FOUND;
    if (step->path && paths_overlap(flow->program, step->path, path))
        return step_replaces(flow, step, place) ? DEAD_END : FOUND;
    return GO_ON;
}

bool flow_is_read_after(Flow *flow, uint32_t step, const Node *place)
{
    const Local *local = flow_local(path_of(flow->program, place));
    flow->visit++;
    return search(flow, step, local, local ? LONGEST_SEARCH : LONGEST_OUTSIDE_SEARCH, judge_place,
                  place);
}

bool flow_is_read_after_failure(Flow *flow, uint32_t step, const Node *place)
{
    const Step *failing = &flow->steps.items[step];
    if (path_is_outside(path_of(flow->program, place)))
        return statement_raises(failing->node);
    uint32_t handler = failing->next[FAILING_EDGE];
    return handler != NO_STEP && flow_is_read_after(flow, handler, place);
}

static Verdict judge_view(Flow *flow, const Step *step, const void *view)
{
    (void)flow;
    for (uint32_t i = 0; i < step->effects.accesses.count; i++)
        if (step->effects.accesses.items[i].path->root == view)
            return FOUND;
    return step->path && step->path->root == view ? DEAD_END : GO_ON;
}

bool flow_is_view_read_after(Flow *flow, uint32_t step, Variable *view)
{
    flow->visit++;
    return search(flow, step, view->local, LONGEST_SEARCH, judge_view, view);
}

static Verdict judge_return(Flow *flow, const Step *step, const void *unused)
{
    (void)flow;
    (void)unused;
    return step->node->kind == NODE_RETURN ? FOUND : GO_ON;
}

bool flow_can_avoid_marked(Flow *flow)
{
    const Step *entry = &flow->steps.items[0];
    return entry->visit != flow->visit &&
           (entry->node->kind == NODE_RETURN ||
            search(flow, 0, NULL, LONGEST_SEARCH, judge_return, NULL));
}
