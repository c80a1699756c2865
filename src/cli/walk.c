#include "cli/walk.h"

#include "cli/path.h"
#include "cli/report.h"
#include "read/read.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

bool walk_is_folder(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISDIR(facts.st_mode);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool list_folder(Words *names, Arena *arena, const char *folder)
{
    DIR *stream = opendir(folder);
    if (!stream) {
        report_error("cannot read '%s': %s", folder, strerror(errno));
        return false;
    }
    for (const struct dirent *entry; (entry = readdir(stream));)
        if (entry->d_name[0] != '.')
            words_add(names, arena, arena_format(arena, "%s", entry->d_name));
    closedir(stream);
    if (names->count > 1)
        qsort((void *)names->items, names->count, sizeof *names->items, compare_names);
    return true;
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
    Words names = {0};
    bool is_whole = list_folder(&names, arena, folder);
    FOR_EACH (const char, name, names) {
        const char *path = path_in(arena, folder, name);
        struct stat facts;
        if (lstat(path, &facts) == 0 && S_ISDIR(facts.st_mode))
            is_whole &= (flags & WALK_SHALLOW) || walk_sources(scripts, arena, path, flags);
        else if (is_wanted(name, flags) && stat(path, &facts) == 0 && S_ISREG(facts.st_mode))
            words_add(scripts, arena, path);
    }
    return is_whole;
}

bool walk_scripts(Words *scripts, Arena *arena, const char *folder)
{
    return walk_sources(scripts, arena, folder, 0);
}
