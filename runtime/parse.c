/* Text to the nearest double, whatever the C locale. */

/* piece: tg_numeral */
/* The number 0.DIGITS * 10^point. The digits start with one that is not 0, and may hold a dot. */
typedef struct {
    const char *digits, *end;
    int64_t point;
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
    n->point += negative ? -power : power;
    return text == end;
}

/* piece: tg_numeral_read */
/* numeral = (digits ["." [digits]] | "." digits) [("e" | "E") ["+" | "-"] digits] */
static bool tg_numeral_read(tg_numeral *n, const char *text, const char *end)
{
    const char *start = text, *dot = NULL;
    for (; text < end && ((*text >= '0' && *text <= '9') || (*text == '.' && !dot)); text++)
        if (*text == '.')
            dot = text;
    n->end = text;
    n->point = (dot ? dot : text) - start;
    for (n->digits = start; n->digits < text && *n->digits <= '0'; n->digits++)
        n->point -= *n->digits == '0';
    if (text - start == (dot != NULL))
        return false;
    return text == end || ((*text == 'e' || *text == 'E') && tg_numeral_power(n, text + 1, end));
}

/* piece: tg_numeral_rounds_above */
/* Whether the numeral rounds to a double above the one with these bits. */
static bool tg_numeral_rounds_above(const tg_numeral *n, uint64_t bits)
{
    tg_decimal_f64 halfway;
    const char *next;
    int exponent, i;
    uint64_t whole = tg_split_f64(bits, &exponent);
    tg_decimal_start_f64(&halfway, whole * 2 + 1, exponent - 1);
    if (n->point != halfway.point)
        return n->point > halfway.point;
    for (next = n->digits; next < n->end; next++) {
        int difference = *next == '.' ? 0 : *next - '0' - tg_decimal_next_f64(&halfway);
        if (difference != 0)
            return difference > 0;
    }
    for (i = 0; i < halfway.count; i++)
        if (halfway.rest[i] != 0)
            return false;
    return (bits & 1) != 0;
}

/* piece: tg_short_rounds_above */
/* Likewise for whole / 10^places, with at most 22 places, where the bits are a close guess. The two
   sides overflow, but they differ by so little that their difference does not. */
static bool tg_short_rounds_above(uint64_t whole, int places, uint64_t bits)
{
    int twos, i;
    uint64_t halfway = tg_split_f64(bits, &twos) * 2 + 1;
    twos += places - 1;
    for (i = 0; i < places; i++)
        halfway *= 5;
    if (twos > 0)
        halfway <<= twos;
    else
        whole = twos > -64 ? whole << -twos : 0;
    return whole == halfway ? (bits & 1) != 0 : (halfway - whole) >> 63 != 0;
}

/* piece: tg_times_ten_to */
/* Rounds only once if the power is within 22 of 0, since 1e22 is exact. */
static double tg_times_ten_to(double x, int power)
{
    double factor = 1;
    int i;
    for (; power > 22; power -= 22)
        x *= 1e22;
    for (; power < -22; power += 22)
        x /= 1e22;
    for (i = power < 0 ? -power : power; i > 0; i--)
        factor *= 10;
    return power < 0 ? x / factor : x * factor;
}

/* piece: tg_numeral_value */
/* Guesses from the leading digits, then steps to the right neighbour unless the guess is exact. */
static double tg_numeral_value(const tg_numeral *n)
{
    const uint64_t infinite = (uint64_t)0x7FF << 52;
    const char *next;
    uint64_t whole = 0, bits;
    int power;
    if (n->digits == n->end || n->point < -323)
        return 0;
    if (n->point > 309)
        return tg_f64_of_bits(infinite);
    power = (int)n->point;
    for (next = n->digits; next < n->end && whole < UINT64_MAX / 16; next++) {
        if (*next != '.') {
            whole = whole * 10 + (uint64_t)(*next - '0');
            power--;
        }
    }
    bits = tg_bits_of_f64(tg_times_ten_to((double)whole, power));
    if (whole >> 53 != 0 && next == n->end && power >= -22 && power <= 0) {
        while (tg_short_rounds_above(whole, -power, bits))
            bits++;
        while (!tg_short_rounds_above(whole, -power, bits - 1))
            bits--;
    } else if (whole >> 53 != 0 || power < -22 || power > 22) {
        while (bits < infinite && tg_numeral_rounds_above(n, bits))
            bits++;
        while (bits > 0 && !tg_numeral_rounds_above(n, bits - 1))
            bits--;
    }
    return tg_f64_of_bits(bits);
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
    if (tg_string_equal(text, len, TG_TEXT("inf")))
        *result = tg_infinity_f64();
    else if (tg_string_equal(text, len, TG_TEXT("nan")))
        *result = tg_nan_f64();
    else if (len > 0 && tg_numeral_read(&n, text, text + len))
        *result = tg_numeral_value(&n);
    else
        return false;
    if (negative)
        *result = -*result;
    return true;
}
