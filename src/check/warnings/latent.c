/* Mistakes in a generic or untyped function that nothing calls, and so nothing has checked.

   Its probe is a version in which each unknown type is the error type. That suits any use, so what
   is still wrong there is wrong for every call. */
#include "check/infer/instances.h"
#include "check/warnings/survey.h"

/* The other errors may come from what the probe does not know: nothing in it tells the type of
   `var found = []`, if only its parameters are pushed there. */
static bool is_certain(const Function *probe, DiagCode code)
{
    if (probe->instance->has_open_variables)
        return false;
    switch (code) {
    case E_ARGUMENT_COUNT:
    case E_ASSIGNMENT_IN_CONDITION:
    case E_DIVISION_BY_ZERO:
    case E_DUPLICATE_FIELD:
    case E_IMMUTABLE:
    case E_IMMUTABLE_CAPTURE:
    case E_INCOMPATIBLE_TYPES:
    case E_INDEX_OUT_OF_RANGE:
    case E_INVALID_ARGUMENT:
    case E_INVALID_ASSIGNMENT:
    case E_INVALID_CONDITION:
    case E_INVALID_FORMAT:
    case E_INVALID_INDEX:
    case E_INVALID_LOOP:
    case E_INVALID_OPERAND:
    case E_INVALID_OPERANDS:
    case E_INVALID_PATTERN:
    case E_LENGTH_MISMATCH:
    case E_MISSING_FIELD:
    case E_MISSING_RETURN:
    case E_MISSING_VALUE:
    case E_NAMED_ARGUMENT:
    case E_NON_EXHAUSTIVE_MATCH:
    case E_NOT_A_METHOD:
    case E_NOT_CALLABLE:
    case E_NOT_ITERABLE:
    case E_NO_MATCHING_OVERLOAD:
    case E_NO_VALUE:
    case E_NUMBER_OUT_OF_RANGE:
    case E_PRIVATE_NAME:
    case E_TYPE_MISMATCH:
    case E_UNKNOWN_FIELD:
    case E_UNKNOWN_METHOD:
        return true;
    case E_TYPE_AS_VALUE: /* `T(1)` and `T.max` suit some types */
    case E_UNKNOWN_MEMBER:
        return !definition_is_generic(probe->instance->definition);
    default:
        return false;
    }
}

static Function *make_probe(Checker *checker, Definition *definition)
{
    Context context = context_scratch(checker, NULL);
    Function *probe = instantiate_uncalled(&context, definition, context.types->error);
    if (probe) {
        probe->instance->is_probe = true;
        instance_check(checker, probe);
    }
    definition->instance_count = 0; /* still nothing calls it */
    return probe;
}

static void report(Survey *survey, const Function *probe, const Diagnostic *error)
{
    Diagnostic *warning = diagnose(survey->unit, W_LATENT_ERROR, error->span, "%s", error->message);
    warning->hints = error->hints;
    warning->fixes = error->fixes;
    diag_note(survey->unit, warning, probe->span, "this is an error once something calls '%s'",
              probe->name->text);
}

static bool is_any(const Diagnostic *diagnostic, const void *context)
{
    (void)diagnostic;
    (void)context;
    return true;
}

/* No later stage is to learn of the probe, but for the types that it has made. */
static void examine(Survey *survey, Definition *definition)
{
    Unit *unit = survey->unit;
    Program before = *survey->program;
    uint32_t diagnostics = unit->diagnostics.count, headers = unit->c_headers.count;
    Function *probe = make_probe(survey->checker, definition);
    before.types = survey->program->types;
    *survey->program = before;
    unit->c_headers.count = headers;
    diag_withdraw(unit, diagnostics, is_any, NULL);
    if (!probe || !probe->body)
        return;
    survey_add_function(survey, probe);
    FOR_EACH (const Diagnostic, error, probe->instance->errors)
        if (is_certain(probe, error->code))
            report(survey, probe, error);
}

static void find_unchecked(Survey *survey, const AstList *statements, DefinitionList *found)
{
    FOR_EACH (const Ast, statement, *statements) {
        if (statement->kind == AST_CLASS || statement->kind == AST_ENUM)
            find_unchecked(survey, &statement->list, found);
        else if (statement->kind == AST_FUNCTION && statement->body &&
                 statement->definition->instance_count == 0)
            LIST_PUSH(survey->arena, *found, statement->definition);
    }
}

void warn_of_latent_errors(Survey *survey)
{
    DefinitionList unchecked = {0};
    FOR_EACH (const Module, module, survey->modules)
        if (module->rules->warns == WARNS_OF_ALL)
            find_unchecked(survey, &module->body->list, &unchecked);
    FOR_EACH (Definition, definition, unchecked)
        examine(survey, definition);
}
