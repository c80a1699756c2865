/* Questions about a C string. */
#ifndef TANGOR_BASE_TEXT_H
#define TANGOR_BASE_TEXT_H

#include <stdbool.h>
#include <string.h>

static inline bool text_starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

#endif
