/* The macros that a program's imports define, as lines of C. */
#ifndef TANGOR_BASE_C_DEFINITIONS_H
#define TANGOR_BASE_C_DEFINITIONS_H

#include "base/unit.h"

/* Each gives way to the compiler's own flags. A host's header needs only some. */
void c_write_definitions(Buffer *out, const Unit *unit, bool is_for_host);

#endif
