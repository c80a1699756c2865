/* The comments that silence warnings: `// allow: unused-variable, dropped-value`.

   After code, one covers its line. On a line of its own it covers the next line of code and the
   deeper ones below that; or the whole file, if it is above all code and a blank line follows. */
#ifndef TANGOR_READ_ALLOWANCES_H
#define TANGOR_READ_ALLOWANCES_H

#include "read/syntax.h"

/* Tells the unit what they allow, and reports the codes that cannot be allowed. */
void allowances_read(Unit *unit, const SyntaxTree *tree);
/* Where the codes start, if this comment is one; else NULL. */
const char *allowance_codes(const char *comment);

#endif
