/* `fail`. */
#ifndef TANGOR_CHECK_OPERATIONS_RAISES_H
#define TANGOR_CHECK_OPERATIONS_RAISES_H

#include "check/context.h"

/* A value of an interface fails with what it holds, so that a clause can name either type. */
Node *raise_value(Context *context, Node *value, Span span);

#endif
