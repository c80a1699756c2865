/* The format of a value in a string, as in "${x:>8.2}". */
#ifndef TANGOR_CHECK_OPERATIONS_FORMATS_H
#define TANGOR_CHECK_OPERATIONS_FORMATS_H

#include "check/context.h"

/* The value as a string, if the format suits its type. `ast` is the FORMAT. */
Node *format_value(Context *context, Node *value, const Ast *ast);

#endif
