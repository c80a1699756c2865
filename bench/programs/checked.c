#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef enum { OK, BAD_DIGIT, TOO_LARGE } Status;

/* On BAD_DIGIT, the result is the position. */
static Status digit(uint8_t c, int64_t at, int64_t *result)
{
    if (c < '0' || c > '9') {
        *result = at;
        return BAD_DIGIT;
    }
    *result = c - '0';
    return OK;
}

static Status number(const uint8_t *text, int64_t length, int64_t *result)
{
    int64_t n = 0;
    for (int64_t at = 0; at < length; at++) {
        Status status = digit(text[at], at, result);
        if (status != OK)
            return status;
        n = n * 10 + *result;
    }
    if (n > 999990)
        return TOO_LARGE;
    *result = n;
    return OK;
}

int main(void)
{
    int64_t length = 60000, seed = 1, total = 0;
    uint8_t *text = malloc((size_t)length);
    if (!text)
        return 1;
    for (int64_t i = 0; i < length; i++) {
        seed = (seed * 75 + 74) % 65537;
        text[i] = i % 9973 == 0 ? 'x' : (uint8_t)('0' + seed % 10);
    }
    for (int64_t round = 0; round < 1000; round++) {
        int64_t width = 3 + round % 4;
        for (int64_t start = 0; start < length - width; start++) {
            int64_t n = 0;
            Status status = number(text + start, width, &n);
            total += status == OK ? n : status == BAD_DIGIT ? -n : -1;
        }
    }
    printf("%lld\n", (long long)total);
    free(text);
    return 0;
}
