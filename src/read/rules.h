/* The choices that a file makes about what its tree means. All zero is what Tangor does. */
#ifndef TANGOR_READ_RULES_H
#define TANGOR_READ_RULES_H

#include <stdbool.h>

/* Code that a reader makes up, or that means something else, would draw wrong warnings. */
typedef enum { WARNS_OF_ALL, WARNS_OF_LOCALS_AND_JUMPS, WARNS_OF_NOTHING } WarningScope;

typedef struct {
    WarningScope warns;
    /* A value of the wrong type is coerced where it can be; src/check/coerce.c says how. */
    bool coerces;
    /* Only numbers have an order, only strings are joined, and strings are not indexed. */
    bool has_few_operators;
    /* A variable that starts as `null` or `[]` gets the rest of its type from an assignment. */
    bool learns_types;
    /* A nested function reads and changes the variables around it, and not copies of them. */
    bool shares_variables;
    /* Reaching the end of a function that has a result is an error only at run time. */
    bool may_fall_off;
    bool returns_from_top_level;
    /* Strings are shown without quotes at any depth, and fields as `name := value`. */
    bool shows_bare;
    /* A library exports each top-level function whose types are known and can cross to C. */
    bool implies_exports;
    /* It only describes functions, so a run-time error in one is reported at the call. */
    bool is_made_up;
    /* If set, the only names of the library that the file sees. NULL ends the list. */
    const char *const *library_names;
} FileRules;

#endif
