/* Marks that tell a viewer which line of the main file each line of C came from. A mark ends its
   line, and is a vertical tab and the line's number. Without the marks, the C is as usual. */
#ifndef TANGOR_EMIT_MARKS_H
#define TANGOR_EMIT_MARKS_H

#include "emit/emitter.h"

/* Marks the lines of `out` that end after `start`, if the settings ask for marks and the position
   is in the main file. */
void mark_lines(const Emitter *emitter, Buffer *out, size_t start, Position position);

#endif
