/* Trees as text, for --dump. */
#ifndef TANGOR_IR_DUMP_H
#define TANGOR_IR_DUMP_H

#include "ir/tree.h"

/* A `?` marks an operation that is checked at run time. */
void dump_function(Buffer *out, Program *program, const Function *function);
void dump_layout(Buffer *out, const Type *type);
const char *dump_expression(Program *program, const Node *node);

#endif
