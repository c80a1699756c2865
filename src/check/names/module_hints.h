/* Advice on a name that is not where it was looked for, but that the library has elsewhere. */
#ifndef TANGOR_CHECK_NAMES_MODULE_HINTS_H
#define TANGOR_CHECK_NAMES_MODULE_HINTS_H

#include "check/names/symbols.h"

/* Each gives whether it had advice. */

/* For the name of a standard module, or one that such a module defines. */
bool hint_at_import(Unit *unit, Diagnostic *error, const Name *name);
/* For a name that a standard module lacks. `global` is what it means with no import, or NULL. */
bool hint_at_missing_member(Unit *unit, Diagnostic *error, const Symbol *module, const Ast *member,
                            const Symbol *global);

#endif
