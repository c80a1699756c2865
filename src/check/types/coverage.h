/* Whether the arms of a `match` cover every value. */
#ifndef TANGOR_CHECK_TYPES_COVERAGE_H
#define TANGOR_CHECK_TYPES_COVERAGE_H

#include "ir/tree.h"

/* A value that no pattern matches, as a user would write it; or NULL. */
const char *coverage_find_gap(Arena *arena, Type *type, const NodeList *patterns);

/* The terms of `coverage_includes`, for all the arms of one `match`. */
typedef struct {
    Arena *arena;
    uint64_t work_left;  /* once it is spent, the answer is no */
    bool is_by_one;      /* only a single earlier pattern counts, not several together */
    const Node *culprit; /* set to that one, if there is one */
} Overlap;

/* Whether the earlier patterns are sure to match every value that this one does. */
bool coverage_includes(Overlap *overlap, const NodeList *earlier, const Node *pattern);

#endif
