/* A syntax error, and the wording that every language's report of it shares. */
#ifndef TANGOR_READ_FAILURE_H
#define TANGOR_READ_FAILURE_H

#include "base/diag.h"

/* A token or a finished rule. */
typedef struct {
    const char *symbol; /* its name in the grammar: "identifier", "{", "block" */
    Span span;
    uint16_t id; /* its number there */
    bool is_token;
} Phrase;

typedef struct Failure {
    Unit *unit;
    const Source *source;
    Phrase found;        /* its symbol is "" where no token starts, and "end" at the end */
    LIST(Phrase) tokens; /* all that came before, less comments */
    LIST(Phrase) stack;  /* the parts so far of the unfinished constructs, outermost first */
    /* The tokens that could come next, and the rules that could start without another ending. */
    LIST(const char *) expected;
} Failure;

/* False for NULL. */
bool phrase_is(const Phrase *phrase, const char *token);
bool phrase_opens(const Phrase *phrase);
bool phrase_closes(const Phrase *phrase);

bool failure_expects(const Failure *failure, const char *symbol);

typedef struct {
    const char *symbol;
    const char *words;
    const char *unless; /* it is left out where this is expected too; or NULL */
} Expectation;

/* "a, b or c", of the ones that could come next; NULL if none could. */
const char *failure_list_expected(const Failure *failure, const Expectation *all, size_t count);

/* The source from that place on. */
const char *failure_text(const Failure *failure, Position position);
/* True if the span holds exactly that text. */
bool failure_reads(const Failure *failure, Span span, const char *text);
/* The count of blanks that start the line of that place. */
size_t failure_indentation(const Failure *failure, Position position);
/* True if only blanks stand before that place on its line. */
bool failure_starts_line(const Failure *failure, Position position);
/* The token `back` places before the one at fault, counting from 1; or NULL. */
const Phrase *failure_before(const Failure *failure, uint32_t back);
/* The whole word, number or character at fault, which a lexer may have seen only part of. */
Span failure_found(const Failure *failure);
/* True if the fault is that the file ends. */
bool failure_is_at_end(const Failure *failure);
/* True if a line ends between the last token and the one at fault. */
bool failure_is_on_later_line(const Failure *failure);
/* The innermost bracket on the stack that is still open, or NULL. */
const Phrase *failure_open_bracket(const Failure *failure);
/* The token that a missing `}` belongs before, to judge by the indentation; or NULL. */
const Phrase *failure_after_unclosed_block(const Failure *failure);

/* Reports a character that belongs in no program, such as a curly quote, by its name. Gives NULL if
   the text at fault is not one. */
Diagnostic *failure_report_character(const Failure *failure, const char *wanted);
/* Reports "expected `wanted`, found …", and points back to a bracket that seems unclosed. */
Diagnostic *failure_report(const Failure *failure, const char *wanted);
/* Likewise, where the text so far lacks nothing, so that what was found is itself at fault. */
Diagnostic *failure_report_stray(const Failure *failure, const char *wanted);
/* Reports the string or comment that opens there, and that seems to run to the end of the file. */
Diagnostic *failure_report_unclosed(const Failure *failure, Position start);
/* Adds a hint if a string that is not closed holds a curly quote, and says whether it did. */
bool hint_at_curly_quote(Unit *unit, Diagnostic *error, const char *string);
/* Reports a byte that is not UTF-8. */
void report_invalid_byte(Unit *unit, Position position, char byte);

#endif
