/* Operations that can be done at translation time. */
#ifndef TANGOR_ANALYSIS_CONSTANTS_H
#define TANGOR_ANALYSIS_CONSTANTS_H

#include "ir/tree.h"

/* Whether an OPERATOR is a run-time error when its last operand has this value. */
bool constant_fails(const Node *node, Number last);
/* The value of a CONVERT, or of an OPERATOR that does not fail, for its first and last operand. */
Number constant_apply(const Node *node, Number first, Number last);
/* Two constant strings as one. NULL leaves the join to run time, since it would be too long. */
Node *constant_join(Program *program, const Node *left, const Node *right);
/* Gives a constant in place of a node whose operands are constants, or else the node. */
Node *constant_fold(Program *program, Node *node);
/* Likewise for a whole tree, from its leaves up. */
Node *constant_fold_tree(Program *program, Node *node);

#endif
