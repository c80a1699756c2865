/* The comments that document declarations, in languages with C's two kinds of comment. */
#ifndef TANGOR_READ_COMMENTS_H
#define TANGOR_READ_COMMENTS_H

#include "read/syntax.h"

/* The comments on the lines directly above a declaration, without their markers; or NULL. The
   lines are joined by "\n", and hold only printable UTF-8 and tabs. */
const char *comments_above(Unit *unit, const SyntaxTree *tree, Position declaration);
/* Likewise, the comment that follows a member on its line, past any `,` or `;`; or NULL. */
const char *comment_beside(Unit *unit, const SyntaxTree *tree, Position end);

#endif
