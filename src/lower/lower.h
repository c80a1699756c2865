/* From the typed tree to the IR.

   In the IR, a function's body is a BLOCK of statements. Expressions hold no statement, cannot
   fail except inside a call, and may be evaluated in any order. Each copy, move and release is a
   statement of its own, and one that can fail by unwinding is inside an ATTEMPT. */
#ifndef TANGOR_LOWER_LOWER_H
#define TANGOR_LOWER_LOWER_H

#include "lower/pipeline.h"

/* The stack that a host is taken to use between an extern and its call back. */
enum { HOST_FRAME = 512 };

/* Runs the passes after desugaring, up to and including `last`. They may report errors. */
void lower_until(Program *program, Pass last);
/* False means that errors were reported. */
bool lower_program(Program *program);
void lower_dump(Buffer *out, Program *program);

/* A number, bool, pointer or plain enum: what C passes and returns by value. */
bool type_is_scalar(const Type *type);
/* An optional that is a pointer to its value. */
bool type_is_boxed(const Type *type);

#endif
