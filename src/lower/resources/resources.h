/* Resources, and the values that hold one, are never copied. This pass reads each use of one as a
   loan or a move, and reports the uses that can be neither.
     before:  var b = a; for r in xs { look(r) }; keep(b)
     after:   var b = take(a); for i in 0..len(xs) { look(xs[i]) }; keep(take(b)) */
#ifndef TANGOR_LOWER_RESOURCES_RESOURCES_H
#define TANGOR_LOWER_RESOURCES_RESOURCES_H

#include "ir/tree.h"

/* Needs the desugared trees of all that was checked. */
void lower_resources(Program *program);
/* Once every type has all its parts: gives each resource the flag that tells it from zeroes. */
void resources_complete(Program *program);

#endif
