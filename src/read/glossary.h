/* What the names in a file mean, for an editor. A reader that binds names itself leaves few of them
   in the tree that it builds, so it lists them here. */
#ifndef TANGOR_READ_GLOSSARY_H
#define TANGOR_READ_GLOSSARY_H

#include "base/source.h"

typedef enum {
    TERM_VARIABLE,
    TERM_CONSTANT,
    TERM_PARAMETER,
    TERM_FUNCTION,
    TERM_METHOD,
    TERM_FIELD,
    TERM_CASE,
    TERM_CLASS,
    TERM_ENUM,
    TERM_INTERFACE,
    TERM_TYPE,
    TERM_TYPE_PARAMETER,
    TERM_MODULE,
    TERM_LABEL,
    TERM_TEST,
    TERM_KEYWORD,
    TERM_KINDS
} TermKind;

/* Something that has a name. */
typedef struct {
    TermKind kind;
    const char *name;
    Span span;           /* of the name where it is defined; all zero if it is built in */
    Span extent;         /* of its definition, if it belongs in an outline of its file */
    const char *heading; /* its definition in brief, in its own language; or NULL */
    const char *comment; /* or NULL */
} Term;

/* Where a term is used and not defined, its span is enough. */
typedef struct {
    Span span;
    Term term;
} Gloss;

typedef LIST(Gloss) Glossary;

#endif
