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

/* piece: tg_float_of_S */
#ifdef __SDCC /* Its library converts no 64-bit integer to a float, nor back. */
static float tg_float_of_S(S_type n)
{
    uint64_t size = n > 0 ? (uint64_t)n : 0 - (uint64_t)n;
    float scale = n > 0 || n == 0 ? 1.0f : -1.0f;
    unsigned lost =
        0; /* the last bit that was shifted out, and below it whether any other was set */
    for (; size >> 24 != 0; size >>= 1, scale *= 2.0f)
        lost = ((unsigned)size & 1) << 1 | (lost != 0);
    return (float)((uint32_t)size + (lost + ((unsigned)size & 1) > 2)) * scale;
}
#else
#define tg_float_of_S(n) ((float)(n))
#endif

/* piece: tg_S_of_float */
#ifdef __SDCC
static S_type tg_S_of_float(float x)
{
    const float size = x < 0 ? -x : x, unit = 4294967296.0f;
    const uint32_t high = (uint32_t)(size / unit), low = (uint32_t)(size - (float)high * unit);
    uint64_t n = high;
    n = n << 32 | low;
    return (S_type)(x < 0 ? 0 - n : n);
}
#else
#define tg_S_of_float(x) ((S_type)(x))
#endif

/* piece: tg_R_to_S */
/* Truncates and saturates. NaN gives 0. */
static S_type tg_R_to_S(R_type x)
{
    if (x >= (R_type)S_MAX)
        return S_MAX;
    if (x > (R_type)S_MIN)
#if S_WIDER_THAN_R
        return tg_S_of_float(x);
#else
        return (S_type)x;
#endif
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
