/* What can fail, and what a failure does. It either ends the process where it happens, or unwinds:
   control takes a failing edge, and each function on the way drops what it owns. */
#ifndef TANGOR_IR_FAILURE_H
#define TANGOR_IR_FAILURE_H

#include "ir/tree.h"

/* Whether code with these EFFECT_ flags may fail by unwinding. */
bool can_unwind(const Program *program, unsigned effects);
/* Likewise, by a run-time error alone. */
bool errors_unwind(const Program *program, unsigned effects);
/* The EFFECT_ flag of the run-time error that an IR statement itself may raise, or 0. */
unsigned statement_error(const Node *statement);
/* The call that a statement makes last, after evaluating all else; or NULL. */
Node *statement_call(const Node *statement);
/* Whether a `fail` may come out of a statement that holds no others, to be caught by a TRY. */
bool statement_raises(const Node *statement);
/* Whether it does nothing but fail, so that it needs no test of that. */
bool statement_always_fails(const Node *statement);
/* Whether it needs a failing edge, once it is known which functions can fail. */
bool statement_can_fail(const Program *program, const Node *statement);
/* Whether every path through a statement ends in a jump that any C compiler can see. */
bool statement_jumps(const Node *statement);

#endif
