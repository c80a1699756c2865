/* The call graph. */
#ifndef TANGOR_ANALYSIS_REACH_H
#define TANGOR_ANALYSIS_REACH_H

#include "ir/tree.h"

/* Lists in the program what the roots can reach: the functions, callees first and each cycle
   together, and the globals. */
void reach_from(Program *program, const FunctionList *roots);
/* Likewise, from the top level and the exports. */
void reach_from_entries(Program *program);
/* Likewise, but leaves the globals as they are: the IR no longer declares those anywhere. */
void reach_calls(Program *program);

/* The node, or what is left of it without the branches for cases that are unused. */
Node *reach_live_branch(const Node *node);

/* Tells whether it learnt something new about the function. */
typedef bool Inquiry(Program *program, Function *function, void *data);
/* Inquires about each function after its callees, and goes round a cycle until nothing is new. */
void reach_settle(Program *program, Inquiry *inquiry, void *data);

#endif
