/* Chooses the code to warn of, and runs each kind of warning over it. */
#include "check/warnings/warnings.h"

#include "check/warnings/survey.h"

static bool is_surveyed(const Unit *unit, const Module *module)
{
    if (module->source->is_library)
        return unit->settings.warnings.cover_library;
    return !module->source->is_bound && module->rules->warns != WARNS_OF_NOTHING;
}

static void add_modules(Survey *survey, const ModuleList *modules)
{
    FOR_EACH (Module, module, *modules)
        if (is_surveyed(survey->unit, module))
            LIST_PUSH(survey->arena, survey->modules, module);
}

/* A version for `[]` or `null` says little of the source, since parts of it can never run. */
static void add_functions(Survey *survey)
{
    FOR_EACH (Function, function, survey->program->checked) {
        const Instance *instance = function->instance;
        if (instance && instance->definition && !instance->has_gaps &&
            instance->definition->rules->warns == WARNS_OF_ALL &&
            is_surveyed(survey->unit, instance->definition->module->ast->module))
            survey_add_function(survey, function);
    }
}

/* Each TURN is one version of its loop's body, so what it alone shows is not true of the source. */
static void warn_of_nodes(Survey *survey, const Function *function, const Node *node)
{
    if (node->kind == NODE_TURN)
        return;
    if (node->kind == NODE_MATCH)
        warn_of_arms(survey, function, node);
    else if (node->kind == NODE_TRY)
        warn_of_catches(survey, function, node);
    else if (node->kind == NODE_SHOW || node->kind == NODE_LET)
        warn_of_unit_value(survey, function, node);
    FOR_EACH (const Node, operand, node->operands)
        warn_of_nodes(survey, function, operand);
}

void warn_of_program(Checker *checker, const ModuleList *library, const ModuleList *modules)
{
    Program *program = checker->program;
    Survey survey = {.checker = checker,
                     .program = program,
                     .unit = program->unit,
                     .arena = program->arena,
                     .main = LIST_LAST(*modules)};
    if (survey.unit->settings.warnings.are_skipped || diag_failed(survey.unit))
        return;
    add_modules(&survey, library);
    add_modules(&survey, modules);
    add_functions(&survey);
    warn_of_latent_errors(&survey);
    warn_of_unreachable_code(&survey);
    warn_of_unused_names(&survey);
    /* This comes first for all, since a function that lacks its result excuses its callers. */
    FOR_EACH (const Function, function, survey.functions)
        warn_of_dropped_values(&survey, function);
    FOR_EACH (const Function, function, survey.functions) {
        warn_of_nodes(&survey, function, function->body);
        warn_of_wrapping(&survey, function);
        warn_of_bytes(&survey, function);
    }
    survey_report(&survey);
}
