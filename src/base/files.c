#include "base/files.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LONGEST_LINK = 4096 };

/* Unlike strerror, this is safe on any thread. */
static const char *describe_error(Arena *arena, int number)
{
    char text[256];
    if (strerror_r(number, text, sizeof text) != 0)
        return arena_format(arena, "error %d", number);
    return arena_text(arena, text, strlen(text));
}

const char *files_read_stream(Arena *arena, FILE *stream, Buffer *out)
{
    char block[16384];
    size_t count = sizeof block;
    while (count == sizeof block && out->length <= SOURCE_LIMIT_BYTES) {
        count = fread(block, 1, sizeof block, stream);
        buffer_add(out, block, count);
    }
    return ferror(stream) ? describe_error(arena, errno) : NULL;
}

static FileStatus disk_status(const FileProvider *self, Arena *arena, const char *path)
{
    (void)self;
    struct stat found;
    if (stat(path, &found) != 0)
        return (FileStatus){0};
    char *real = realpath(path, NULL);
    FileStatus status = {.identity = arena_format(arena, "%s", real ? real : path),
                         .is_regular = S_ISREG(found.st_mode)};
    free(real);
    char target[LONGEST_LINK];
    ssize_t length = readlink(path, target, sizeof target);
    if (length > 0)
        status.link = arena_text(arena, target, (size_t)length);
    return status;
}

static const char *disk_read(const FileProvider *self, Arena *arena, const char *path, Buffer *out)
{
    (void)self;
    FILE *stream = fopen(path, "rb");
    if (!stream)
        return describe_error(arena, errno);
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
    DIR *stream = opendir(path);
    if (!stream)
        return describe_error(arena, errno);
    for (const struct dirent *found; (found = readdir(stream));) {
        if (strcmp(found->d_name, ".") == 0 || strcmp(found->d_name, "..") == 0)
            continue;
        const char *whole = arena_format(arena, "%s/%s", path, found->d_name);
        struct stat facts;
        FolderEntry *entry = ARENA_NEW(arena, FolderEntry);
        *entry = (FolderEntry){whole + strlen(path) + 1,
                               lstat(whole, &facts) == 0 && S_ISDIR(facts.st_mode)};
        LIST_PUSH(arena, *entries, entry);
    }
    closedir(stream);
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
    return describe_error(arena, ENOENT);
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
    char *out = path + (*path == '/');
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
