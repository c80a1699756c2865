/* A function without written types may be given `[]`, `[:]` or `null`, whose types have a gap. A
   variable that starts from such a value takes the rest of its type from what is stored in it, and
   the function is then checked again. */
#ifndef TANGOR_CHECK_INFER_GAPS_H
#define TANGOR_CHECK_INFER_GAPS_H

#include "check/context.h"

bool function_has_gaps(Types *types, const Function *function);
/* The type of a variable of `function` whose first value has this one. */
Type *gaps_filled(Context *context, const Function *function, Span declaration, Type *type);
/* Notes that a value of this type is stored in the place. */
void fill_gaps(Context *context, const Node *place, Type *type);
/* Notes what a function stores through the pointers that a call hands it. */
void fill_gaps_from_callee(Context *context, const Node *call);

#endif
