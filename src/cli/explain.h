/* `tangor explain`: what the manual says of an error or a warning. */
#ifndef TANGOR_CLI_EXPLAIN_H
#define TANGOR_CLI_EXPLAIN_H

#include "cli/words.h"

#include <stdbool.h>

/* Prints the entry of each code, or with none a list of all. False means that one is unknown, and
   that this was reported. */
bool explain_codes(const Words *names, Arena *arena);

#endif
