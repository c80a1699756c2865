/* What the library declares about a function, in the last lines of the comment above it. Each
   starts with `@`; runtime/README.md lists them. */
#ifndef TANGOR_CHECK_INFER_ATTRIBUTES_H
#define TANGOR_CHECK_INFER_ATTRIBUTES_H

#include "check/context.h"

void read_attributes(Unit *unit, Function *function);

#endif
