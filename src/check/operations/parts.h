/* The parts of values, and which of them can change. */
#ifndef TANGOR_CHECK_OPERATIONS_PARTS_H
#define TANGOR_CHECK_OPERATIONS_PARTS_H

#include "check/context.h"

Node *look_through(Context *context, Node *value);
/* All of a fixed array, as a growable one. */
Node *whole_slice(Context *context, Node *fixed);
Node *select_field(Context *context, Node *value, const Name *name, Span span);
/* Why a place cannot be changed, or NULL. */
const char *why_immutable(Program *program, Node *place, const char **hint);
/* Offers to declare the constant that holds the place with `var`. */
void fix_constant(Unit *unit, Diagnostic *error, const Node *place);
bool require_mutable(Context *context, Node *place, const char *verb);
/* A NULL `end` is the length. */
Node *slice_of(Context *context, Node *whole, Node *start, Node *end);
/* Offers to make the constant whose name is there a variable. */
void fix_declaration(Unit *unit, Diagnostic *error, Position name);

#endif
