/* Diagnostics as JSON, for tools. docs/warnings.md gives the shape. */
#ifndef TANGOR_BASE_DIAG_JSON_H
#define TANGOR_BASE_DIAG_JSON_H

#include "base/diag.h"

#include <stdio.h>

/* Writes all of the unit's diagnostics, each as one object on a line of its own. */
void diag_print_json(const Unit *unit, FILE *stream);

#endif
