/* The wording of Tangor's syntax errors. */
#ifndef TANGOR_READ_TANGOR_SYNTAX_ERRORS_H
#define TANGOR_READ_TANGOR_SYNTAX_ERRORS_H

#include "read/failure.h"

/* What the innermost open bracket belongs to. */
typedef enum {
    INSIDE_ANY, /* only as a condition, which always holds */
    INSIDE_STATEMENTS,
    INSIDE_CLASS,
    INSIDE_ENUM,
    INSIDE_INTERFACE,
    INSIDE_MATCH,
    INSIDE_NEW,
    INSIDE_PARAMETERS,
    INSIDE_FOR_PATTERN,
    INSIDE_PARENTHESES,
    INSIDE_SQUARE_BRACKETS,
    INSIDE_INTERPOLATION
} Inside;

/* A failure, and where in a Tangor program it happened. */
typedef struct {
    const Failure *failure;
    Inside inside;
    uint32_t length; /* in tokens so far, of the statement, member or bracket's contents */
} ErrorContext;

void tangor_explain(const Failure *failure);

/* Reports a word or symbol from another language, at that word. False means that there is none. */
bool foreign_syntax_report(const ErrorContext *context);
/* Advice for an error that has been reported as it stands, or NULL. */
const char *foreign_syntax_hint(const ErrorContext *context);

#endif
