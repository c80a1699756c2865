#include "base/files.h"

#include "system/files.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

const char *files_read_stream(Arena *arena, FILE *stream, Buffer *out)
{
    char block[16384];
    size_t count = sizeof block;
    while (count == sizeof block && out->length <= SOURCE_LIMIT_BYTES) {
        count = fread(block, 1, sizeof block, stream);
        buffer_add(out, block, count);
    }
    return ferror(stream) ? system_describe_error(arena, errno) : NULL;
}

static FileStatus disk_status(const FileProvider *self, Arena *arena, const char *path)
{
    (void)self;
    FileFacts facts;
    if (!system_facts(path, &facts))
        return (FileStatus){0};
    const char *real = system_real_path(arena, path);
    return (FileStatus){.identity = real ? real : arena_format(arena, "%s", path),
                        .link = system_link_target(arena, path),
                        .is_regular = facts.kind == FILE_IS_REGULAR};
}

static const char *disk_read(const FileProvider *self, Arena *arena, const char *path, Buffer *out)
{
    (void)self;
    FILE *stream = system_open_stream(path);
    if (!stream)
        return system_describe_error(arena, errno);
    const char *problem = files_read_stream(arena, stream, out);
    fclose(stream);
    return problem;
}

static int compare_entries(const void *a, const void *b)
{
    return strcmp((*(FolderEntry *const *)a)->name, (*(FolderEntry *const *)b)->name);
}

static const char *disk_list(const FileProvider *self, Arena *arena, const char *path,
                             FolderEntries *entries)
{
    (void)self;
    FolderNames names = {0};
    if (!system_list(arena, path, &names))
        return system_describe_error(arena, errno);
    FOR_EACH (const char, name, names) {
        FileFacts facts;
        bool is_there = system_link_facts(arena_format(arena, "%s/%s", path, name), &facts);
        FolderEntry *entry = ARENA_NEW(arena, FolderEntry);
        *entry = (FolderEntry){name, is_there && facts.kind == FILE_IS_FOLDER};
        LIST_PUSH(arena, *entries, entry);
    }
    if (entries->count > 1)
        qsort((void *)entries->items, entries->count, sizeof *entries->items, compare_entries);
    return NULL;
}

const FileProvider disk_files = {disk_status, disk_read, disk_list};

static FileStatus absent_status(const FileProvider *self, Arena *arena, const char *path)
{
    (void)self, (void)arena, (void)path;
    return (FileStatus){0};
}

static const char *absent_read(const FileProvider *self, Arena *arena, const char *path,
                               Buffer *out)
{
    (void)self, (void)path, (void)out;
    return system_describe_error(arena, ENOENT);
}

static const char *absent_list(const FileProvider *self, Arena *arena, const char *path,
                               FolderEntries *entries)
{
    (void)entries;
    return absent_read(self, arena, path, NULL);
}

const FileProvider no_files = {absent_status, absent_read, absent_list};

char *files_normalise_path(char *path)
{
    char *out = system_use_slashes(path) + system_root_length(path);
    char *kept = out; /* the end of the leading `../` parts, which nothing can cancel */
    for (const char *part = out; *part;) {
        size_t length = strcspn(part, "/");
        size_t step = length + (part[length] == '/');
        bool is_parent = length == 2 && part[0] == '.' && part[1] == '.';
        if (is_parent && out > kept) {
            for (out--; out > kept && out[-1] != '/';)
                out--;
        } else if (length > 1 || (length == 1 && part[0] != '.')) {
            memmove(out, part, step);
            out += step;
            kept = is_parent ? out : kept;
        }
        part += step;
    }
    *out = '\0';
    return path;
}
