/* The conversions of a file that coerces: anything to a string, an integer to a bool or to any
   number, a bool to an integer, and arrays element by element. */
#ifndef TANGOR_CHECK_OPERATIONS_COERCE_H
#define TANGOR_CHECK_OPERATIONS_COERCE_H

#include "check/context.h"

/* Whether a class of the library names the other type as the one that it stands in for. */
bool stands_in_for(Context *context, const Type *from, const Type *to);
bool can_coerce(Context *context, const Type *from, const Type *to);
Node *coerce(Context *context, Node *value, Type *to);
/* The first value's type, or a later real's in place of an integer, if all can be coerced to it. */
Type *coerced_type(Context *context, Node *const *values, uint32_t count);
/* Any number as an int or a double. */
Node *coerce_result(Context *context, Node *result);
/* A bool counts in arithmetic, and `+` joins an AST_UNTYPED operand to a string. */
void coerce_operands(Context *context, const Ast *ast, Node **left, Node **right);

#endif
