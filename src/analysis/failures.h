/* Who can fail, and with what. This is about `fail` alone, not about run-time errors. */
#ifndef TANGOR_ANALYSIS_FAILURES_H
#define TANGOR_ANALYSIS_FAILURES_H

#include "base/diag.h"
#include "ir/tree.h"

/* Fills in each function's `failures`. Needs desugared trees, and the call graph. */
void failures_infer(Program *program);
/* Likewise for the typed trees and some others, even in a program with errors. What a generator's
   body fails with goes to the `next` of its frame. */
void failures_infer_typed(Program *program, const FunctionList *others);
/* Adds those that can come out of a tree, unless their types are there. */
void failures_add(Program *program, FailureList *failures, const Node *node);
/* NULL if there is none of this type. */
const Failure *failures_find(const FailureList *failures, const Type *type);
/* The WRAP by which a CATCH of an interface takes this type, or NULL. */
const Node *catch_conversion(const Node *clause, const Type *type);
/* Whether a CATCH takes a failure of this type. */
bool catch_fits(const Node *clause, const Type *type);
/* Adds notes that follow a failure from call to call, down to its `fail`. */
void failure_explain(Program *program, Diagnostic *error, const Function *function,
                     const Failure *failure);

#endif
