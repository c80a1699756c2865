/* `tangor completions`: scripts for shells, made from the tables of commands and options. */
#ifndef TANGOR_CLI_COMPLETIONS_H
#define TANGOR_CLI_COMPLETIONS_H

#include "base/arena.h"

#include <stdbool.h>

/* False means that the shell is unknown, which was reported. */
bool completions_print(Arena *arena, const char *shell);

#endif
