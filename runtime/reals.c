/* Arithmetic on IEEE 754 reals that needs no math.h. */

/* piece: tg_bits_of_R */
static R_word tg_bits_of_R(R_type x)
{
    R_word bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* piece: tg_R_of_bits */
static R_type tg_R_of_bits(R_word bits)
{
    R_type x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* piece: tg_infinity_R */
#define tg_infinity_R() tg_R_of_bits((R_word)R_TOP << R_FRACTION)

/* piece: tg_nan_R */
#define tg_nan_R() tg_R_of_bits((R_word)(R_TOP * 2 + 1) << (R_FRACTION - 1))

/* piece: tg_compare_R */
/* NaN sorts last, and equals itself. */
static tg_int tg_compare_R(R_type a, R_type b)
{
    return (tg_int)(a < b ? -1 : a > b ? 1 : (a != a) - (b != b));
}

/* piece: tg_R_to_S */
/* Truncates and saturates. NaN gives 0. */
static S_type tg_R_to_S(R_type x)
{
    if (x >= (R_type)S_MAX)
        return S_MAX;
    if (x > (R_type)S_MIN)
        return (S_type)x;
#if S_SIGNED
    return x == x ? S_MIN : 0;
#else
    return 0;
#endif
}

/* piece: tg_floor_R */
static R_type tg_floor_R(R_type x)
{
    /* From here on, every value is whole. */
    const R_type limit = (R_type)((R_signed)1 << R_FRACTION);
    R_type whole;
    if (!(x > -limit && x < limit))
        return x;
    whole = (R_type)(R_signed)x;
    return whole > x ? whole - 1 : whole < x ? whole : x;
}
