/* Little languages that the library reads at run time, and whose mistakes can be found in a
   constant when translating. */
#ifndef TANGOR_CHECK_NOTATIONS_NOTATIONS_H
#define TANGOR_CHECK_NOTATIONS_NOTATIONS_H

#include <stddef.h>

typedef struct {
    const char *message; /* NULL if there is no mistake */
    size_t offset;       /* in bytes */
} Mistake;

/* Each gives the first mistake in the text. */
Mistake regex_mistake(const char *text, size_t length);
Mistake unicode_regex_mistake(const char *text, size_t length);

#endif
