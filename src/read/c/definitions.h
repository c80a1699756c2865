/* The macros that imports define. */
#ifndef TANGOR_READ_C_DEFINITIONS_H
#define TANGOR_READ_C_DEFINITIONS_H

#include "read/ast.h"

/* Adds "NAME" or "NAME=VALUE" to its file's definitions, or reports what is wrong with it. */
void c_add_definition(Unit *unit, const Ast *string);

#endif
