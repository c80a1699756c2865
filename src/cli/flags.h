/* Sorts a C compiler's flags by the stage that they are for. */
#ifndef TANGOR_CLI_FLAGS_H
#define TANGOR_CLI_FLAGS_H

#include "cli/words.h"

enum {
    FLAG_READS = 1 << 0, /* it may bear on what a header means, as any that is unknown may */
    FLAG_LINKS = 1 << 1,
    FLAG_INPUT = 1 << 2, /* a file or a library */
    FLAG_OTHER = 1 << 3  /* a warning, or one that asks for another output */
};

/* Adds the flags of those kinds to `out`, each with its value. */
void flags_select(Words *out, Arena *arena, const Words *flags, unsigned kinds);
/* Adds the values of an option, whether they are joined to it or follow it. */
void flags_add_values(Words *out, Arena *arena, const Words *flags, const char *option);

#endif
