/* The forms that are read, but that the checker has no rules for. */
#ifndef TANGOR_CHECK_UNIMPLEMENTED_H
#define TANGOR_CHECK_UNIMPLEMENTED_H

#include "read/ast.h"

/* Reports each use of one. True means that there was any, and that checking cannot start. */
bool refuse_unimplemented(Unit *unit, const ModuleList *modules);

#endif
