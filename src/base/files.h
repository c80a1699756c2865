/* Where a translation's files come from: the disk, an editor's buffers, or nowhere. */
#ifndef TANGOR_BASE_FILES_H
#define TANGOR_BASE_FILES_H

#include "base/buffer.h"

#include <stdbool.h>
#include <stdio.h>

typedef struct {
    const char *identity; /* the same for every path to one file; NULL if nothing is there */
    const char *link;     /* what a symbolic link holds, or NULL */
    bool is_regular;      /* not a folder, a pipe or a device */
} FileStatus;

typedef struct {
    const char *name;
    bool is_folder; /* and no link to one */
} FolderEntry;

/* In the order of their names, without `.` and `..`. */
typedef LIST(FolderEntry *) FolderEntries;

/* A provider with state of its own is a struct that starts with this one. Any text that it makes
   goes in the arena. */
typedef struct FileProvider FileProvider;
struct FileProvider {
    FileStatus (*status)(const FileProvider *self, Arena *arena, const char *path);
    /* Adds the file's bytes to `out`. Gives NULL, or why it cannot. */
    const char *(*read)(const FileProvider *self, Arena *arena, const char *path, Buffer *out);
    /* Adds what a folder holds. Gives NULL, or why it cannot. */
    const char *(*list)(const FileProvider *self, Arena *arena, const char *path,
                        FolderEntries *entries);
};

extern const FileProvider disk_files;
extern const FileProvider no_files;

enum { SOURCE_LIMIT_MB = 64 };
#define SOURCE_LIMIT_BYTES ((size_t)SOURCE_LIMIT_MB << 20)

/* Like a provider's `read`. It stops just past the limit, since a stream may have no end. */
const char *files_read_stream(Arena *arena, FILE *stream, Buffer *out);

/* Drops each `.` and each `folder/..` from a path, in place. */
char *files_normalise_path(char *path);

#endif
