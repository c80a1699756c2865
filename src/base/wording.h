/* A language's own words, for the errors that the shared stages find in its files. */
#ifndef TANGOR_BASE_WORDING_H
#define TANGOR_BASE_WORDING_H

#include "base/arena.h"
#include "base/codes.h"
#include "base/operators.h"

/* Words for the diagnostics of one code. They can use the arguments that codes.def fixes for it,
   and no others. In the message and the hint, `{1}` stands for the first. NULL changes nothing. */
typedef struct {
    DiagCode code;
    /* It applies if the arguments are these, where any are given, and if `when` agrees. */
    const char *arguments[MOST_FIXED_ARGUMENTS];
    bool (*when)(const char *const *arguments);
    const char *message;
    const char *hint;
    const char *note; /* in place of the text of a note */
    const char *fix;  /* what to put at the diagnostic's span */
} Rewording;

typedef struct {
    /* The names of types. NULL keeps Tangor's. */
    const char *numbers[NUMBER_COUNT];
    const char *integer; /* `int`, at any width */
    const char *boolean;
    const char *string;
    const char *nothing;
    const char *unknown;   /* the element of `[]` */
    const char *the_field; /* what stands before a field's name; NULL means "the field" */
    const Rewording *rewordings;
    size_t rewording_count;
} Wording;

/* The first that applies, or NULL. */
const Rewording *wording_find(const Wording *wording, DiagCode code, const char *const *arguments);
/* Puts the arguments into a message or a hint. */
const char *wording_fill(Arena *arena, const char *form, const char *const *arguments);

#endif
