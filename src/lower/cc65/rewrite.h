/* Rewrites the statements of a function from their leaves up. A rule may put statements before the
   one that it is in: from the pass `order` on, the operands of a node may run in any order. */
#ifndef TANGOR_LOWER_CC65_REWRITE_H
#define TANGOR_LOWER_CC65_REWRITE_H

#include "lower/passes.h"

typedef struct Rewriter Rewriter;
/* Gives what is to stand in the place of a statement or an expression. */
typedef Node *Rule(Rewriter *rewriter, Node *node);

struct Rewriter {
    Program *program;
    Function *function;
    Rule *rule;
    const Node *statement; /* the innermost around the node */
    NodeList before;
};

void rewrite_function(Program *program, Function *function, Rule *rule);
void rewrite_add(Rewriter *rewriter, Node *statement);
/* Declares a temporary before the statement, and gives it. */
Node *rewrite_declare(Rewriter *rewriter, Type *type, Span span);
/* Likewise, and computes the value into it. */
Node *rewrite_spill(Rewriter *rewriter, Node *value);

/* A SET, or for a call an INIT. */
Node *store_of(Program *program, const Node *place, Node *value);
/* An IF of at most one statement on each side. */
Node *branch_of(Program *program, Node *condition, Node *then, Node *otherwise);
Node *converted(Program *program, Node *value, NumberType type);
bool is_byte(const Node *value);

/* copies.c: reads a variable in place of a temporary that only holds a copy of it. */
void forward_copies(Program *program, Function *function);
/* rows.c: what a call with ROLE_ROW gives. `row` is read twice. */
Node *row_address(Program *program, const Node *call, const Node *row);
/* An INDEX of a row of bytes as one of the whole array, to which it is converted; or else as it is.
 */
Node *flat_element(Rewriter *rewriter, Node *element);

#endif
