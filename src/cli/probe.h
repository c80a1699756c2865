/* Asks the C compiler or pkg-config something, in a scratch folder that never outlives the call. */
#ifndef TANGOR_CLI_PROBE_H
#define TANGOR_CLI_PROBE_H

#include "base/headers.h"
#include "cli/compiler.h"

/* Adds the command's output to `out`. A command that says no is missing what it was asked about. */
HeaderProblem probe_command(Arena *arena, const Words *command, Buffer *out);
/* Adds what `cc -E -dD` makes of the text. Only a complaint about the text itself means that
   something is missing. */
HeaderProblem probe_preprocess(const Compiler *compiler, const char *text, Buffer *out);
/* Whether a program that does nothing links. */
bool probe_links(const Compiler *compiler);

#endif
