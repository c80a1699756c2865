/* Whole files. On false or NULL, errno says why, and nothing has been reported. */
#ifndef TANGOR_CLI_FILE_H
#define TANGOR_CLI_FILE_H

#include "base/buffer.h"
#include "system/files.h"

#include <stdbool.h>

bool file_read(int descriptor, Buffer *contents);
/* Only a regular file is read, so that a pipe keeps what it holds. */
bool file_read_path(const char *path, Buffer *contents);
/* Likewise for what a program has printed, whose lines then end alike on every host. */
bool file_read_printed(const char *path, Buffer *contents);
/* Gives up when an interrupt is pending. */
bool file_write(int descriptor, const Buffer *contents);
/* Opens `path` for writing, then writes and closes it. */
bool file_write_path(const char *path, OpenMode mode, const Buffer *contents);

/* Writes a file with a fresh name beside `target`, ready to be renamed over it. Hold interrupts
   until it is renamed or removed. */
const char *file_draft(Arena *arena, const char *target, const Buffer *contents, unsigned mode);

const char *file_scratch_home(void);
/* Makes a private folder there. Hold interrupts until it is removed. */
const char *file_make_scratch(Arena *arena);

#endif
