/* Keeps a mistake in reading from being reported again, as its consequences.

   A file with errors is still read and checked, since an editor wants its types. What the later
   stages then say of the damaged parts, and of whatever depends on them, is dropped. */
#ifndef TANGOR_READ_DAMAGE_H
#define TANGOR_READ_DAMAGE_H

#include "read/ast.h"

/* Marks the span as damaged, with the rest of the top-level construct that its lines are in. */
void damage_add(Unit *unit, Module *module, Span span);
void damage_add_all(Unit *unit, Module *module);
bool damage_touches(const Module *module, Span span);

/* Of the diagnostics from `first` on, drops the reader's about the damaged parts. The errors that
   remain do damage of their own. */
void damage_filter_reading(Unit *unit, Module *module, uint32_t first);
/* Of those from `first` on, drops the checker's that any module's damage could have caused. */
void damage_filter_checking(Unit *unit, const ModuleList *modules, uint32_t first);

#endif
