/* Translated from arithmetic.tg by Tangor. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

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

#if defined(__SIZEOF_INT128__) && !defined(__OPTIMIZE_SIZE__)
#define TG_QUICK /* There is room for the quicker ways with text and numbers. */
typedef unsigned long long tg_quad;
__extension__ typedef unsigned __int128 tg_product;
#endif

#if defined(__GLIBC__) && !defined(__UCLIBC__)
/* Text may go straight into the buffer of stdout, as with putc_unlocked. A terminal's has no room.
 */
#define tg_output_end (stdout->_IO_write_ptr)
#define tg_output_has_room(count)             \
    (tg_output_end < stdout->_IO_write_end && \
     (size_t)(stdout->_IO_write_end - tg_output_end) >= (count))
#endif

#ifdef __GNUC__
#define TG_MAYBE_UNUSED __attribute__((__unused__))
#else
#define TG_MAYBE_UNUSED
#endif

#ifdef __GNUC__
#define TG_INLINE __inline__
#define TG_NOINLINE __attribute__((__noinline__))
#define TG_COLD __attribute__((__cold__, __noinline__))
#define TG_NORETURN __attribute__((__noreturn__))
#else
#define TG_INLINE
#define TG_NOINLINE
#define TG_COLD
#ifdef __TINYC__ /* The C library's headers erase the usual spelling. */
#define TG_NORETURN __attribute((__noreturn__))
#else
#define TG_NORETURN
#endif
#endif

#ifdef TG_QUICK
/* The digits of a number below 10^8, one in each byte, with the first in the lowest. It is cut in
   halves three times, and each multiplication divides all the parts at once. */
static TG_INLINE tg_quad tg_eight_digits(tg_quad x)
{
    tg_quad first = (uint32_t)x / 10000;
    x = first | (x - first * 10000) << 32;
    first = x * 10486 >> 20 & 0x0000007F0000007F;
    x = first | (x - first * 100) << 16;
    first = x * 103 >> 10 & 0x000F000F000F000F;
    return first | (x - first * 10) << 8;
}
#endif

#ifdef TG_QUICK
/* Writes a number, and returns its end. One of under 8 digits spoils the rest of 8 bytes. */
TG_NOINLINE static char *tg_put_digits(char *to, tg_quad x)
{
    const tg_quad eight = 100000000;
    tg_quad digits;
    int zeros = 0;
    if (x >= eight) {
        const tg_quad high = x / eight;
        if (high < 100) { /* As in any 32-bit number, and in the 17 digits of a real. */
            *to = (char)('0' + (unsigned)high / 10);
            to += high >= 10;
            *to++ = (char)('0' + (unsigned)high % 10);
        } else {
            to = tg_put_digits(to, high);
        }
        digits = tg_eight_digits(x - high * eight);
    } else {
        digits = tg_eight_digits(x);
        zeros = __builtin_ctzll(digits | (tg_quad)1 << 56) / 8;
    }
    digits = digits >> zeros * 8 | 0x3030303030303030;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(to, &digits, 8);
    return to + 8 - zeros;
}
#endif

#ifdef TG_QUICK
/* Returns the end. There must be room for 20 bytes. */
TG_MAYBE_UNUSED static TG_INLINE char *tg_put_i64(char *to, int64_t x)
{
    if ((tg_quad)x < 10) {
        *to = (char)('0' + x);
        return to + 1;
    }
    *to = '-';
    return tg_put_digits(to + (x < 0), x < 0 ? 0 - (tg_quad)x : (tg_quad)x);
}
#endif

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
#if defined(__GLIBC__) && defined(tg_output_end)
    if (count > 0 && tg_output_has_room(count)) {
        char *to = tg_output_end;
        tg_output_end += count;
        if (count == 1)
            *to = *bytes;
        else
            memcpy(to, bytes, count);
        return;
    }
#endif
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
    const char *start;
#if defined(TG_QUICK) && defined(tg_output_end)
    if (tg_output_has_room(20)) {
        tg_output_end = tg_put_i64(tg_output_end, x);
        return;
    }
#endif
    start = tg_digits_i64(end, x);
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
