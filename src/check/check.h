/* From syntax trees to a typed program. */
#ifndef TANGOR_CHECK_CHECK_H
#define TANGOR_CHECK_CHECK_H

#include "ir/tree.h"
#include "read/ast.h"

/* Gives each function that the program uses a typed tree, whatever errors it reports. The last
   module is the main one. */
Program *check_program(Unit *unit, const ModuleList *library, const ModuleList *modules);

#endif
