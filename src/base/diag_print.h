/* Diagnostics as text for a terminal. */
#ifndef TANGOR_BASE_DIAG_PRINT_H
#define TANGOR_BASE_DIAG_PRINT_H

#include "base/diag.h"

#include <stdio.h>

/* Writes the unit's diagnostics in GCC's layout, each with its code and its source line. */
void diag_print(const Unit *unit, FILE *stream, bool colour);

#endif
