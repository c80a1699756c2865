/* Turns a runtime piece, as written, into the C that one translation needs.

   A name with an S or an R between underscores is a template, for each integer or real type: in
   `tg_add_S`, S stands for `i32`, `S_type` for `int32_t`, and so on. I is the type of `tg_int`.

   A piece is written for a library, with these forms, each on a line of its own:

                           in a library                in a program
     TG_TRY(call);         if (!call) return false;    call;
     TG_TAIL(call);        return call;                call;       (a function's last statement)
     return TG_DONE;       return true;                return;
     return TG_FAILED;     return false;               nothing     (after a TG_FATAL call)

   In a program `tg_result` is void rather than bool, and a leading `cx` parameter or argument
   vanishes. An #if on one of TG_LIBRARY, TG_FREESTANDING, TG_SCREEN, TG_LAWS, TG_UNICODE,
   S_SIGNED, S_BYTE, S_FITS_INT and R_DOUBLE, with or without a `!`, is settled here. Any other is
   left to the C compiler. */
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
