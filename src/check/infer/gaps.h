/* The types of `[]`, `[:]`, `null` and `Tree.Leaf` have a gap. A variable that starts from such a
   value takes the rest of its type from what is stored in it or asked of it, and its function is
   then checked again. */
#ifndef TANGOR_CHECK_INFER_GAPS_H
#define TANGOR_CHECK_INFER_GAPS_H

#include "check/context.h"

bool function_has_gaps(Types *types, const Function *function);
/* What is known of a variable whose first value has a gap. `*may_learn` tells whether a later round
   may know more. */
Type *open_variable_type(Context *context, const Symbol *symbol, Type *first, bool *may_learn);
/* Notes that a value of this type is stored in the place. */
void fill_gaps(Context *context, const Node *place, Type *type);
/* Notes that this type is wanted of the variables that give a value. */
void fill_gaps_in_value(Context *context, const Node *value, Type *wanted);
/* Notes what a function stores through the pointers that a call hands it. */
void fill_gaps_from_callee(Context *context, const Node *call);

#endif
