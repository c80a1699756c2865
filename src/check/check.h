/* From syntax trees to a typed program. */
#ifndef TANGOR_CHECK_CHECK_H
#define TANGOR_CHECK_CHECK_H

#include "ir/tree.h"
#include "read/ast.h"

/* The last module is the main one. NULL means that errors were reported. */
Program *check_program(Unit *unit, const ModuleList *library, const ModuleList *modules);

#endif
