/* From the typed tree to the IR.

   In the IR, a function's body is a BLOCK of statements. Expressions hold no statement, cannot
   fail except inside a call, and may be evaluated in any order. Each copy, move and release is a
   statement of its own, and one that can fail by unwinding is inside an ATTEMPT. */
#ifndef TANGOR_LOWER_LOWER_H
#define TANGOR_LOWER_LOWER_H

#include "lower/pipeline.h"

/* Runs the passes after desugaring, up to and including `last`. They may report errors. */
void lower_program(Program *program, Pass last);

#endif
