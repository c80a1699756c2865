/* What libFuzzer calls, and what the unit test calls in its place. */
#ifndef TANGOR_TESTS_FUZZ_TARGET_H
#define TANGOR_TESTS_FUZZ_TARGET_H

#include "base/buffer.h"

#include <stdbool.h>

/* Translates the text, into `c` if it is accepted, and aborts if a promise is broken. */
bool fuzz_translate(const char *language, const char *text, size_t length, Buffer *c);
/* Moves lines or words about, within `capacity`. Returns the new length. */
size_t fuzz_shuffle(char *text, size_t length, size_t capacity, unsigned seed);
/* Puts a few lines of `other` among those of `text`. Returns the new length. */
size_t fuzz_borrow(char *text, size_t length, size_t capacity, const char *other,
                   size_t other_length, unsigned seed);

#endif
