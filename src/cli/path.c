/* File names. */
#include "cli/path.h"

#include "base/text.h"
#include "system/files.h"
#include "system/process.h"

#include <string.h>

enum { MOST_LINKS = 40 };

const char *path_base(const char *path)
{
    return system_base_name(path);
}

const char *path_extension(const char *path)
{
    const char *base = path_base(path);
    const char *dot = strrchr(base, '.');
    return dot && dot != base ? dot : base + strlen(base);
}

const char *path_stem(Arena *arena, const char *path)
{
    const char *base = path_base(path);
    return arena_text(arena, base, (size_t)(path_extension(base) - base));
}

const char *path_folder(Arena *arena, const char *path)
{
    size_t length = (size_t)(path_base(path) - path);
    if (length == 0)
        return ".";
    return arena_text(arena, path, length - (length > system_root_length(path)));
}

const char *path_join(Arena *arena, const char *folder, const char *name)
{
    return system_is_absolute(name) ? name : arena_format(arena, "%s/%s", folder, name);
}

/* Absolute, without links, and with a final slash. NULL if there is no such folder. */
static const char *real_folder(Arena *arena, const char *folder)
{
    const char *real = system_real_path(arena, folder);
    return real && *path_base(real) ? arena_format(arena, "%s/", real) : real;
}

const char *path_from(Arena *arena, const char *folder, const char *path)
{
    const char *from = real_folder(arena, folder);
    const char *to = real_folder(arena, path_folder(arena, path));
    if (!from || !to)
        return path;
    size_t shared = 0;
    for (size_t i = 0; from[i] && from[i] == to[i]; i++)
        if (from[i] == '/')
            shared = i + 1;
    /* No way leads from one drive or server to another. */
    if (SYSTEM_IS_WINDOWS && shared <= strlen("//"))
        return path_join(arena, path_folder(arena, to), path_base(path));
    const char *way = arena_format(arena, "%s%s", to + shared, path_base(path));
    for (const char *at = from + shared; *at; at++)
        if (*at == '/')
            way = arena_format(arena, "../%s", way);
    return way;
}

const char *path_follow(Arena *arena, const char *path)
{
    for (int links = 0; links < MOST_LINKS; links++) {
        const char *target = system_link_target(arena, path);
        if (!target)
            return path;
        path = path_join(arena, path_folder(arena, path), target);
    }
    return NULL;
}

static bool same_node(const char *first, const char *second)
{
    FileFacts one, other;
    return system_facts(first, &one) && system_facts(second, &other) &&
           one.device == other.device && one.node == other.node;
}

static bool same_name(const char *first, const char *second)
{
    return SYSTEM_IS_WINDOWS ? text_equals_in_any_case(first, second) : strcmp(first, second) == 0;
}

bool path_same_file(Arena *arena, const char *first, const char *second)
{
    if (system_exists(first))
        return system_is_a(first, FILE_IS_REGULAR) && same_node(first, second);
    first = path_follow(arena, first);
    second = path_follow(arena, second);
    return first && second && same_name(path_base(first), path_base(second)) &&
           same_node(path_folder(arena, first), path_folder(arena, second));
}

void path_add_folders(Words *folders, Arena *arena, const char *list)
{
    for (;;) {
        size_t length = strcspn(list, SYSTEM_LIST_SEPARATOR);
        size_t quotes = SYSTEM_IS_WINDOWS && length > 2 && *list == '"' && list[length - 1] == '"';
        if (length > 0)
            words_add(folders, arena, arena_text(arena, list + quotes, length - 2 * quotes));
        else if (!SYSTEM_IS_WINDOWS)
            words_add(folders, arena, ".");
        if (!list[length])
            return;
        list += length + 1;
    }
}

const char *path_as_program(Arena *arena, const char *name)
{
    if (!SYSTEM_IS_WINDOWS || same_name(path_extension(name), SYSTEM_PROGRAM_EXTENSION))
        return name;
    return arena_format(arena, "%s" SYSTEM_PROGRAM_EXTENSION, name);
}

const char *path_of_program(Arena *arena, const char *name)
{
    name = path_as_program(arena, name);
    if (path_base(name) != name)
        return system_may_run(name) ? name : NULL;
    const char *list = system_variable("PATH");
    Words folders = {0};
    path_add_folders(&folders, arena, list ? list : SYSTEM_DEFAULT_PATH);
    FOR_EACH (const char, folder, folders) {
        const char *path = path_join(arena, folder, name);
        if (system_may_run(path))
            return path;
    }
    return NULL;
}
