/* Translated from arithmetic.tg by Tangor. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#ifndef INT64_MAX
#error "this program needs 64-bit integers: avoid int64 and uint64, and emit with --int-bits=32"
#elif defined(__SDCC) /* It miscalculates 64-bit constants, so no variable may look like one. */
#define int64_t volatile int64_t
#define uint64_t volatile uint64_t
#endif

static int64_t tg_rem_i64(int64_t a, int64_t b)
{
    if (b == -1)
        return 0;
    return (int64_t)(a % b);
}

/* Writes `x` so that it stops just before `end`, and returns where it starts. */
static char *tg_digits_i64(char *end, int64_t x)
{
    uint64_t rest = x < 0 ? 0 - (uint64_t)x : (uint64_t)x;
    do {
        *--end = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (x < 0)
        *--end = '-';
    return end;
}

static void tg_write(const char *bytes, size_t count)
{
#ifdef __SDCC /* It has putchar, but no streams. */
    while (count-- > 0)
        putchar(*bytes++);
#else
    if (count > 0)
        fwrite(bytes, 1, count, stdout);
#endif
}

#define tg_print(bytes, len) tg_write(bytes, (size_t)(len))
typedef int64_t tg_int;

static void tg_print_i64(int64_t x)
{
    char text[20], *end = text + sizeof text;
    const char *start = tg_digits_i64(end, x);
    tg_print(start, (tg_int)(end - start));
}

#define tg_print_literal(text) tg_write(text, sizeof text - 1)

#ifdef __SDCC
#define tg_finish() 0
#else /* The status is 1 if any output was lost. */
#define tg_finish() (fflush(stdout) || ferror(stdout) ? (fputs("output was lost\n", stderr), 1) : 0)
#endif

/* The greatest common divisor, by Euclid's method. */
static int64_t arithmetic_gcd(int64_t a, int64_t b)
{
    int64_t a_2 = a;
    int64_t b_2 = b;

    while (b_2 != 0) {
        int64_t b_copy = b_2;
        int64_t number = tg_rem_i64(a_2, b_2);
        a_2 = b_copy;
        b_2 = number;
    }
    return a_2;
}

static bool arithmetic_is_prime_to_six(int64_t n)
{
    int64_t gcd = arithmetic_gcd(n, 6);

    return gcd == 1;
}

int main(void)
{
    int64_t n;

    for (n = 1; n <= 6; n++) {
        if (arithmetic_is_prime_to_six(n)) {
            tg_print_i64(n);
            tg_print_literal(" is prime to 6\n");
        }
    }
    return tg_finish();
}
