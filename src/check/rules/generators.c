/* What can be said of generators only once no result is a guess. */
#include "check/rules/rules.h"

void check_generators(Program *program)
{
    FOR_EACH (Function, function, program->checked) {
        if (!function->is_generator || function->result->kind != TYPE_NEVER)
            continue;
        Diagnostic *error =
            diagnose(program->unit, E_RESULT_NOT_INFERRED, function->span,
                     "the result type of '%s' cannot be inferred", function->name->text);
        diag_hint(program->unit, error, "write it after the parameters: '-> Generator<int>'");
    }
}
