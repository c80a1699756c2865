/* From the IR to C text. Nothing here decides what a program means. */
#ifndef TANGOR_EMIT_EMIT_H
#define TANGOR_EMIT_EMIT_H

#include "base/buffer.h"
#include "ir/tree.h"

/* Fills `header` too, for a library, and the unit's `runtime` if the settings name a header for it.
   False means that errors were reported. */
bool emit_program(Program *program, Buffer *out, Buffer *header);

#endif
