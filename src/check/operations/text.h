/* Interpolation, printing, and `+` of strings and collections. */
#ifndef TANGOR_CHECK_OPERATIONS_TEXT_H
#define TANGOR_CHECK_OPERATIONS_TEXT_H

#include "check/context.h"

Node *concatenate(Context *context, Node *left, Node *right, Span mark);
Node *interpolate(Context *context, Node *const *values, uint32_t count, Span span);
Node *print_values(Context *context, Node *const *values, uint32_t count, bool ends_line,
                   Span span);

#endif
