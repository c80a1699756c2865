/* The exact decimal digits of a real, one at a time, by long division of big integers. Printing
   and parsing both build on this. A float needs no type wider than 32 bits. */

/* piece: tg_decimal_R */
/* The number rest / unit * 10^point, where rest < unit. The three integers are `count` limbs long,
   lowest first. On the same scale, `gap` is what the last bit of the source was worth. */
typedef struct {
#if R_DOUBLE
    R_limb rest[28], unit[28], gap[28];
#else
    R_limb rest[12], unit[12], gap[12];
#endif
    int count, point;
} tg_decimal_R;

/* piece: tg_big_multiply_R */
static void tg_big_multiply_R(R_limb *a, int count, R_limb factor)
{
    R_word carry = 0;
    int i;
    for (i = 0; i < count; i++) {
        carry += (R_word)a[i] * factor;
        a[i] = (R_limb)carry;
        carry >>= R_HALF;
    }
}

/* piece: tg_big_scale_R */
/* Multiplies by base^power, if the power is positive. */
static void tg_big_scale_R(R_limb *a, int count, R_limb base, int power)
{
    while (power > 0) {
        R_limb factor = 1;
        for (; power > 0 && factor >> (R_HALF - 3) == 0; power--)
            factor = (R_limb)(factor * base);
        tg_big_multiply_R(a, count, factor);
    }
}

/* piece: tg_big_subtract_R */
/* a -= b * times, which must not be negative. */
static void tg_big_subtract_R(R_limb *a, const R_limb *b, R_limb times, int count)
{
    R_word owed = 0;
    int i;
    for (i = 0; i < count; i++) {
        R_limb before = a[i];
        owed += (R_word)b[i] * times;
        a[i] = (R_limb)(before - (R_limb)owed);
        owed = (owed >> R_HALF) + (a[i] > before);
    }
}

/* piece: tg_big_compare_R */
/* The sign of a + b * times - c, where times is at most 2. */
static int tg_big_compare_R(const R_limb *a, const R_limb *b, int times, const R_limb *c, int count)
{
    R_signed lead = 0;
    /* Past these bounds, the lower limbs cannot change the sign. */
    while (count-- > 0 && lead < 1 && lead > -3) {
        lead *= (R_signed)1 << R_HALF;
        lead += (R_signed)a[count] + (R_signed)b[count] * times - (R_signed)c[count];
    }
    return lead < 0 ? -1 : lead > 0;
}

/* piece: tg_split_R */
/* The magnitude of a finite real is the result times 2^exponent. */
static R_word tg_split_R(R_word bits, int *exponent)
{
    const R_word hidden = (R_word)1 << R_FRACTION;
    int field = (int)(bits >> R_FRACTION) & R_TOP;
    *exponent = (field > 0 ? field : 1) - R_BIAS;
    return (bits & (hidden - 1)) | (field > 0 ? hidden : 0);
}

/* piece: tg_decimal_start_R */
/* Sets `d` to whole * 2^exponent. Unless that is 0, its first digit will not be. */
static void tg_decimal_start_R(tg_decimal_R *d, R_word whole, int exponent)
{
    int top = R_FRACTION + 2, twos;
    if (whole == 0)
        exponent = top = 0;
    while (top > 0 && whole >> top == 0)
        top--;
    /* 78913 / 2^18 is log10(2), and the 400 keeps the dividend positive. This may be 1 short. */
    d->point = (int)(((top + exponent) * 78913L + (400L << 18)) >> 18) - 399;
    twos = exponent - d->point;
    d->count = (twos < 0 ? -twos : twos) / R_HALF + 4;

    memset(d->rest, 0, sizeof d->rest);
    memset(d->unit, 0, sizeof d->unit);
    memset(d->gap, 0, sizeof d->gap);
    d->rest[0] = (R_limb)whole;
    d->rest[1] = (R_limb)(whole >> R_HALF);
    d->unit[0] = d->gap[0] = 1;
    tg_big_scale_R(d->rest, d->count, 2, twos);
    tg_big_scale_R(d->rest, d->count, 5, -d->point);
    tg_big_scale_R(d->gap, d->count, 2, twos);
    tg_big_scale_R(d->gap, d->count, 5, -d->point);
    tg_big_scale_R(d->unit, d->count, 2, -twos);
    tg_big_scale_R(d->unit, d->count, 5, d->point);
    if (tg_big_compare_R(d->rest, d->rest, 0, d->unit, d->count) >= 0) {
        tg_big_multiply_R(d->unit, d->count, 10);
        d->point++;
    }
    /* One spare limb is enough to multiply by 10. */
    while (d->unit[d->count - 2] == 0)
        d->count--;
}

/* piece: tg_decimal_next_R */
static int tg_decimal_next_R(tg_decimal_R *d)
{
    int count = d->count;
    R_word top;
    R_limb digit;
    tg_big_multiply_R(d->rest, count, 10);
    /* The top limbs give a guess that is never too high. */
    top = (R_word)d->rest[count - 1] << R_HALF | d->rest[count - 2];
    digit = (R_limb)(top / ((R_word)d->unit[count - 2] + 1));
    tg_big_subtract_R(d->rest, d->unit, digit, count);
    for (; tg_big_compare_R(d->rest, d->rest, 0, d->unit, count) >= 0; digit++)
        tg_big_subtract_R(d->rest, d->unit, 1, count);
    return (int)digit;
}

/* piece: tg_decimal_rounds_up_R */
/* Whether what is left after `digit` rounds it up. A tie goes to the even digit. */
static bool tg_decimal_rounds_up_R(const tg_decimal_R *d, int digit)
{
    return tg_big_compare_R(d->rest, d->rest, 1, d->unit, d->count) + (digit & 1) > 0;
}
