/* Which variables a function needs again after it has paused. */
#ifndef TANGOR_ANALYSIS_SUSPENSION_H
#define TANGOR_ANALYSIS_SUSPENSION_H

#include "ir/build.h"

/* Sets `spans_pause` of each variable that may be used after a SUSPEND in its scope, and lists
   them. The body is desugared, and its only backward jumps are those of its loops. */
VariableList suspension_survivors(Program *program, const Node *body);

#endif
