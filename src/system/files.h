/* Files and folders. Names are UTF-8, and contents are bytes. On false, -1 or NULL, errno says
   why. */
#ifndef TANGOR_SYSTEM_FILES_H
#define TANGOR_SYSTEM_FILES_H

#include "base/arena.h"
#include "system/names.h"

#include <stdbool.h>
#include <stdio.h>
#include <time.h>

/* Unlike strerror, this is safe on any thread. */
const char *system_describe_error(Arena *arena, int number);

/* Facts */

typedef enum { FILE_IS_REGULAR, FILE_IS_FOLDER, FILE_IS_PIPE, FILE_IS_OTHER } FileKind;

typedef struct {
    FileKind kind;
    unsigned mode; /* POSIX's nine bits. Windows has only the owner's, and keeps only writing. */
    bool is_ours, is_superusers;
    uint64_t device, node; /* which together tell one file from any other */
    int64_t size;
    struct timespec modified, changed; /* its contents, and anything about it */
} FileFacts;

bool system_facts(const char *path, FileFacts *facts);
/* Of a link itself, which is FILE_IS_OTHER. */
bool system_link_facts(const char *path, FileFacts *facts);
bool system_open_facts(int file, FileFacts *facts);
/* By the clock that stamps files. */
struct timespec system_now(void);

static inline bool system_is_a(const char *path, FileKind kind)
{
    FileFacts facts;
    return system_facts(path, &facts) && facts.kind == kind;
}

bool system_exists(const char *path);
bool system_may_write(const char *path);
bool system_may_run(const char *path);
/* Absolute, without links, and with `/` between its parts. */
const char *system_real_path(Arena *arena, const char *path);
/* NULL for what is no symbolic link. */
const char *system_link_target(Arena *arena, const char *path);
/* Whether the name, taken as a pattern, may match a file other than itself. */
bool system_matches_another(const char *name);

/* Folders */

typedef LIST(const char *) FolderNames;

/* Adds what it holds, in no order, without `.` and `..`. */
bool system_list(Arena *arena, const char *folder, FolderNames *names);
bool system_make_folder(const char *path, unsigned mode);
/* Replaces the six X at the end of `path` to get a fresh name. The folder is private. */
bool system_make_fresh_folder(char *path);
/* Replaces a file that has the new name, in one step. */
bool system_rename(const char *from, const char *to);
bool system_remove_file(const char *path);
/* Removes what it can, and follows no link. */
void system_remove_tree(const char *path);
bool system_set_mode(const char *path, unsigned mode);
/* What the user's settings leave of `mode` for a new file. */
unsigned system_default_mode(unsigned mode);
/* Makes now the time of its last modification. */
void system_touch(const char *path);

/* Open files, which no other program inherits */

enum { SYSTEM_INPUT, SYSTEM_OUTPUT, SYSTEM_ERRORS };

typedef enum {
    OPEN_READ,
    OPEN_READ_ENTRY, /* refuses a link, and does not wait for a pipe */
    OPEN_APPEND,     /* to what exists */
    OPEN_NEW,        /* private, and refused if it exists */
    OPEN_REPLACE,    /* private if it is new */
    OPEN_SHARED      /* to write under a lock: made if need be, not emptied, and no link */
} OpenMode;

int system_open(const char *path, OpenMode mode);
FILE *system_open_stream(const char *path);
/* Like `system_make_fresh_folder`. The file is open for writing. */
int system_open_fresh(char *path, unsigned mode);
/* 0 at the end. */
ptrdiff_t system_read(int file, void *bytes, size_t size);
/* May write fewer, and none after an interrupt or a wait for room. */
ptrdiff_t system_write(int file, const void *bytes, size_t size);
/* Whether a read would not wait. With `waits`, this waits until then. */
bool system_has_input(int file, bool waits);
/* Waits for the file's lock, where files have one, and empties it. Closing lets go. */
bool system_lock_and_empty(int file);
bool system_close(int file);
bool system_is_terminal(int file);

#endif
