/* Whether the arms of a `match` cover every value. */
#ifndef TANGOR_CHECK_COVERAGE_H
#define TANGOR_CHECK_COVERAGE_H

#include "ir/tree.h"

typedef enum {
    PATTERN_ANY,
    PATTERN_CASE,  /* of an enum, an optional or a bool; a tuple is its own case 0 */
    PATTERN_RANGE, /* of integers */
    PATTERN_OTHER  /* one of too many values to cover */
} PatternKind;

typedef struct Pattern Pattern;
typedef LIST(const Pattern *) PatternList;

struct Pattern {
    PatternKind kind;
    uint32_t index;
    PatternList parts;
    uint64_t low, high; /* both included, counted from the type's least value */
};

/* Counts an integer from its type's least value. */
uint64_t coverage_offset(const Type *type, uint64_t bits);

/* A value that no pattern matches, as a user would write it; or NULL. */
const char *coverage_find_gap(Program *program, Type *type, const PatternList *patterns);

#endif
