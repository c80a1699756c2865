/* The call graph. */
#ifndef TANGOR_CHECK_REACH_H
#define TANGOR_CHECK_REACH_H

#include "check/tree.h"

/* Lists in the program what the roots can reach: the functions, callees first and each cycle
   together; the globals; and the cases of each function type. */
void reach_from(Program *program, const FunctionList *roots);
/* Likewise, from the top level and the exports. */
void reach_from_entries(Program *program);
/* Likewise, but leaves the globals as they are: the IR no longer declares those anywhere. */
void reach_calls(Program *program);

/* Where the cycle that starts at `first` in the program's functions ends. */
uint32_t reach_cycle_end(const Program *program, uint32_t first);

#endif
