/* A language's own words, for the errors that the shared stages find in its files. */
#ifndef TANGOR_BASE_WORDING_H
#define TANGOR_BASE_WORDING_H

#include "base/arena.h"
#include "base/operators.h"

/* Fits a whole error, note or hint. In `shared`, each `{}` stands for any text, which `{1}` to
   `{4}` repeat in the other two. */
typedef struct {
    const char *shared;
    const char *own;  /* NULL keeps the text */
    const char *hint; /* for an error: advice to put under it, or NULL */
} Rewording;

typedef struct {
    /* The names of types. NULL keeps Tangor's. */
    const char *numbers[NUMBER_COUNT];
    const char *boolean;
    const char *string;
    const char *nothing;
    const char *unknown; /* the element of `[]` */
    /* The first phrase that fits is used. A hint speaks of Tangor's syntax, so one that none fits
       is left out, unless it only corrects a spelling. */
    const Rewording *phrases;
    size_t phrase_count;
} Wording;

typedef struct {
    const char *text;
    const char *hint; /* or NULL */
    bool is_listed;
} Reworded;

/* With no wording, every text stays, and counts as listed. */
Reworded wording_apply(const Wording *wording, Arena *arena, const char *text);

#endif
