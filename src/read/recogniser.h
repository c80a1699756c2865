/* Decides whether a text is well formed, before tree-sitter builds its tree.

   Tree-sitter is made for editors: it mends a mistake and goes on, without saying where the mistake
   was or what would have been right, and mending junk can take very long. So the grammar's own
   generated tables are first run with no tree and no recovery. That costs a fraction of the parse,
   finds the exact token at fault under every version of the runtime, and bounds the nesting. */
#ifndef TANGOR_READ_RECOGNISER_H
#define TANGOR_READ_RECOGNISER_H

#include "read/language.h"

/* The deepest concrete tree. A chain like `a + b + c` nests one level for each operator. */
enum { NESTING_LIMIT = 5000 };

/* The most comments in a row, or between the parts of one construct. Each is a child of the node
   around it, and tree-sitter 0.20.7 corrupts memory on a node with more than 65,535 children. */
enum { COMMENT_LIMIT = 30000 };

/* False means that an error was reported. */
bool recogniser_accepts(Unit *unit, const Language *language, const Source *source);

#endif
