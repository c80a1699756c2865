/* The stages between checking and emitting. */
#include "base/diag.h"
#include "check/check.h"
#include "ir/dump.h"
#include "lower/desugar/desugar.h"
#include "lower/lower.h"

static Pass last_pass(const Program *program)
{
    const char *name = program->unit->settings.last_pass;
    return name ? pass_named(name) : PASS_LAST;
}

bool lower_program(Program *program)
{
    Pass last = last_pass(program);
    if (diag_failed(program->unit))
        return false;
    desugar_program(program, last);
    if (last >= PASS_CONSTANTS)
        check_pointers(program);
    program->types.wording = NULL;
    if (!diag_failed(program->unit))
        lower_until(program, last);
    return !diag_failed(program->unit);
}

/* The dump of one pass leaves out the library. */
void lower_dump(Buffer *out, Program *program)
{
    FOR_EACH (Type, type, program->types.all)
        if (type->definition && type->is_laid_out &&
            !source_at(program->unit, type->span.start)->is_library)
            dump_layout(out, type);
    const FunctionList *functions =
        last_pass(program) < PASS_CLOSURES ? &program->checked : &program->functions;
    FOR_EACH (Function, function, *functions)
        if (function->body && !(function->is_library && program->unit->settings.last_pass))
            dump_function(out, program, function);
}
