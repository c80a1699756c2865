/* Holds hand-written externs against their headers. */
#ifndef TANGOR_READ_C_HOLD_H
#define TANGOR_READ_C_HOLD_H

#include "read/ast.h"

/* It only warns, and is silent where the headers cannot be read: the C may be meant for another
   compiler, or for other flags. */
void c_hold_externs(Unit *unit, const ModuleList *modules);

#endif
