/* UTF-8, and the room that characters take on a terminal. */
#ifndef TANGOR_BASE_UNICODE_H
#define TANGOR_BASE_UNICODE_H

#include "base/buffer.h"

#include <stdbool.h>

enum { UNICODE_LAST = 0x10FFFF, UNICODE_INVALID = 0x110000 };

typedef struct {
    uint32_t code;   /* UNICODE_INVALID for a byte that starts no well-formed sequence */
    uint32_t length; /* in bytes, at least 1 */
} Character;

/* Decodes the first character of text that is not empty. */
Character unicode_decode(const char *bytes, size_t length);
void unicode_encode(Buffer *out, uint32_t code);

/* Knows the Latin, Greek, Cyrillic and Armenian letters that today's languages use. */
bool unicode_is_capital(uint32_t code);
bool unicode_is_surrogate(uint32_t code);
/* False for what could move a terminal's cursor, reorder a line or hide in it. */
bool unicode_is_printable(uint32_t code);
/* The columns that a printable character takes: 0, 1 or 2. */
unsigned unicode_width(uint32_t code);

#endif
