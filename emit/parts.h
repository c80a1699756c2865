/* For a program in several units: its source files, cut into parts that an edit to another part
   leaves as they are. A part is a function with the lines before it, or some top-level code. */
#ifndef TANGOR_EMIT_PARTS_H
#define TANGOR_EMIT_PARTS_H

#include "emit/emitter.h"

/* Also settles UNITS_BY_SIZE. It does nothing for a program in one file. */
void parts_find(Emitter *emitter);

bool is_lambda(const Emitter *emitter, const Function *function);

uint32_t stable_hash(const char *text);
/* From 1 to the number of units. */
unsigned unit_for_name(const Emitter *emitter, const char *name);
/* The unit of the part that holds a position; 0 if that is in no file of the user's. */
unsigned unit_for_position(Emitter *emitter, Position position);
unsigned unit_for_function(Emitter *emitter, const Function *function);

/* Tells a lambda from all others, as `total_2` does the second in `total`. */
const char *part_word(Emitter *emitter, Position position);
/* A line as "game.tg:total+2", which `tg_place` reads; NULL if it must be given as a number. */
const char *part_line(Emitter *emitter, Position position);
/* The C that gives the lengths of a unit's parts, or for unit 0, that lists those tables. */
const char *parts_table(Emitter *emitter, unsigned unit);

#endif
