/* The types of operators. */
#ifndef TANGOR_CHECK_OPERATIONS_OPERATORS_H
#define TANGOR_CHECK_OPERATIONS_OPERATORS_H

#include "check/context.h"

Node *apply_binary(Context *context, Op op, Node *left, Node *right, Span mark);
Node *apply_unary(Context *context, Op op, Node *operand, Span mark);
/* Brings two numbers to one type. False means that there is none. */
bool balance_numbers(Context *context, Node **left, Node **right);
/* Whether the written type of some parameter involves a class or an enum. An overload that names
   none is open: it applies where the operator has no built-in meaning. */
bool overload_names_own_type(Context *context, const Definition *overload);
bool has_built_in_meaning(Context *context, Op op, Node *const *operands, uint32_t count);

#endif
