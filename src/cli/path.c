/* File names. */
#include "cli/path.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_LINKS = 40, LONGEST_LINK = 4096 };

const char *path_base(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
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
    const char *slash = strrchr(path, '/');
    if (!slash)
        return ".";
    return slash == path ? "/" : arena_text(arena, path, (size_t)(slash - path));
}

const char *path_join(Arena *arena, const char *folder, const char *name)
{
    return name[0] == '/' ? name : arena_format(arena, "%s/%s", folder, name);
}

/* Absolute, without links, and with a final slash. NULL if there is no such folder. */
static const char *real_folder(Arena *arena, const char *folder)
{
    char *real = realpath(folder, NULL);
    if (!real)
        return NULL;
    const char *kept = arena_format(arena, "%s%s", real, real[1] ? "/" : "");
    free(real);
    return kept;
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
    const char *way = arena_format(arena, "%s%s", to + shared, path_base(path));
    for (const char *at = from + shared; *at; at++)
        if (*at == '/')
            way = arena_format(arena, "../%s", way);
    return way;
}

const char *path_follow(Arena *arena, const char *path)
{
    for (int links = 0; links < MOST_LINKS; links++) {
        char target[LONGEST_LINK];
        ssize_t length = readlink(path, target, sizeof target);
        if (length < 0)
            return path;
        path =
            path_join(arena, path_folder(arena, path), arena_text(arena, target, (size_t)length));
    }
    return NULL;
}

static bool same_node(const char *first, const char *second)
{
    struct stat one;
    struct stat other;
    return stat(first, &one) == 0 && stat(second, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

bool path_same_file(Arena *arena, const char *first, const char *second)
{
    struct stat facts;
    if (stat(first, &facts) == 0)
        return S_ISREG(facts.st_mode) && same_node(first, second);
    first = path_follow(arena, first);
    second = path_follow(arena, second);
    return first && second && strcmp(path_base(first), path_base(second)) == 0 &&
           same_node(path_folder(arena, first), path_folder(arena, second));
}

static bool is_program(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode) && access(path, X_OK) == 0;
}

void path_add_folders(Words *folders, Arena *arena, const char *list)
{
    for (;;) {
        size_t length = strcspn(list, ":");
        words_add(folders, arena, length ? arena_text(arena, list, length) : ".");
        if (!list[length])
            return;
        list += length + 1;
    }
}

const char *path_of_program(Arena *arena, const char *name)
{
    if (strchr(name, '/'))
        return is_program(name) ? name : NULL;
    const char *list = getenv("PATH");
    Words folders = {0};
    path_add_folders(&folders, arena, list ? list : PATH_DEFAULT);
    FOR_EACH (const char, folder, folders) {
        const char *path = path_join(arena, folder, name);
        if (is_program(path))
            return path;
    }
    return NULL;
}
