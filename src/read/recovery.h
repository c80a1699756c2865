/* Parses a text that has syntax errors: reports each, repairs it, and goes on. */
#ifndef TANGOR_READ_RECOVERY_H
#define TANGOR_READ_RECOVERY_H

#include "read/parser.h"

/* Builds the tree of the repaired text, which follows the grammar like any other. An inserted
   token has an empty span. False means that the text is beyond repair. */
bool recovery_parse(Unit *unit, const Grammar *grammar, SyntaxTree *tree);

#endif
