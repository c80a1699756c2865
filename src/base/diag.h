/* Errors and warnings about the user's program, collected as data. */
#ifndef TANGOR_BASE_DIAG_H
#define TANGOR_BASE_DIAG_H

#include "base/codes.h"
#include "base/source.h"
#include "base/suggestion.h"

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING } Severity;

/* Another place that is involved. */
typedef struct {
    Span span;
    const char *message;
} Note;

/* Puts the text in place of the span. An empty span inserts, and an empty text deletes. */
typedef struct {
    Span span;
    const char *text;
} Edit;

/* Edits that mend a mistake together. They are in source order, and do not overlap. */
typedef LIST(Edit) Fix;

struct Diagnostic {
    Severity severity; /* its code's; a stage may change it before it reports */
    DiagCode code;
    Span span;
    const char *message;
    LIST(const char *) hints;
    LIST(Note) notes;
    LIST(Fix) fixes; /* alternatives, the likeliest first */
    uint32_t order;  /* of reporting */
    /* Those of the message, if its code fixes them. */
    const char *arguments[MOST_FIXED_ARGUMENTS];
    const Wording *wording;     /* NULL for Tangor's own words */
    const Rewording *rewording; /* or NULL */
};

typedef LIST(Diagnostic *) DiagnosticList;

/* diagnose(unit, code, span, format, ...) makes a diagnostic, reports it and gives it. The code is
   a name from codes.def. */
#define diagnose(unit, code, ...) diag_add(unit, CHECKED_CODE(code, __VA_ARGS__), __VA_ARGS__)
Diagnostic *diag_add(Unit *unit, DiagCode code, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* The two halves of that, for a stage that may yet withdraw what it finds. */
Diagnostic *diag_new(Unit *unit, DiagCode code, Span span, const char *format, va_list arguments)
    PRINTF_LIKE(4, 0);
void diag_report(Unit *unit, Diagnostic *diagnostic);

/* `diag_report` drops a warning that is off, allowed on its line, or about the library's code. A
   stage can ask first, to save the work of looking. */
bool diag_is_wanted(const Unit *unit, DiagCode code);
/* Silences a warning on these lines, which count from 1. */
void diag_allow(Unit *unit, const Source *source, DiagCode code, uint32_t first, uint32_t last);

/* Of the diagnostics from the one at `first` on, takes back those that pass the test. */
typedef bool DiagnosticTest(const Diagnostic *diagnostic, const void *context);
void diag_withdraw(Unit *unit, uint32_t first, DiagnosticTest *test, const void *context);

/* Gives a new diagnostic a language's own words. `diag_new` does so where the source has some. */
void diag_reword(Unit *unit, Diagnostic *diagnostic, const Wording *wording);

/* These add to a diagnostic. Given NULL, they do nothing. */

void diag_note(Unit *unit, Diagnostic *diagnostic, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* Hints and fixes speak of Tangor's syntax, so a diagnostic in another language's words takes
   none, but for a common hint and a suggestion. */
void diag_hint(Unit *unit, Diagnostic *diagnostic, const char *format, ...) PRINTF_LIKE(3, 4);
void diag_common_hint(Unit *unit, Diagnostic *diagnostic, const char *format, ...)
    PRINTF_LIKE(3, 4);
/* Offers a fix, where the advice is one definite edit. A NULL text offers none. */
void diag_fix(Unit *unit, Diagnostic *diagnostic, Span span, const char *text);
/* Offers a fix that puts text on both sides of the span. */
void diag_fix_around(Unit *unit, Diagnostic *diagnostic, Span span, const char *before,
                     const char *after);
/* Asks "did you mean" of the word at the span, with the fix. A NULL word asks nothing. */
void diag_suggest(Unit *unit, Diagnostic *diagnostic, Span span, const char *word);

/* With this many errors, a stage that can stop early should. Only the first few are shown. */
enum { DIAG_FLOOD = 1000 };

/* Warnings count for neither. */
bool diag_failed(const Unit *unit);
bool diag_is_flooded(const Unit *unit);

/* What the user is to be told, in source order. Of several errors with one span, only the first is
   listed; and likewise of several warnings with one span and one code. */
DiagnosticList diag_sorted(const Unit *unit, Arena *arena);

/* As users see it: "type-mismatch". */
const char *diag_code_name(Arena *arena, DiagCode code);
/* CODE_COUNT if there is none. */
DiagCode diag_code_named(const char *name);
/* The name that a misspelt one may stand for, or NULL. */
const char *diag_code_near(Arena *arena, const char *name);
const char *diag_code_summary(DiagCode code);
Severity diag_code_severity(DiagCode code);
/* Whether it is a warning that is off by default. */
bool diag_code_is_advice(DiagCode code);

#endif
