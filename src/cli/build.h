/* Runs the C compiler, in a scratch folder that never outlives the call. */
#ifndef TANGOR_CLI_BUILD_H
#define TANGOR_CLI_BUILD_H

#include "base/buffer.h"
#include "cli/compiler.h"

/* Fills `program` with what the compiler made, and returns a descriptor for the same bytes, in a
   file that no longer has a name. -1 means that the trouble was reported. */
int build_program(const Compiler *compiler, const Buffer *text, Buffer *program);

#endif
