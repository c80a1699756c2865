/* Questions about a C string. */
#ifndef TANGOR_BASE_TEXT_H
#define TANGOR_BASE_TEXT_H

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

static inline bool text_starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* Only ASCII's letters have a case here. */
static inline bool text_equals_in_any_case(const char *text, const char *other)
{
    while (*text && tolower((unsigned char)*text) == tolower((unsigned char)*other))
        text++, other++;
    return *text == *other;
}

#endif
