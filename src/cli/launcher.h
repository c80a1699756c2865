/* Commands in which a launcher, such as ccache, env or nice, stands before the C compiler. */
#ifndef TANGOR_CLI_LAUNCHER_H
#define TANGOR_CLI_LAUNCHER_H

#include "cli/words.h"

/* Whether the word is NAME=VALUE, as env takes it. */
bool launcher_is_assignment(const char *word);
/* The position of the compiler's own name: 3 in `nice -n 5 gcc -g`. `is_known` says whether a
   program's base name is that of a known compiler. */
uint32_t launcher_find_compiler(Arena *arena, const Words *words,
                                bool (*is_known)(Arena *, const char *));

#endif
