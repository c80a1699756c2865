#include "base/unit.h"

#include <stdlib.h>
#include <string.h>

Unit *unit_new(const Settings *settings)
{
    Unit *unit = memory_resize(NULL, sizeof *unit);
    *unit = (Unit){.settings = *settings, .files = &no_files};
    unit->arena = unit->ast_arena = unit->node_arena = (Arena){.pool = &unit->pool};
    unit->settings.for_cc65 |= target_judge(settings->target, "defined(__CC65__)") == TRUTH_TRUE;
    return unit;
}

void unit_delete(Unit *unit)
{
    if (!unit)
        return;
    buffer_release(&unit->runtime);
    arena_release(&unit->arena);
    arena_release(&unit->ast_arena);
    arena_release(&unit->node_arena);
    pool_release(&unit->pool);
    free(unit);
}

FileStatus unit_file_status(Unit *unit, const char *path)
{
    return unit->files->status(unit->files, &unit->arena, path);
}

const Name *unit_name(Unit *unit, const char *text)
{
    return unit_name_of(unit, text, strlen(text));
}

const Name *unit_name_of(Unit *unit, const char *bytes, size_t length)
{
    return names_intern(&unit->names, &unit->arena, bytes, length);
}
