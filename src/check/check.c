/* The checker's journey through a whole program. */
#include "check/check.h"

#include "check/body/body.h"
#include "check/infer/dispatch.h"
#include "check/infer/instances.h"
#include "check/operations/builtins.h"
#include "check/rules/rules.h"
#include "check/warnings/warnings.h"

enum { MOST_TRIALS = 32 };

static void check_defaults(Context *context, const AstList *members)
{
    FOR_EACH (Ast, member, *members) {
        if (member->kind == AST_CASE)
            check_defaults(context, &member->list);
        else if (member->kind == AST_FIELD && member->definition)
            check_uncalled(context, member->definition);
    }
}

static void check_uncalled_functions(Checker *checker, FunctionList *checked)
{
    Context context = context_scratch(checker, NULL);
    FOR_EACH (Definition, function, checker->names.functions)
        check_uncalled(&context, function);
    instance_report(checker, context.function, checked);
}

/* A type that holds itself would grow for ever, and is an error once the trials end. */
static void infer_variables(Checker *checker, Definition *main)
{
    checker->is_inferring = checker->has_learnt = true;
    for (unsigned round = 0; checker->has_learnt && round < MOST_TRIALS; round++) {
        FunctionList checked = {0};
        checker->has_learnt = false;
        instance_report(checker, check_top_level(checker, main), &checked);
        check_uncalled_functions(checker, &checked);
        forget_trial(checker);
    }
    checker->is_inferring = false;
    checker->is_last_round = true;
}

static Function *check_main(Checker *checker, Definition *main)
{
    bool needs_trials = false;
    FOR_EACH (Definition, module, checker->names.modules)
        needs_trials |= module->rules->learns_types;
    if (!needs_trials) {
        Function *function = check_top_level(checker, main);
        if (!checker->has_open_variables)
            return function;
        forget_trial(checker);
    }
    infer_variables(checker, main);
    return check_top_level(checker, main);
}

static void check_everything(Checker *checker, FunctionList *checked)
{
    Program *program = checker->program;
    Definition *main = LIST_LAST(checker->names.modules);
    Context context = context_scratch(checker, NULL);
    check_declarations(&context);
    if (context.function->instance->errors.count >= DIAG_FLOOD) {
        context_commit(&context);
        return;
    }
    if (wants_variables_shown(checker))
        checker->shown = instantiate_built(&context, "show_variables", show_variables_at_exit, NULL,
                                           0, program->types.nothing, main->ast->span);
    program->main = check_main(checker, main);
    instance_report(checker, program->main, checked);
    check_uncalled_functions(checker, checked);
    if (program->unit->settings.library && main->rules->implies_exports)
        imply_exports(checker, main, checked);
    check_exports(&context, main);
    FOR_EACH (Definition, container, checker->names.containers)
        check_defaults(&context, &container->ast->list);
    instance_report(checker, context.function, checked);
    check_resources(&context, checked);
    require_comparable_keys(&context);
    context_commit(&context);
    do
        dispatch_close(checker, checked);
    while (!checker->has_run_away && widen_catches(checker, checked));
}

static bool is_any(const Diagnostic *diagnostic, const void *unused)
{
    (void)diagnostic, (void)unused;
    return true;
}

/* A function is mostly written before its first call. An untyped parameter gets the error type, so
   that all else in the body still has its own. */
static void sketch_uncalled_functions(Checker *checker)
{
    Program *program = checker->program;
    uint32_t first = program->unit->diagnostics.count;
    Context context = context_scratch(checker, NULL);
    FOR_EACH (Definition, function, checker->names.functions) {
        if (function->instance_count > 0 || !function->ast->body || function->captures.count > 0)
            continue;
        instantiate_uncalled(&context, function, program->types.unknown);
    }
    instance_report(checker, context.function, &LIST_LAST(checker->names.modules)->sketches);
    diag_withdraw(program->unit, first, is_any, NULL);
}

Program *check_program(Unit *unit, const ModuleList *library, const ModuleList *modules)
{
    Program *program = ARENA_NEW(&unit->arena, Program);
    program->unit = unit;
    program->arena = &unit->arena;
    program->source = LIST_LAST(*modules)->source;
    program->prefix = choose_prefix(unit, LIST_LAST(*modules));
    types_init(&program->types, unit);
    program->types.wording = program->source->wording;

    Checker checker = {.program = program,
                       .walk = {check_body, constant_value, check_value},
                       .lowest = UINT32_MAX};
    builtins_offer(program->arena, &checker.names);
    resolve_program(program, library, modules, &checker.names);
    if (!diag_is_flooded(unit)) {
        check_everything(&checker, &program->checked);
        settle_receivers(program, &program->checked);
        check_generators(program);
        check_volatiles(program);
        check_notations(program);
        warn_of_program(&checker, library, modules);
    }
    if (unit->settings.for_editor && !diag_is_flooded(unit))
        sketch_uncalled_functions(&checker);
    return program;
}
