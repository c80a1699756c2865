/* Some of the runtime's pieces have a quicker form, which takes more code. A program gets that only
   for what it may call from a loop or a recursion. */
#ifndef TANGOR_EMIT_REPEATS_H
#define TANGOR_EMIT_REPEATS_H

#include "emit/emitter.h"

/* Comes before any piece is asked for. */
void choose_quick_pieces(Emitter *emitter);

#endif
