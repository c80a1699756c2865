/* Chooses, or derives, the function that shows a value of each type. */
#ifndef TANGOR_CHECK_OPERATIONS_SHOW_H
#define TANGOR_CHECK_OPERATIONS_SHOW_H

#include "check/context.h"

/* `out` is () for the output, or a pointer to a string. A nested string is shown in quotes. */
Node *show_value(Context *context, Node *out, Node *value, bool is_nested);
/* Likewise, in the manner of `FileRules.shows_bare`. */
Node *show_bare(Context *context, Node *out, Node *value);
/* The value's text, if a script's `$` may have a part in it; else the value. So that function runs
   when the value is evaluated, and never with some of the text already written. */
Node *apply_own_text(Context *context, Node *value);

#endif
