/* Cuts the C of a program in two: the larger functions of the runtime and the library, which an
   edit of the script seldom changes, and all the rest. */
#ifndef TANGOR_EMIT_HALVES_H
#define TANGOR_EMIT_HALVES_H

#include "base/arena.h"

#include <stdbool.h>

typedef struct {
    const char *script, *library;
} Halves;

/* False means that too little would go to the library for that to save time. */
bool halves_cut(Arena *arena, const char *text, bool is_optimised, Halves *halves);

#endif
