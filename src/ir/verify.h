/* Checks the compiler's own work: that a tree is well formed and well typed. */
#ifndef TANGOR_IR_VERIFY_H
#define TANGOR_IR_VERIFY_H

#include "ir/tree.h"

/* In every form, each node has the operands that its kind calls for, and their types suit it. No
   type is an error, a `break` is inside a loop, and a local variable is used within its scope. */
typedef struct {
    bool is_desugared; /* a variable is used at its own type */
    bool is_flat;      /* a body is a BLOCK of statements, and no expression holds one */
    bool has_edges;    /* each statement that can fail, and no other, is in an ATTEMPT */
    bool lacks[NODE_KIND_COUNT];
} Form;

/* What is wrong with the function's body, or NULL. */
const char *verify_function(Program *program, const Function *function, const Form *form);

#endif
