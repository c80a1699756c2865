/* The statements of a function that have to do with each of its variables. */
#ifndef TANGOR_ANALYSIS_LIFETIMES_H
#define TANGOR_ANALYSIS_LIFETIMES_H

#include "ir/tree.h"

/* A zeroed one is ready, and learns of each function when it is first asked. */
typedef struct {
    Table functions, variables;
} Lifetimes;

/* A block of the statements from the variable's LET to its last mention. It is the whole body for
   a variable that the function uses outside any such stretch, as it does a parameter. */
const Node *lifetime_of(Arena *arena, Lifetimes *lifetimes, const Function *function,
                        const Variable *variable);

#endif
