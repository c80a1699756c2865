#include "workspace/translate.h"

#include "base/diag.h"
#include "check/check.h"
#include "emit/emit.h"
#include "lower/lower.h"
#include "read/damage.h"
#include "runtime/files.h"

#include <assert.h>
#include <string.h>

/* A part named after a language, or after `laws`, is read only for the programs that need it. */
static bool is_wanted(const Unit *unit, const char *part, const ModuleList *modules)
{
    FOR_EACH (Module, module, *modules)
        if (strcmp(module->library, part) == 0)
            return true;
    return strcmp(part, "laws") == 0 ? unit->settings.test_laws : !language_named(part);
}

/* What the runtime has in Tangor. Each of its parts is one file, or one folder. */
static bool read_library(Unit *unit, const ModuleList *modules, ModuleList *library)
{
    for (size_t i = 0; i < runtime_file_count; i++) {
        const RuntimeFile *file = &runtime_files[i];
        const Language *language = language_of_path(file->name);
        const char *part = arena_text(&unit->arena, file->name, strcspn(file->name, "./"));
        if (!language || !is_wanted(unit, part, modules))
            continue;
        const char *problem;
        Source *source = source_add(unit, file->name, file->text, file->length, &problem);
        assert(source);
        source->is_library = true;
        Module *module = read_module(unit, language, source);
        if (!module)
            return false;
        module->library = part;
        LIST_PUSH(&unit->arena, *library, module);
    }
    return true;
}

/* What a target lacks shows in the pieces that the C asks for, so checking writes the C too. */
static bool fits_target(Program *program)
{
    Buffer c = {0}, header = {0};
    bool fits = emit_program(program, &c, &header);
    buffer_release(&c);
    buffer_release(&header);
    return fits;
}

bool translate(Unit *unit, const Language *language, const Source *source, Goal goal, Buffer *out,
               Buffer *header)
{
    ModuleList library = {0}, modules = {0};
    if (goal == GOAL_DUMP_CST)
        return read_dump_concrete(unit, language, source, out);
    if (!read_program(unit, language, source, &modules))
        return false;
    if (goal == GOAL_DUMP_AST) {
        ast_dump(out, LIST_LAST(modules)->body);
        return !diag_failed(unit);
    }
    uint32_t from_reading = unit->diagnostics.count;
    Program *program =
        read_library(unit, &modules, &library) ? check_program(unit, &library, &modules) : NULL;
    damage_filter_checking(unit, &modules, from_reading);
    if (!program || diag_failed(unit) || !lower_program(program))
        return false;
    if (goal == GOAL_DUMP_IR)
        lower_dump(out, program);
    if (goal == GOAL_CHECK)
        return fits_target(program);
    return goal != GOAL_C || emit_program(program, out, header);
}
