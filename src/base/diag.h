/* Errors in the user's program, in GCC's layout. */
#ifndef TANGOR_BASE_DIAG_H
#define TANGOR_BASE_DIAG_H

#include "base/source.h"
#include "base/suggestion.h"

#include <stdio.h>

/* Makes an error without reporting it, for a stage that may yet withdraw it. */
Diagnostic *diag_create(Unit *unit, Span span, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);
void diag_report(Unit *unit, Diagnostic *diagnostic);
/* Makes an error and reports it. */
Diagnostic *diag_error(Unit *unit, Span span, const char *format, ...) PRINTF_LIKE(3, 4);

/* Advice under the caret. Both accept a NULL diagnostic, and then do nothing. */
void diag_hint(Unit *unit, Diagnostic *diagnostic, const char *format, ...) PRINTF_LIKE(3, 4);
/* Another place involved, shown with its own source line. */
void diag_note(Unit *unit, Diagnostic *diagnostic, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);

/* With this many errors, a stage that can stop early should. Only the first few are shown. */
enum { DIAG_FLOOD = 1000 };

bool diag_failed(const Unit *unit);
bool diag_is_flooded(const Unit *unit);
/* Prints the errors in source order. Of several with the same span, only the first shows. */
void diag_print(const Unit *unit, FILE *stream, bool colour);

#endif
