/* Turns a runtime piece, as written, into the C that one translation needs. runtime/README.md
   lists the parameters and conditions. */
#ifndef TANGOR_EMIT_PIECE_TEXT_H
#define TANGOR_EMIT_PIECE_TEXT_H

#include "base/operators.h"
#include "base/unit.h"

/* What S and R stand for. */
typedef struct {
    NumberType integer;
    NumberType real;
} Instance;

/* The result lives in the unit's arena. It has no blank line at either end. */
const char *piece_text_resolve(Unit *unit, Instance instance, const char *text, size_t length);
/* Fills in a template's name. Any other name comes back unchanged. */
const char *piece_text_name(Unit *unit, Instance instance, const char *name, size_t length);
/* The number of letters, digits and underscores that `text` starts with. */
size_t piece_text_word(const char *text);
/* Steps over a comment, a literal, a word or one other character. */
const char *piece_text_skip(const char *text);

#endif
