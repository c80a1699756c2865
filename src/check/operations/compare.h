/* Equality, order and hashing of each type. Collections are handled in the library's compare.tg,
   and the functions for tuples, classes and enums are built here. */
#ifndef TANGOR_CHECK_OPERATIONS_COMPARE_H
#define TANGOR_CHECK_OPERATIONS_COMPARE_H

#include "check/context.h"

bool require_key_type(Context *context, Type *key, Span span);
/* `walk` is () or the work list of a deep comparison. */
Node *equal_values(Context *context, Node *left, Node *right, Node *walk);
Node *equal_parts(Context *context, Node *left, Node *right, Node *walk);
Node *compare_values(Context *context, Node *left, Node *right);
Node *hash_value(Context *context, Node *value);
/* The part that keeps a type from being compared or ordered, or NULL. */
Type *find_incomparable(Context *context, Type *type, Op op);

#endif
