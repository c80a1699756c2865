/* Reals as text, whatever the C locale. */

/* piece: tg_shortest_R */
/* Writes the fewest digits that read back as this finite real, and returns how many. The magnitude
   is 0.DIGITS * 10^point. Digits are taken until either rounding of them is nearer to this real
   than to its neighbours, as Steele and White describe. */
static int tg_shortest_R(char *digits, R_word bits, int *point)
{
    tg_decimal_R d;
    int exponent, digit, len = 0;
    R_word whole = tg_split_R(bits, &exponent);
    /* Halfway is two gaps off, but only one below a power of two. A tie reads as the even real. */
    int below = whole == (R_word)1 << R_FRACTION && exponent > 1 - R_BIAS ? 1 : 2;
    int even = (whole & 1) == 0;
    bool down, up;
#if TG_REPEATED && defined(TG_QUICK)
    if ((len = tg_quick_shortest(digits, whole, exponent, below, point)) > 0)
        return len;
#endif
    tg_decimal_start_R(&d, whole << 2, exponent - 2);
    do {
        digit = tg_decimal_next_R(&d);
        tg_big_multiply_R(d.gap, d.count, 10);
        down = tg_big_compare_R(d.gap, d.gap, below - 1, d.rest, d.count) + even > 0;
        up = tg_big_compare_R(d.rest, d.gap, 2, d.unit, d.count) + even > 0;
        if (up && (!down || tg_decimal_rounds_up_R(&d, digit)))
            digit++;
        /* Only a first digit can reach 10. */
        digits[len++] = (char)(digit < 10 ? '0' + digit : '1');
    } while (!down && !up);
    *point = d.point + (digit == 10);
    return len;
}

/* piece: tg_put_exponent */
/* Writes e+NN, and returns the end. */
static char *tg_put_exponent(char *to, int power)
{
    *to++ = 'e';
    *to++ = (char)(power < 0 ? '-' : '+');
    if (power < 0)
        power = -power;
    if (power >= 100)
        *to++ = (char)('0' + power / 100);
    *to++ = (char)('0' + power / 10 % 10);
    *to++ = (char)('0' + power % 10);
    return to;
}

/* piece: tg_lay_out */
/* Writes 0.DIGITS * 10^point as Python's repr does, and returns the end. */
static char *tg_lay_out(char *to, const char *digits, int len, int point)
{
    bool plain = point > -4 && point <= 16;
    int dot = plain ? point : 1;
    int i = dot > 0 ? 0 : dot - 1;
#if TG_REPEATED && defined(TG_QUICK)
    if (dot > 0 && dot < len) { /* Copies of a known size are the quickest. */
        memcpy(to, digits, 16);
        memcpy(to + dot + 1, digits + dot, 16);
        to[dot] = '.';
        to += len + 1;
        i = len;
    } else if (dot <= 0) {
        memcpy(to, "0.000", 5);
        memcpy(to + 2 - dot, digits, 17);
        return to + 2 - dot + len;
    }
#endif
    for (; i < len || (plain && i <= dot); i++) {
        if (i == dot)
            *to++ = '.';
        *to++ = (char)(i >= 0 && i < len ? digits[i] : '0');
    }
    return plain ? to : tg_put_exponent(to, point - 1);
}

/* piece: tg_special_R */
/* The name of an infinity or a NaN, or else NULL. */
static const char *tg_special_R(R_word bits)
{
    if (((int)(bits >> R_FRACTION) & R_TOP) != R_TOP)
        return NULL;
    if ((bits & (((R_word)1 << R_FRACTION) - 1)) != 0)
        return "nan";
    return bits >> R_FRACTION > R_TOP ? "-inf" : "inf";
}

/* piece: TG_REAL_ROOM */
#if TG_REPEATED && defined(TG_QUICK)
#define TG_REAL_ROOM 40
#else
#define TG_REAL_ROOM 24
#endif

/* piece: tg_format_R */
/* Returns how many bytes it wrote, but needs room for TG_REAL_ROOM. */
static tg_int tg_format_R(char *text, R_type x)
{
    R_word bits = tg_bits_of_R(x);
    const char *special = tg_special_R(bits);
    char digits[TG_REAL_ROOM - 7] = "", *end = text;
    if (special) {
        while (*special != '\0')
            *end++ = *special++;
    } else {
        int point, len = tg_shortest_R(digits, bits, &point);
        if (bits >> R_FRACTION > R_TOP)
            *end++ = '-';
        end = tg_lay_out(end, digits, len, point);
    }
    return (tg_int)(end - text);
}

/* piece: tg_round_up */
/* Adds 1 to the last digit, and returns the end, which moves if the number gains a digit. */
static char *tg_round_up(char *start, char *end)
{
    char *digit = end;
    while (digit > start) {
        if (*--digit == '9') {
            *digit = '0';
        } else if (*digit != '.') {
            ++*digit;
            return end;
        }
    }
    memmove(start + 1, start, (size_t)(end - start));
    *start = '1';
    return end + 1;
}

/* piece: tg_put_scaled */
#ifdef TG_QUICK
/* Writes scaled / 10^places, with at most 18 places, and returns the end. It may spoil 7 more
 * bytes. */
static char *tg_put_scaled(char *to, tg_quad scaled, tg_int places)
{
    tg_quad unit = 1;
    char *dot;
    for (; places > 0; places--)
        unit *= 10;
    dot = tg_put_digits(to, scaled / unit);
    if (unit == 1)
        return dot;
    to = tg_put_digits(dot, unit + scaled % unit); /* Its leading 1 makes way for the point. */
    *dot = '.';
    return to;
}
#endif

/* piece: tg_string_add_fixed_R */
/* Rounds the exact value to so many decimal places, as printf's %.*f does. */
static FLAG tg_string_add_fixed_R(CX_PARAMETER tg_string *s, R_type x, tg_int places,
                                  const char *at)
{
    R_word bits = tg_bits_of_R(x), whole;
    const char *special = tg_special_R(bits);
    tg_decimal_R d;
    char *start, *end;
    int exponent, digit = 0;
    tg_int place, size;
#if TG_REPEATED && defined(TG_QUICK)
    tg_quad scaled;
#endif
    if (special) {
#if TG_LIBRARY
        return tg_string_add(cx, s, special, *special == '-' ? 4 : 3, at);
#else
        tg_string_add(s, special, *special == '-' ? 4 : 3, at);
        return;
#endif
    }
    whole = tg_split_R(bits, &exponent);
#if TG_REPEATED && defined(TG_QUICK)
    if (places <= 18 && s->len <= TG_INT_MAX - 32 &&
        tg_quick_rounded(&scaled, whole, exponent, (int)places)) {
        const tg_int room = scaled < 1000000000000000 ? 24 : 32;
        if (tg_string_lacks(s, room))
#if TG_LIBRARY
            if (!tg_string_grow(cx, s, room, at))
                return false;
#else
            tg_string_grow(s, room, at);
#endif
        start = tg_string_end(s);
        *start = '-';
        end = tg_put_scaled(start + (bits >> R_FRACTION > R_TOP), scaled, places);
        s->len = (tg_int)(end - s->data);
        RETURN_SUCCESS;
    }
#endif
    tg_decimal_start_R(&d, whole, exponent);
    place = (tg_int)(d.point > 1 ? d.point : 1);
    /* A sign, a point and a carry may come on top of the digits. */
    size = tg_capacity((tg_int)(place + 3), places, 0);
    if (size < 0 || tg_string_lacks(s, size))
#if TG_LIBRARY
        if (!tg_string_grow(cx, s, size, at))
            return false;
#else
        tg_string_grow(s, size, at);
#endif
    start = tg_string_end(s);
    if (bits >> R_FRACTION > R_TOP)
        *start++ = '-';
    for (end = start; place > -places; place--) {
        if (place == 0)
            *end++ = '.';
        digit = place > d.point ? 0 : tg_decimal_next_R(&d);
        *end++ = (char)('0' + digit);
    }
    if (place <= d.point && tg_decimal_rounds_up_R(&d, digit))
        end = tg_round_up(start, end);
    s->len = (tg_int)(end - s->data);
    END_IN_SUCCESS
}

/* piece: tg_leading_digits_R */
/* Writes so many digits of a finite real, rounded, and returns the power of ten of the first. There
   must be room for one more, and for 8 at least. */
static int tg_leading_digits_R(char *to, R_word bits, tg_int count)
{
    tg_decimal_R d;
    int exponent, digit = 0;
    R_word whole = tg_split_R(bits, &exponent);
    char *end = to;
#if TG_REPEATED && defined(TG_QUICK)
    /* The first guess may be 1 short, and rounding may add another digit. */
    int power = (((63 - __builtin_clzll(whole | 1u) + exponent) * 78913 + (400 << 18)) >> 18) - 400;
    tg_quad rounded;
    for (; whole != 0 && count <= 17; power++) {
        if (!tg_quick_rounded(&rounded, whole, exponent, (int)count - 1 - power))
            break;
        if (tg_put_digits(to, rounded) == to + count)
            return power;
    }
#endif
    tg_decimal_start_R(&d, whole, exponent);
    while (end < to + count) {
        digit = tg_decimal_next_R(&d);
        *end++ = (char)('0' + digit);
    }
    return d.point - 1 + (tg_decimal_rounds_up_R(&d, digit) && tg_round_up(to, end) != end);
}

/* piece: tg_string_put_scientific_R */
/* Rounds the exact value as printf's %.*e does, into a string with room for `places` + 10 bytes. */
static void tg_string_put_scientific_R(tg_string *s, R_type x, tg_int places)
{
    R_word bits = tg_bits_of_R(x);
    const char *special = tg_special_R(bits);
    char *start = tg_string_end(s), *end;
    if (special) {
        for (end = start; *special != '\0'; special++)
            *end++ = *special;
    } else {
        int power;
        if (bits >> R_FRACTION > R_TOP)
            *start++ = '-';
        /* The digits start one byte in, and the first then makes way for the point. */
        power = tg_leading_digits_R(start + 1, bits, (tg_int)(places + 1));
        start[0] = start[1];
        start[1] = '.';
        end = tg_put_exponent(places > 0 ? start + 2 + places : start + 1, power);
    }
    s->len = (tg_int)(end - s->data);
}
