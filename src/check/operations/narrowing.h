/* An optional that the script tests converts to its value, where it would otherwise be an error.
   The checker opens any part of a variable that is compared with null. Whether the test still
   holds there depends on what calls change, so rules/presence.c settles that afterwards. */
#ifndef TANGOR_CHECK_OPERATIONS_NARROWING_H
#define TANGOR_CHECK_OPERATIONS_NARROWING_H

#include "check/context.h"

/* Whether this is a tested optional, or a choice among those and plain values. */
bool can_narrow(const Node *value);
/* The value of such an optional. Anything else comes back as it is. */
Node *narrow(Context *context, Node *value);

typedef Node *Operation(Context *context, NodeList operands, const void *data);
/* Narrows as few operands as let the operation succeed. False means that none would do. */
bool narrow_operands(Context *context, Operation *operation, NodeList operands, const void *data);

#endif
