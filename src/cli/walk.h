/* Finds the scripts in a folder. */
#ifndef TANGOR_CLI_WALK_H
#define TANGOR_CLI_WALK_H

#include "cli/words.h"

bool walk_is_folder(const char *path);
/* Adds the `.tg` files at any depth, in the order of their names. It passes over names that start
   with a dot, and links to folders. False means that the trouble was reported. */
bool walk_scripts(Words *scripts, Arena *arena, const char *folder);

enum { WALK_ALL_LANGUAGES = 1 << 0, WALK_SHALLOW = 1 << 1 };

/* Likewise, but as the flags say. */
bool walk_sources(Words *scripts, Arena *arena, const char *folder, unsigned flags);

#endif
