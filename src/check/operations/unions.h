/* A variable that is given values of several types, in a file that learns types. Its type is an
   enum without a definition, which has a case for each. A value comes out of it by coercion, and
   one that does not suit is a run-time error. */
#ifndef TANGOR_CHECK_OPERATIONS_UNIONS_H
#define TANGOR_CHECK_OPERATIONS_UNIONS_H

#include "check/context.h"

bool type_is_union(const Type *type);
/* The type that holds a value of either. */
Type *union_of(Context *context, Type *first, Type *second);
bool union_holds(const Type *whole, const Type *type);
/* Either type must be a union. */
bool can_coerce_union(Context *context, const Type *from, const Type *to);
Node *coerce_union(Context *context, Node *value, Type *to);
Node *show_union(Context *context, Node *out, Node *value);

#endif
