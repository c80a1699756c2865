/* Open types: function types and interfaces. Each is an enum with a case for every type that the
   program converts to it, and case 0 for none. The cases are known only once all else is checked,
   so a function that chooses among them is built again whenever there are more. */
#ifndef TANGOR_CHECK_INFER_DISPATCH_H
#define TANGOR_CHECK_INFER_DISPATCH_H

#include "check/context.h"

/* What a built function does for one case, given the value that the case holds. */
typedef Node *ArmBuilder(Context *context, Node *held, uint32_t index);

/* For the body of a built function: chooses an arm by the case of `subject`, a simple place. */
Node *dispatch(Context *context, const Node *subject, ArmBuilder *arm, Node *unset);
/* Numbers the cases that the checked functions use, and completes all that chooses among them. */
void dispatch_close(Checker *checker, FunctionList *checked);

#endif
