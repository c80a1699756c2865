/* Settles the conditions in the runtime's text that --target decides.

   A condition is a list of tests, joined either by `||` or by `&&`, and each may start with `!`.
   `#ifdef M` and `#ifndef M` stand for `defined(M)`. Only the tests that src/base/target.c declares
   mean anything here. All others, and a condition of several lines, are left to the C compiler. */
#ifndef TANGOR_EMIT_CONDITIONS_H
#define TANGOR_EMIT_CONDITIONS_H

#include "base/unit.h"

/* `text` is whole lines, with an #endif for each #if. The result lives as long as the unit. */
const char *conditions_settle(Unit *unit, const char *text);
/* Also settles the test TG_REPEATED, with or without a target. */
const char *conditions_settle_piece(Unit *unit, const char *text, bool is_repeated);

#endif
