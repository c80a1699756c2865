#include "workspace/translate.h"

#include "base/diag.h"
#include "check/check.h"
#include "check/rules/pointers.h"
#include "check/rules/presence.h"
#include "emit/emit.h"
#include "ir/dump.h"
#include "lower/desugar/desugar.h"
#include "lower/lower.h"
#include "lower/resources/resources.h"
#include "read/damage.h"
#include "read/library.h"

/* What a target lacks shows in the pieces that the C asks for, so checking writes the C too. */
static bool fits_target(Program *program)
{
    Buffer c = {0}, header = {0};
    bool fits = emit_program(program, &c, &header);
    buffer_release(&c);
    buffer_release(&header);
    return fits;
}

Analysis analyse(Unit *unit, const Language *language, const Source *source)
{
    Analysis analysis = {0};
    if (!read_program(unit, language, source, &analysis.modules))
        return analysis;
    uint32_t from_reading = unit->diagnostics.count;
    if (read_prelude(unit, &analysis.modules, &analysis.library))
        analysis.program = check_program(unit, &analysis.library, &analysis.modules);
    damage_filter_checking(unit, &analysis.modules, from_reading);
    return analysis;
}

static void lower(Program *program, Pass last)
{
    desugar_program(program, last);
    if (last >= PASS_RESOURCES) {
        lower_resources(program);
        if (!diag_failed(program->unit))
            pass_verify(program, &program->checked, PASS_RESOURCES);
    }
    if (last >= PASS_CONSTANTS && !diag_failed(program->unit))
        check_pointers(program);
    if (last >= PASS_CONSTANTS && !diag_failed(program->unit))
        check_presence(program);
    program->types.wording = NULL;
    if (!diag_failed(program->unit))
        lower_program(program, last);
}

/* The dump of one pass leaves out the library. */
static void dump_program(Buffer *out, Program *program, Pass last)
{
    FOR_EACH (Type, type, program->types.all)
        if (type->definition && type->is_laid_out &&
            !source_at(program->unit, type->span.start)->is_library)
            dump_layout(out, type);
    const FunctionList *functions = last < PASS_CLOSURES ? &program->checked : &program->functions;
    FOR_EACH (Function, function, *functions)
        if (function->body &&
            !((function->is_library || function->is_standard) && program->unit->settings.last_pass))
            dump_function(out, program, function);
}

static bool dump_syntax(Unit *unit, const Language *language, const Source *source, Buffer *out)
{
    ModuleList modules = {0};
    if (read_program(unit, language, source, &modules))
        ast_dump(out, LIST_LAST(modules)->body);
    return !diag_failed(unit);
}

bool translate(Unit *unit, const Language *language, const Source *source, Goal goal, Buffer *out,
               Buffer *header)
{
    if (goal == GOAL_DUMP_CST)
        return read_dump_concrete(unit, language, source, out);
    if (goal == GOAL_DUMP_AST)
        return dump_syntax(unit, language, source, out);
    Pass last = unit->settings.last_pass ? pass_named(unit->settings.last_pass) : PASS_LAST;
    Program *program = analyse(unit, language, source).program;
    if (!diag_failed(unit))
        lower(program, last);
    if (diag_failed(unit))
        return false;
    if (goal == GOAL_DUMP_IR)
        dump_program(out, program, last);
    if (goal == GOAL_CHECK)
        return fits_target(program);
    return goal != GOAL_C || emit_program(program, out, header);
}
