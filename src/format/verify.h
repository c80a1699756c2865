/* The guard that stands between a fault of the formatter's and the user's file. */
#ifndef TANGOR_FORMAT_VERIFY_H
#define TANGOR_FORMAT_VERIFY_H

#include "read/syntax.h"

/* Parses the bytes, and compares their nodes, tokens and comments with the tree's, which is one of
   `format_language`. Gives 0 if they agree, or else a place in the tree's source near which they
   differ. */
Position format_verify(Unit *owner, const SyntaxTree *tree, const char *bytes, size_t length);

#endif
