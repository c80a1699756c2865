#include "cli/walk.h"

#include "cli/path.h"
#include "cli/report.h"
#include "read/read.h"
#include "system/files.h"

#include <string.h>

bool walk_is_folder(const char *path)
{
    return system_is_a(path, FILE_IS_FOLDER);
}

static const char *path_in(Arena *arena, const char *folder, const char *name)
{
    if (strcmp(folder, ".") == 0)
        return name;
    return arena_format(arena, "%s%s%s", folder, *path_base(folder) ? "/" : "", name);
}

static bool is_wanted(const char *name, unsigned flags)
{
    const Language *language = language_of_path(name);
    return language && ((flags & WALK_ALL_LANGUAGES) || language == language_named("tangor"));
}

bool walk_sources(Words *scripts, Arena *arena, const char *folder, unsigned flags)
{
    FolderEntries entries = {0};
    const char *problem = disk_files.list(&disk_files, arena, folder, &entries);
    if (problem)
        report_error("cannot read '%s': %s", folder, problem);
    bool is_whole = !problem;
    FOR_EACH (FolderEntry, entry, entries) {
        const char *path = path_in(arena, folder, entry->name);
        if (entry->name[0] == '.')
            continue;
        if (entry->is_folder)
            is_whole &= (flags & WALK_SHALLOW) || walk_sources(scripts, arena, path, flags);
        else if (is_wanted(entry->name, flags) &&
                 disk_files.status(&disk_files, arena, path).is_regular)
            words_add(scripts, arena, path);
    }
    return is_whole;
}

bool walk_scripts(Words *scripts, Arena *arena, const char *folder)
{
    return walk_sources(scripts, arena, folder, 0);
}
