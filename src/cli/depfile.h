/* Dependency files, as Make and Ninja read them. */
#ifndef TANGOR_CLI_DEPFILE_H
#define TANGOR_CLI_DEPFILE_H

#include "base/buffer.h"
#include "cli/words.h"

/* False means that a name cannot be written so that both read it as one. */
bool depfile_write(Buffer *out, const char *target, const Words *sources);

#endif
