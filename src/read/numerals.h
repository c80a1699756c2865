/* The values of digit strings. A `_` among the digits is ignored. */
#ifndef TANGOR_READ_NUMERALS_H
#define TANGOR_READ_NUMERALS_H

#include "read/ast.h"

/* A digit's value in bases up to 16, or 16 for any other character. */
unsigned numeral_digit(char character);
/* The length of the run of digits and `_` at the start of the text. */
size_t numeral_length(const char *text, size_t length, unsigned base);
/* False means that the value needs more than 64 bits. */
bool numeral_integer(const char *digits, size_t length, unsigned base, uint64_t *value);
/* Sets a REAL's two values from digits, perhaps with a point and an exponent, whatever the locale.
   A value that is too large becomes infinite. */
void numeral_real(const char *text, size_t length, Ast *real);

#endif
