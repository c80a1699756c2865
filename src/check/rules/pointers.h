/* The rules that keep a pointer from dangling. They rest on effects, and so on desugared trees. */
#ifndef TANGOR_CHECK_RULES_POINTERS_H
#define TANGOR_CHECK_RULES_POINTERS_H

#include "ir/tree.h"

void check_pointers(Program *program);

#endif
