/* Implicit conversions. A literal, or a block or `if` that ends in one, is retyped in place. */
#ifndef TANGOR_CHECK_OPERATIONS_CONVERT_H
#define TANGOR_CHECK_OPERATIONS_CONVERT_H

#include "check/context.h"

bool can_convert(Context *context, Node *value, Type *type);
/* `what` names the place that the value goes to, for the error. */
Node *convert(Context *context, Node *value, Type *type, const char *what);
Node *convert_number(Context *context, Node *value, Type *type);
/* An int, or else an integer of a type that has more values, which stays as it is. */
Node *convert_index(Context *context, Node *value, const char *what);
/* Any integer as the nearest int. */
Node *convert_position(Context *context, Node *value, const char *what);
void hint_at_conversion(Context *context, Diagnostic *error, Type *from, Type *to);
/* For a byte or an 'a' that stands where text is wanted. False means that it is neither. */
bool hint_at_character(Context *context, Diagnostic *error, const Node *value);
/* For a lambda that a `_` made, where a plain value is wanted. False means that it is none. */
bool hint_at_placeholder(Context *context, Diagnostic *error, const Type *type);
/* Sets the type of a block or `if` from its last values. */
void inherit_flexibility(Node *node);
/* What gives a block its value, looking through any blocks inside. */
const Node *last_value(const Node *node);
/* `null`, `[]` or `[:]`, which takes any type of its kind. */
bool is_empty_value(const Node *value);
bool literal_fits(const Node *literal, const Type *type);

#endif
