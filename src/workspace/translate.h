/* The whole journey from a source file to C. */
#ifndef TANGOR_WORKSPACE_TRANSLATE_H
#define TANGOR_WORKSPACE_TRANSLATE_H

#include "ir/tree.h"
#include "read/read.h"

/* What reading and checking make of a program, whatever its errors. */
typedef struct {
    ModuleList modules;
    ModuleList library; /* what needs no import */
    Program *program;   /* NULL if the files could not be read at all */
} Analysis;

/* It needs as deep a stack as `translate`. */
Analysis analyse(Unit *unit, const Language *language, const Source *source);

typedef enum { GOAL_CHECK, GOAL_C, GOAL_DUMP_CST, GOAL_DUMP_AST, GOAL_DUMP_IR } Goal;

/* Fills `out` with the C or the dump, and `header` too for a library. False means that errors
   were reported to the unit. The stages recurse as deep as the program nests, so call this on a
   stack of TRANSLATE_STACK_BYTES. */
bool translate(Unit *unit, const Language *language, const Source *source, Goal goal, Buffer *out,
               Buffer *header);

#define TRANSLATE_STACK_BYTES ((size_t)512 << 20)

#endif
