/* Whether the arms of a `match` cover every value. */
#ifndef TANGOR_CHECK_TYPES_COVERAGE_H
#define TANGOR_CHECK_TYPES_COVERAGE_H

#include "ir/tree.h"

/* A value that no pattern matches, as a user would write it; or NULL. */
const char *coverage_find_gap(Arena *arena, Type *type, const NodeList *patterns);

#endif
