#include "lower/lower.h"

#include "analysis/reach.h"
#include "base/diag.h"
#include "lower/passes.h"
#include "lower/resources/resources.h"

/* Tells whether it dropped any. */
static bool drop_idle_calls(Node *block)
{
    bool has_dropped = false;
    uint32_t kept = 0;
    FOR_EACH (Node, statement, block->operands) {
        if (statement->kind == NODE_BLOCK)
            has_dropped |= drop_idle_calls(statement);
        if (statement->kind != NODE_CALL || statement->function->kind != FUNCTION_TOP_LEVEL ||
            statement->function->body->operands.count > 0)
            block->operands.items[kept++] = statement;
    }
    has_dropped |= kept < block->operands.count;
    block->operands.count = kept;
    return has_dropped;
}

/* Many modules only declare things, which leaves their top level with nothing to run. An imported
   one comes before its importer in the list. */
static void drop_idle_imports(Program *program)
{
    bool has_dropped = false;
    FOR_EACH (Function, function, program->functions)
        if (function->kind == FUNCTION_TOP_LEVEL && function->body)
            has_dropped |= drop_idle_calls(function->body);
    if (has_dropped)
        reach_calls(program);
}

static void lay_out(Program *program)
{
    resources_complete(program);
    lower_plain_exports(program);
    lower_layout(program);
    if (diag_failed(program->unit))
        return;
    effects_analyse(program);
    choose_branches(program);
}

static void settle_ownership(Program *program)
{
    lower_ownership(program);
    advise_on_copies(program);
}

static void keep_handles(Program *program, Function *function)
{
    if (!function->has_labels)
        lower_handles(program, function->body);
}

static void survey_function(Program *program, Function *function)
{
    (void)program;
    hints_survey(function);
}

static void give_hints(Program *program)
{
    drop_idle_imports(program);
    lower_hints(program);
}

static void make_signatures(Program *program)
{
    lower_signatures(program);
}

/* A pass works on each function or on each body, and then on the program. */
typedef struct {
    void (*on_program)(Program *program);
    void (*on_function)(Program *program, Function *function);
    void (*on_body)(Program *program, Node *body);
    unsigned needs; /* what a body must hold for there to be any work in it */
    bool is_for_cc65;
} Step;

static const Step steps[PASS_COUNT] = {
    [PASS_CLOSURES] = {.on_program = lower_closures},
    [PASS_CATCHES] = {.on_program = lower_catches},
    [PASS_RESUMABLE] = {.on_program = lower_resumable},
    [PASS_LAYOUT] = {.on_program = lay_out},
    [PASS_FUSION] = {.on_body = lower_fusion, .needs = HOLDS_AGGREGATE},
    [PASS_ENTRIES] = {.on_function = lower_entries, .needs = HOLDS_AGGREGATE},
    [PASS_COMPOUND] = {.on_body = lower_compound, .needs = HOLDS_UPDATE},
    [PASS_JOINS] = {.on_body = lower_joins, .needs = HOLDS_AGGREGATE},
    [PASS_ORDER] = {.on_function = lower_order},
    [PASS_BOUNDS] = {.on_function = lower_bounds},
    [PASS_HOIST] = {.on_body = lower_hoist, .needs = HOLDS_LOOP},
    [PASS_DEPTH] = {.on_function = lower_depth},
    [PASS_OWNERSHIP] = {.on_program = settle_ownership},
    [PASS_LOOKUPS] = {.on_program = lower_lookups},
    [PASS_BOXES] = {.on_function = lower_boxes, .needs = HOLDS_AGGREGATE},
    [PASS_HANDLES] = {.on_function = keep_handles, .needs = HOLDS_LOOP},
    [PASS_INLINING] = {.on_program = lower_inlining, .is_for_cc65 = true},
    [PASS_BYTES] = {.on_function = lower_bytes, .is_for_cc65 = true},
    [PASS_STATICS] = {.on_program = lower_statics, .is_for_cc65 = true},
    [PASS_OPERANDS] = {.on_function = lower_operands, .is_for_cc65 = true},
    [PASS_TIDY] = {.on_function = lower_tidy},
    [PASS_TAUTOLOGIES] = {.on_body = lower_tautologies},
    [PASS_HINTS] = {.on_function = survey_function, .on_program = give_hints},
    [PASS_SIGNATURES] = {.on_program = make_signatures},
    [PASS_FAILURES] = {.on_program = lower_failures},
};

/* What stands in for each pass that only optimises, while the benchmark measures its worth. */
static const Step *const stand_ins[PASS_COUNT] = {
    [PASS_FUSION] = &(const Step){.on_body = lower_without_fusion},
    [PASS_ENTRIES] = &(const Step){0},
    [PASS_BOUNDS] = &(const Step){0},
    [PASS_HOIST] = &(const Step){0},
    [PASS_DEPTH] = &(const Step){.on_function = lower_depth_at_start},
    [PASS_LOOKUPS] = &(const Step){0},
    [PASS_BOXES] = &(const Step){0},
    [PASS_HANDLES] = &(const Step){0},
    [PASS_HINTS] = &(const Step){.on_function = survey_function, .on_program = drop_idle_imports},
};

static const Step *step_for(const Settings *settings, Pass pass)
{
    static const Step nothing = {0};
    if (steps[pass].is_for_cc65 && !settings->for_cc65)
        return &nothing;
    bool is_left_out = settings->without && pass_named(settings->without) == pass;
    return is_left_out && stand_ins[pass] ? stand_ins[pass] : &steps[pass];
}

static void run_on_function(Program *program, const Step *step, Function *function)
{
    if (!function->body || (function->holds & step->needs) != step->needs)
        return;
    if (step->on_function)
        step->on_function(program, function);
    else if (step->on_body)
        step->on_body(program, function->body);
}

/* Passes that see no other function's body take each function through all of them in turn, while
   its tree is in the cache. */
static void run_stretch(Program *program, const Step *const *plan, Pass first, Pass end)
{
    FOR_EACH (Function, function, program->functions) {
        for (Pass pass = first; pass < end; pass++) {
            run_on_function(program, plan[pass], function);
            if (!plan[pass]->on_program)
                pass_verify(program, &(FunctionList){&function, 1, 1}, pass);
        }
    }
}

void lower_program(Program *program, Pass last)
{
    const Step *plan[PASS_COUNT];
    Pass first = PASS_CLOSURES;
    for (Pass pass = first; pass <= last; pass++) {
        plan[pass] = step_for(&program->unit->settings, pass);
        if (!plan[pass]->on_program && pass < last)
            continue;
        run_stretch(program, plan, first, pass + 1);
        if (plan[pass]->on_program) {
            plan[pass]->on_program(program);
            if (pass == PASS_LAYOUT && diag_failed(program->unit))
                return;
            pass_verify(program, &program->functions, pass);
        }
        first = pass + 1;
    }
}
