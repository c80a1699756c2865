#include "read/numerals.h"

#include <stdlib.h>

/* Far beyond any exponent that the digits of a source file could make up for. */
#define LARGEST_EXPONENT 1000000000

unsigned numeral_digit(char character)
{
    if (character >= '0' && character <= '9')
        return (unsigned)(character - '0');
    if (character >= 'a' && character <= 'f')
        return (unsigned)(character - 'a' + 10);
    if (character >= 'A' && character <= 'F')
        return (unsigned)(character - 'A' + 10);
    return 16;
}

size_t numeral_length(const char *text, size_t length, unsigned base)
{
    size_t count = 0;
    while (count < length && (text[count] == '_' || numeral_digit(text[count]) < base))
        count++;
    return count;
}

bool numeral_integer(const char *digits, size_t length, unsigned base, uint64_t *value)
{
    *value = 0;
    for (size_t i = 0; i < length; i++) {
        if (digits[i] == '_')
            continue;
        unsigned digit = numeral_digit(digits[i]);
        if (*value > (UINT64_MAX - digit) / base)
            return false;
        *value = *value * base + digit;
    }
    return true;
}

/* The text is what follows the `e`. */
static long exponent_of(const char *text, size_t length)
{
    size_t sign = text[0] == '-' || text[0] == '+';
    uint64_t size;
    if (!numeral_integer(text + sign, length - sign, 10, &size) || size > LARGEST_EXPONENT)
        size = LARGEST_EXPONENT;
    return text[0] == '-' ? -(long)size : (long)size;
}

/* The C library expects the locale's decimal point, so the point is moved into the exponent. */
void numeral_real(const char *text, size_t length, Ast *real)
{
    Buffer plain = {0};
    long exponent = 0;
    bool is_fraction = false;
    size_t at = 0;
    for (; at < length && text[at] != 'e' && text[at] != 'E'; at++) {
        if (text[at] == '.') {
            is_fraction = true;
        } else if (text[at] != '_') {
            buffer_put_char(&plain, text[at]);
            exponent -= is_fraction;
        }
    }
    if (at < length)
        exponent += exponent_of(text + at + 1, length - at - 1);
    buffer_format(&plain, "e%ld", exponent);
    real->real = strtod(plain.bytes, NULL);
    real->single = strtof(plain.bytes, NULL);
    buffer_release(&plain);
}
