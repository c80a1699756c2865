/* Follows one optional place at a time through its function, until nothing more is learnt. A test
   or the store of a value removes the doubt about it, and anything that may change it raises one.
 */
#include "check/rules/presence.h"

#include "analysis/effects.h"
#include "analysis/lifetimes.h"
#include "analysis/reach.h"
#include "check/context.h"

/* Why a place may be null: what changed it, or `untested`. NULL where it cannot be, which includes
   code that never runs. */
typedef const Node *Doubt;
static const Node untested;

/* After a bool that is true or false, or an optional that has a value or none. */
typedef struct {
    Doubt yes, no;
} Outcomes;

typedef struct Presence Presence;

typedef struct {
    Presence *presence;
    const Function *function;
    const Node *place;
    const Variable *root;
    Effects reads; /* on which it depends whether the place has a value */
    Table doubts;  /* at each mention of the root, at each label, and at the head of each loop */
    Doubt breaks, continues; /* of the innermost loop */
    Doubt worst;             /* anywhere in the innermost `try` */
    const Node *dropper; /* a resource of the function whose `drop` may change the place; or NULL */
    bool has_learnt, is_done;
} Trace;

struct Presence {
    Program *program;
    Table traces; /* a TraceList for each root */
    Lifetimes lifetimes;
    Effects scratch;
    Table reported;
};

typedef LIST(Trace *) TraceList;

static Doubt either(Doubt a, Doubt b)
{
    return a && (a != &untested || !b) ? a : b;
}

static Doubt recall(const Trace *trace, const void *point)
{
    return table_find(&trace->doubts, (const void *)&point, sizeof point);
}

static void record(Trace *trace, const void *point, Doubt doubt)
{
    if (!doubt || recall(trace, point))
        return;
    table_add(&trace->doubts, trace->presence->program->arena, (const void *)&point, sizeof point,
              (void *)doubt);
    trace->has_learnt = true;
}

static void record_place(Trace *trace, const Node *place, Doubt doubt)
{
    const Node *root = node_root(place);
    if (root && root->variable == trace->root)
        record(trace, root, doubt);
}

static Doubt doubt_at(Presence *presence, const Function *function, const Node *place,
                      const Node *mention);

static bool may_be_null(Trace *trace, const Node *value)
{
    if (value->kind == NODE_WRAP || value->type->kind == TYPE_NEVER)
        return false;
    for (uint32_t i = 0; i < node_branch_count(value); i++)
        if (may_be_null(trace, *node_branch(value, i)))
            return true;
    return node_branch_count(value) == 0 &&
           (!node_root(value) ||
            doubt_at(trace->presence, trace->function, value, node_root(value)));
}

static bool is_written(const Trace *trace, const Effects *effects)
{
    for (uint32_t i = 0; i < trace->reads.accesses.count; i++)
        if (effects_write(trace->presence->program, effects, trace->reads.accesses.items[i].path))
            return true;
    return false;
}

static const Node *find_dropper(const Trace *trace, const Node *node)
{
    Effects *effects = &trace->presence->scratch;
    const Type *type = node->kind == NODE_LET ? node->variable->type : node_dropped_type(node);
    effects_clear(effects);
    if (type)
        effects_add_drops(trace->presence->program, effects, type);
    const Node *found = is_written(trace, effects) ? node : NULL;
    for (uint32_t i = 0; !found && i < node->operands.count; i++)
        found = find_dropper(trace, OPERAND(node, i));
    return found;
}

/* The drops are not in the tree yet. They come at a jump, and after the code that has the value. */
static Doubt after_drops(const Trace *trace, const Node *node, Doubt doubt)
{
    return doubt || !trace->dropper ? doubt : find_dropper(trace, node);
}

static bool may_change(Trace *trace, const Node *node)
{
    Program *program = trace->presence->program;
    Effects *effects = &trace->presence->scratch;
    const Path *stored = NULL;
    effects_clear(effects);
    if (node->kind == NODE_CALL)
        effects_add_call(program, effects, node);
    else if (node->kind == NODE_ENTRY)
        effects_add_operands(program, effects, node);
    else if (node->kind != NODE_SUSPEND)
        stored = path_of(program, OPERAND(node, 0));
    for (uint32_t i = 0; i < trace->reads.accesses.count; i++) {
        const Path *read = trace->reads.accesses.items[i].path;
        if ((stored && paths_overlap(program, stored, read)) ||
            (node->kind == NODE_SUSPEND && path_is_outside(read)))
            return true;
    }
    return is_written(trace, effects);
}

/* The value may change an index, and the place is then another than the one that is stored into. */
static bool fills_place(Trace *trace, const Node *assignment)
{
    const Node *value = OPERAND(assignment, 1);
    if (!node_same(OPERAND(assignment, 0), trace->place) || may_be_null(trace, value))
        return false;
    Effects *effects = &trace->presence->scratch;
    effects_clear(effects);
    effects_add(trace->presence->program, effects, value);
    return trace->reads.accesses.count == 1 || !is_written(trace, effects) ||
           (node_is_simple_place(trace->place) && trace->root->is_parameter);
}

static Doubt after_change(Trace *trace, const Node *node, Doubt doubt)
{
    if (node->kind == NODE_ASSIGN && fills_place(trace, node))
        return NULL;
    if (doubt || !may_change(trace, node))
        return doubt;
    trace->worst = either(trace->worst, node);
    return node;
}

static Doubt walk(Trace *trace, const Node *node, Doubt doubt);

static Outcomes reversed(Outcomes outcomes)
{
    return (Outcomes){outcomes.no, outcomes.yes};
}

static Outcomes walk_test(Trace *trace, const Node *node, Doubt doubt);

static Outcomes walk_choice(Trace *trace, const Node *node, Doubt doubt)
{
    Outcomes test = walk_test(trace, OPERAND(node, 0), doubt);
    Outcomes then = walk_test(trace, OPERAND(node, 1), test.yes);
    Outcomes otherwise = walk_test(trace, OPERAND(node, 2), test.no);
    return (Outcomes){either(then.yes, otherwise.yes), either(then.no, otherwise.no)};
}

static Outcomes walk_logic(Trace *trace, const Node *node, Doubt doubt)
{
    Outcomes left = walk_test(trace, OPERAND(node, 0), doubt);
    if (node->op == OP_NOT)
        return reversed(left);
    Outcomes right = walk_test(trace, OPERAND(node, 1), node->op == OP_AND ? left.yes : left.no);
    if (node->op == OP_AND)
        return (Outcomes){right.yes, either(left.no, right.no)};
    return (Outcomes){either(left.yes, right.yes), right.no};
}

static Outcomes walk_steps(Trace *trace, const Node *steps, Doubt doubt)
{
    for (uint32_t i = 0; i + 1 < steps->operands.count; i++) {
        const Node *step = OPERAND(steps, i);
        doubt = walk(trace, step, doubt);
        if (steps->kind == NODE_BLOCK && step->type->kind != TYPE_NEVER)
            doubt = after_drops(trace, step, doubt);
    }
    Outcomes last = walk_test(trace, LIST_LAST(steps->operands), doubt);
    if (steps->kind == NODE_SEQUENCE || steps->type->kind == TYPE_NEVER)
        return last;
    return (Outcomes){after_drops(trace, steps, last.yes), after_drops(trace, steps, last.no)};
}

static bool is_logic(const Node *node)
{
    return node->kind == NODE_OPERATOR &&
           (node->op == OP_AND || node->op == OP_OR || node->op == OP_NOT);
}

static Outcomes walk_test(Trace *trace, const Node *node, Doubt doubt)
{
    if (is_logic(node))
        return walk_logic(trace, node, doubt);
    if (node->kind == NODE_IF)
        return walk_choice(trace, node, doubt);
    if (node->kind == NODE_IS && OPERAND(node, 0)->type->kind == TYPE_OPTIONAL) {
        Outcomes outcomes = walk_test(trace, OPERAND(node, 0), doubt);
        return node->index == CASE_SOME ? outcomes : reversed(outcomes);
    }
    if ((node->kind == NODE_SEQUENCE || node->kind == NODE_BLOCK) && node->operands.count > 0)
        return walk_steps(trace, node, doubt);
    doubt = walk(trace, node, doubt);
    if (node->kind == NODE_ZERO || node_is_bool(node, false) || node_same(node, trace->place))
        return (Outcomes){NULL, doubt};
    return (Outcomes){doubt, node_is_bool(node, true) ? NULL : doubt};
}

static Doubt walk_loop(Trace *trace, const Node *loop, Doubt doubt)
{
    if (loop->kind == NODE_FOR)
        doubt = walk(trace, OPERAND(loop, 1), walk(trace, OPERAND(loop, 0), doubt));
    Doubt outer_breaks = trace->breaks, outer_continues = trace->continues;
    doubt = either(doubt, recall(trace, loop));
    trace->breaks = loop->kind == NODE_FOR ? doubt : NULL;
    trace->continues = NULL;
    Doubt end = walk(trace, LOOP_BODY(loop), doubt);
    record(trace, loop, either(end, trace->continues));
    doubt = trace->breaks;
    trace->breaks = outer_breaks;
    trace->continues = outer_continues;
    return doubt;
}

static Doubt walk_try(Trace *trace, const Node *try, Doubt doubt)
{
    Doubt outer = trace->worst;
    trace->worst = doubt;
    doubt = walk(trace, OPERAND(try, 0), doubt);
    Doubt at_failure = after_drops(trace, OPERAND(try, 0), trace->worst);
    for (uint32_t i = 1; i < try->operands.count; i++)
        doubt = either(doubt, walk(trace, OPERAND(try, i), at_failure));
    trace->worst = either(outer, trace->worst);
    return doubt;
}

/* A place that is indexed, stored into or pointed at is looked up after the other operands. */
static Doubt walk_operation(Trace *trace, const Node *node, Doubt doubt)
{
    bool stores = node->kind == NODE_ASSIGN || node->kind == NODE_UPDATE ||
                  node->kind == NODE_INIT || node->kind == NODE_SET || node->kind == NODE_TAKE;
    FOR_EACH (Node, operand, node->operands)
        doubt = walk(trace, operand, doubt);
    if (stores || node_is_part(node) || node->kind == NODE_SLICE || node->kind == NODE_RESERVE)
        record_place(trace, OPERAND(node, 0), doubt);
    FOR_EACH (Node, operand, node->operands)
        if (operand->kind == NODE_ADDRESS)
            record_place(trace, OPERAND(operand, 0), doubt);
    if (stores || node->kind == NODE_CALL || node->kind == NODE_ENTRY)
        doubt = after_change(trace, node, doubt);
    if (stores && !node_same(OPERAND(node, 0), trace->place))
        doubt = after_drops(trace, node, doubt);
    return node->type->kind == TYPE_NEVER && node_branch_count(node) == 0 ? NULL : doubt;
}

static Doubt walk(Trace *trace, const Node *node, Doubt doubt)
{
    bool has_steps =
        (node->kind == NODE_BLOCK || node->kind == NODE_SEQUENCE) && node->operands.count > 0;
    if (node->kind == NODE_BREAK || node->kind == NODE_CONTINUE || node->kind == NODE_GOTO)
        doubt = either(doubt, trace->dropper);
    if (node->kind == NODE_IF || is_logic(node) || has_steps) {
        Outcomes outcomes = walk_test(trace, node, doubt);
        return either(outcomes.yes, outcomes.no);
    }
    switch (node->kind) {
    case NODE_VARIABLE:
        record_place(trace, node, doubt);
        return doubt;
    case NODE_LET:
        doubt = walk_operation(trace, node, doubt);
        if (trace->place->kind != NODE_VARIABLE || node->variable != trace->root)
            return node->variable == trace->root ? &untested : doubt;
        return may_be_null(trace, OPERAND(node, 0)) ? &untested : NULL;
    case NODE_LOOP:
    case NODE_FOR:
        return walk_loop(trace, node, doubt);
    case NODE_BREAK:
        trace->breaks = either(trace->breaks, doubt);
        return NULL;
    case NODE_CONTINUE:
        trace->continues = either(trace->continues, doubt);
        return NULL;
    case NODE_GOTO:
        record(trace, node->label, doubt);
        return NULL;
    case NODE_LABEL:
        return either(doubt, recall(trace, node->label));
    case NODE_TRY:
        return walk_try(trace, node, doubt);
    case NODE_EITHER:
        return walk(trace, OPERAND(node, 0), doubt);
    case NODE_SUSPEND:
        return after_change(trace, node, walk(trace, OPERAND(OPERAND(node, 1), 0), doubt));
    default:
        return walk_operation(trace, node, doubt);
    }
}

/* A lambda captures where it is made, and a nested function at each call from outside it. */
static bool gives_captures(const Function *function, const Function *maker, const Node *node)
{
    const Definition *definition = function->instance->definition;
    if (definition->ast->kind != AST_LAMBDA)
        return node->kind == NODE_CALL && node->function == function && maker != function;
    return node->kind == NODE_MAKE && node->type->kind == TYPE_CALLABLE &&
           node->type->callable->lambda == definition;
}

/* Counts the places where a tree gives the captures, and tells whether any leaves a doubt. */
static bool captures_doubt(const Trace *trace, const Function *maker, const Node *node,
                           uint32_t *count)
{
    Program *program = trace->presence->program;
    FOR_EACH (Node, operand, node->operands)
        if (captures_doubt(trace, maker, operand, count))
            return true;
    if (!gives_captures(trace->function, maker, node))
        return false;
    ++*count;
    const Node *captured = OPERAND(node, trace->root->position);
    Node *place = node_clone(program, trace->place);
    node_substitute(program, place, trace->root, captured);
    return !node_root(captured) || doubt_at(trace->presence, maker, place, node_root(captured));
}

/* What is captured is a copy, so a test that held where it was taken still does. */
static Doubt doubt_on_entry(const Trace *trace)
{
    uint32_t count = 0;
    if (!trace->root->is_capture || trace->reads.accesses.count > 1)
        return &untested;
    FOR_EACH (Function, maker, trace->presence->program->checked)
        if (captures_doubt(trace, maker, maker->body, &count))
            return &untested;
    return count > 0 ? NULL : &untested;
}

static void follow(Trace *trace)
{
    Program *program = trace->presence->program;
    effects_add(program, &trace->reads, node_is(program, (Node *)trace->place, CASE_SOME));
    if (program->has_resources)
        trace->dropper = find_dropper(trace, trace->function->body);
    Doubt entry = doubt_on_entry(trace);
    const Node *stretch =
        lifetime_of(program->arena, &trace->presence->lifetimes, trace->function, trace->root);
    do {
        trace->has_learnt = false;
        walk(trace, stretch, entry);
    } while (trace->has_learnt);
    trace->is_done = true;
}

static Trace *trace_of(Presence *presence, const Function *function, const Node *place)
{
    Arena *arena = presence->program->arena;
    const void *key[] = {function, node_root(place)->variable};
    TraceList *traces = table_find(&presence->traces, (const void *)key, sizeof key);
    if (!traces) {
        traces = ARENA_NEW(arena, TraceList);
        table_add(&presence->traces, arena, (const void *)key, sizeof key, traces);
    }
    FOR_EACH (Trace, trace, *traces)
        if (node_same(trace->place, place))
            return trace;
    Trace *trace = ARENA_NEW(arena, Trace);
    *trace = (Trace){.presence = presence, .function = function, .place = place, .root = key[1]};
    LIST_PUSH(arena, *traces, trace);
    follow(trace);
    return trace;
}

/* The doubt about a place where its variable is mentioned. */
static Doubt doubt_at(Presence *presence, const Function *function, const Node *place,
                      const Node *mention)
{
    if (!node_same(place, place))
        return &untested;
    const Trace *trace = trace_of(presence, function, place);
    return trace->is_done ? recall(trace, mention) : &untested;
}

static void report(Presence *presence, Span span, Doubt doubt)
{
    Unit *unit = presence->program->unit;
    if (table_find(&presence->reported, &span, sizeof span))
        return;
    table_add(&presence->reported, &unit->arena, &span, sizeof span, presence);
    const Source *source = source_at(unit, span.start);
    Diagnostic *error =
        diagnose(unit, E_MAY_BE_NULL, span, "'%.*s' may be null here", (int)(span.end - span.start),
                 source->text + (span.start - source->base));
    if (doubt == &untested) {
        diag_hint(unit, error, "test it with '!= null', or open it with '?\?', '?.' or 'if var'");
        return;
    }
    diag_hint(unit, error, "test it again, or keep its value with 'if var'");
    diag_note(unit, error, doubt->span, "it may change here");
}

static bool is_narrowed(const Node *node)
{
    return node->kind == NODE_PAYLOAD && (node->flags & NODE_NARROWED);
}

static void check_tree(Presence *presence, const Function *function, const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (node->kind != NODE_EITHER || operand_at == 0)
            check_tree(presence, function, operand);
    if (!is_narrowed(node))
        return;
    const Node *place = OPERAND(node, 0), *root = node_root(place);
    Doubt doubt = root ? doubt_at(presence, function, place, root) : &untested;
    if (doubt)
        report(presence, place->span, doubt);
}

void check_presence(Program *program)
{
    if (!program->narrows)
        return;
    reach_from(program, &program->checked);
    effects_analyse(program);
    Presence presence = {.program = program};
    FOR_EACH (Function, function, program->functions)
        if (function->body)
            check_tree(&presence, function, function->body);
}
