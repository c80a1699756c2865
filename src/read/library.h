/* The parts of the library that are written in Tangor, which the build embeds. */
#ifndef TANGOR_READ_LIBRARY_H
#define TANGOR_READ_LIBRARY_H

#include "read/ast.h"
#include "runtime/files.h"

/* Reads what a program can use without an import. False means that errors were reported. */
bool read_prelude(Unit *unit, const ModuleList *modules, ModuleList *prelude);
/* The files of a standard module, as one. Its imports are not followed. NULL if there is no such
   module. */
Module *read_standard_module(Unit *unit, const Name *name);
void report_no_standard_module(Unit *unit, const Ast *name);
/* The standard module that a file belongs to, or NULL. */
const char *standard_module_of(Unit *unit, const RuntimeFile *file);
/* The standard module that has this name, or that defines it for others; or NULL. */
const char *standard_module_for(Unit *unit, const Name *name);

#endif
