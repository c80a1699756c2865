/* What happens to a text that the parser has refused. */
#ifndef TANGOR_READ_RECOVERY_H
#define TANGOR_READ_RECOVERY_H

#include "read/parser.h"

/* Reports the text's first syntax error. */
void recovery_report(Unit *unit, const Grammar *grammar, const Source *source);

#endif
