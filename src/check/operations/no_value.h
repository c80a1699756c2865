/* The mistake of using what a call gives, when it gives nothing. */
#ifndef TANGOR_CHECK_OPERATIONS_NO_VALUE_H
#define TANGOR_CHECK_OPERATIONS_NO_VALUE_H

#include "check/context.h"

/* For an operand that has been found not to suit. False means that it is no such call. */
bool report_no_value(Context *context, const Node *operand);
/* Says why a call of a function with source gives nothing, and what to do. */
void hint_at_no_value(Unit *unit, Diagnostic *diagnostic, const Node *call);

#endif
