/* Choosing among the functions of one name, and calling the one chosen. */
#ifndef TANGOR_CHECK_OPERATIONS_OVERLOADS_H
#define TANGOR_CHECK_OPERATIONS_OVERLOADS_H

#include "check/context.h"

Node *call_symbol(Context *context, Symbol *first, Call *call);
Node *call_definition(Context *context, Definition *definition, Call *call);
/* The one of a type's methods that a call would choose, or NULL. Nothing is checked, so `*result`
   is NULL unless it is written. */
Definition *find_overload(Context *context, Symbol *first, const Call *call, Type **result);
/* The definition of `$`, `[]` or `[]=` that suits a call best, or NULL. */
Definition *find_operator_for(Context *context, Op op, const Call *call);
/* The user's overload of a built-in operator for these operands, or NULL. */
Definition *find_operator(Context *context, Op op, Node *const *operands, uint32_t count);

#endif
