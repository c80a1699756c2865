/* Text to the nearest double, whatever the C locale. */

/* piece: tg_numeral */
/* The number whole * 10^power, or a little more if it has too many digits for `whole`. */
typedef struct {
    const char *digits, *end; /* all of them, and perhaps a dot */
    uint64_t whole;
    int64_t power;
    bool is_cut;
} tg_numeral;

/* piece: tg_numeral_power */
/* Reads what follows the `e`. An absurd power is cut down to one that is merely out of range. */
static bool tg_numeral_power(tg_numeral *n, const char *text, const char *end)
{
    int64_t power = 0;
    bool negative = text < end && *text == '-';
    if (text < end && (*text == '-' || *text == '+'))
        text++;
    if (text == end)
        return false;
    for (; text < end && *text >= '0' && *text <= '9'; text++)
        if (power < INT64_MAX / 100)
            power = power * 10 + (*text - '0');
    n->power += negative ? -power : power;
    return text == end;
}

/* piece: tg_numeral_read */
/* numeral = (digits ["." [digits]] | "." digits) [("e" | "E") ["+" | "-"] digits] */
static bool tg_numeral_read(tg_numeral *n, const char *text, const char *end)
{
    const char *dot = NULL;
    uint64_t whole = 0;
    int64_t dropped = 0;
    n->digits = text;
    n->is_cut = false;
    for (; text < end; text++) {
        unsigned digit = (unsigned)(*text - '0');
        if (digit <= 9 && whole < UINT64_MAX / 16) {
            whole = whole * 10 + digit;
        } else if (digit <= 9) {
            n->is_cut = n->is_cut || digit != 0;
            dropped++;
        } else if (*text == '.' && !dot) {
            dot = text;
        } else {
            break;
        }
    }
    n->end = text;
    n->whole = whole;
    n->power = dropped - (dot ? text - dot - 1 : 0);
    if (text - n->digits == (dot != NULL))
        return false;
    return text == end || ((*text == 'e' || *text == 'E') && tg_numeral_power(n, text + 1, end));
}

/* piece: tg_numeral_rounds_above */
/* Whether the numeral rounds to a double above the one with these bits. */
static bool tg_numeral_rounds_above(const tg_numeral *n, uint64_t bits)
{
    tg_decimal_f64 halfway;
    const char *next = n->digits;
    int exponent, i, point = (int)n->power;
    uint64_t whole = tg_split_f64(bits, &exponent);
    tg_decimal_start_f64(&halfway, whole * 2 + 1, exponent - 1);
    for (whole = n->whole; whole > 0; whole /= 10)
        point++;
    if (point != halfway.point)
        return point > halfway.point;
    while (*next <= '0')
        next++;
    for (; next < n->end; next++) {
        int difference = *next == '.' ? 0 : *next - '0' - tg_decimal_next_f64(&halfway);
        if (difference != 0)
            return difference > 0;
    }
    for (i = 0; i < halfway.count; i++)
        if (halfway.rest[i] != 0)
            return false;
    return (bits & 1) != 0;
}

/* piece: tg_times_ten_to */
/* Rounds only once if the power is within 22 of 0, since 1e22 is exact. */
static TG_INLINE double tg_times_ten_to(double x, int power)
{
    static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                  1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                  1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    for (; power > 22; power -= 22)
        x *= 1e22;
    for (; power < -22; power += 22)
        x /= 1e22;
    return power < 0 ? x / tens[-power] : x * tens[power];
}

/* piece: tg_numeral_nearest */
/* Guesses from the leading digits, then steps to the right neighbour. */
TG_NOINLINE static uint64_t tg_numeral_nearest(const tg_numeral *n)
{
    const uint64_t infinite = (uint64_t)0x7FF << 52;
    uint64_t bits;
    if (n->whole == 0 || n->power < -343)
        return 0;
    if (n->power > 308)
        return infinite;
#if TG_REPEATED && defined(TG_QUICK)
    bits = tg_quick_nearest(n->whole, (int)n->power);
    if (bits != 0 && (!n->is_cut || bits == tg_quick_nearest(n->whole + 1, (int)n->power)))
        return bits;
#endif
    bits = tg_bits_of_f64(tg_times_ten_to((double)n->whole, (int)n->power));
    while (bits < infinite && tg_numeral_rounds_above(n, bits))
        bits++;
    while (bits > 0 && !tg_numeral_rounds_above(n, bits - 1))
        bits--;
    return bits;
}

/* piece: tg_scan_double */
/* Takes an optional sign, then a numeral, "inf" or "nan", and nothing else. */
static bool tg_scan_double(const char *text, tg_int len, double *result)
{
    tg_numeral n;
    bool negative = len > 0 && *text == '-';
    if (negative || (len > 0 && *text == '+')) {
        text++;
        len--;
    }
    if (len > 0 && tg_numeral_read(&n, text, text + len))
        *result = n.whole >> 53 == 0 && n.power >= -22 && n.power <= 22
                      ? tg_times_ten_to((double)(int64_t)n.whole, (int)n.power)
                      : tg_f64_of_bits(tg_numeral_nearest(&n));
    else if (tg_string_equal(text, len, TG_TEXT("inf")))
        *result = tg_infinity_f64();
    else if (tg_string_equal(text, len, TG_TEXT("nan")))
        *result = tg_nan_f64();
    else
        return false;
    if (negative)
        *result = -*result;
    return true;
}
