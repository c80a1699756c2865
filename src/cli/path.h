/* File names. */
#ifndef TANGOR_CLI_PATH_H
#define TANGOR_CLI_PATH_H

#include "cli/words.h"

const char *path_base(const char *path);
/* From the base name's last dot, or the empty string at the path's end. */
const char *path_extension(const char *path);
/* The base name without its extension. */
const char *path_stem(Arena *arena, const char *path);
/* "." for a bare name. */
const char *path_folder(Arena *arena, const char *path);
/* An absolute `name` stays as it is. */
const char *path_join(Arena *arena, const char *folder, const char *name);
/* The relative path that leads from `folder` to `path`. If a folder is missing, `path` itself. */
const char *path_from(Arena *arena, const char *folder, const char *path);

/* Follows symbolic links to a name that is none, though it need not exist. NULL means a loop. */
const char *path_follow(Arena *arena, const char *path);
/* Whether both lead to one regular file, or would once it is made. */
bool path_same_file(Arena *arena, const char *first, const char *second);
/* Adds the folders of a list such as PATH, in which an empty one is the current one. On Windows it
   is none, and a folder may stand in quotes. */
void path_add_folders(Words *folders, Arena *arena, const char *list);
/* The name of the file that holds a program of this name, which on Windows ends in ".exe". */
const char *path_as_program(Arena *arena, const char *name);
/* Searches PATH as a shell would. NULL means that there is no such program. */
const char *path_of_program(Arena *arena, const char *name);

#endif
