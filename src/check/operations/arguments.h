/* Which argument goes to which parameter, where some are named or left to their defaults. */
#ifndef TANGOR_CHECK_OPERATIONS_ARGUMENTS_H
#define TANGOR_CHECK_OPERATIONS_ARGUMENTS_H

#include "check/context.h"

/* Gives the arguments in the order of the parameters, with NULL for each default. False means that
   they do not fit, which is reported if `reports`. */
bool arguments_arrange(Context *context, const AstList *parameters, const Call *call,
                       NodeList *arranged, bool reports);
/* The parameter of each argument, and then those that have none. */
uint32_t *arguments_order(Context *context, const AstList *parameters, const Call *call);
/* For a callee whose parameters have no names. */
bool require_positional(Context *context, const Call *call);
/* The default of a function's parameter. `node` is the call, with the operands before that one. */
Node *default_argument(Context *context, const Definition *function, const Bindings *bindings,
                       const Call *call, const Node *node);
/* The finished call, inside an ORDERED if its operands cannot run from first to last. */
Node *in_written_order(Context *context, const Definition *function, const Call *call, Node *node);

#endif
