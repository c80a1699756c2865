/* The whole journey from a source file to C. */
#ifndef TANGOR_WORKSPACE_TRANSLATE_H
#define TANGOR_WORKSPACE_TRANSLATE_H

#include "read/read.h"

typedef enum { GOAL_CHECK, GOAL_C, GOAL_DUMP_CST, GOAL_DUMP_AST, GOAL_DUMP_IR } Goal;

/* Fills `out` with the C or the dump, and `header` too for a library. False means that errors
   were reported to the unit. The stages recurse as deep as the program nests, so call this on a
   stack of TRANSLATE_STACK_BYTES. */
bool translate(Unit *unit, const Language *language, const Source *source, Goal goal, Buffer *out,
               Buffer *header);

#define TRANSLATE_STACK_BYTES ((size_t)512 << 20)

#endif
