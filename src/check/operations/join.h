/* The one type of several values: the elements of a literal, branches, results or operands. */
#ifndef TANGOR_CHECK_OPERATIONS_JOIN_H
#define TANGOR_CHECK_OPERATIONS_JOIN_H

#include "check/context.h"

/* The type that all the values convert to, or NULL. */
Type *common_type(Context *context, Node *const *values, uint32_t count);
/* Converts the values to their common type, and gives it. */
Type *join_values(Context *context, Node **values, uint32_t count, const char *what);
void report_disagreement(Context *context, const Node *value, Type *earlier, const char *what);

#endif
