/* Numbers as text, quickly, where the C compiler has a 128-bit integer. Elsewhere integers.c and
   decimal.c do all the work in less code. For reals, the latter also settles what is too close to
   call here. */

/* piece: TG_QUICK tg_quad tg_product */
#if defined(__SIZEOF_INT128__) && !defined(__OPTIMIZE_SIZE__)
#define TG_QUICK /* There is room for the quicker ways with text and numbers. */
typedef unsigned long long tg_quad;
__extension__ typedef unsigned __int128 tg_product;
#endif

/* piece: tg_eight_digits */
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

/* piece: tg_put_digits */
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

/* piece: tg_put_S */
#ifdef TG_QUICK
/* Returns the end. There must be room for 20 bytes. */
TG_MAYBE_UNUSED static TG_INLINE char *tg_put_S(char *to, S_type x)
{
    if ((tg_quad)x < 10) {
        *to = (char)('0' + x);
        return to + 1;
    }
#if S_SIGNED
    *to = '-';
    return tg_put_digits(to + (x < 0), x < 0 ? 0 - (tg_quad)x : (tg_quad)x);
#else
    return tg_put_digits(to, x);
#endif
}
#endif

/* piece: tg_power tg_power_of_ten */
#ifdef TG_QUICK
/* A power of ten: (high * 2^64 + low) * 2^(twos - 128). Unless it is exact, it is a little short,
   by less than 8 in `low`. */
typedef struct {
    tg_quad high, low;
    int twos;
    bool is_exact;
} tg_power;

/* For a power from -364 to 363. */
static TG_INLINE tg_power tg_power_of_ten(int power)
{
    /* The leading 128 bits of 5^-364, 5^-336 and so on; then 5^0 to 5^27. */
    static const tg_quad steps[][2] = {
        {0xE1AFA13AFBD14D6D, 0x82189C09A3A1EC21}, {0xE3E27A444D8D98B7, 0xFD1B1B2308169B25},
        {0xE61ACF033D1A45DF, 0x6FB92487298E33BD}, {0xE858AD248F5C22C9, 0xD1B3400F8F9CFF68},
        {0xEA9C227723EE8BCB, 0x465E15A979C1CADC}, {0xECE53CEC4A314EBD, 0xA4F8BF5635246428},
        {0xEF340A98172AACE4, 0x86FB897116C87C34}, {0xF18899B1BC3F8CA1, 0xDC44E6C3CB279AC1},
        {0xF3E2F893DEC3F126, 0x5A89DBA3C3EFCCFA}, {0xF64335BCF065D37D, 0x4D4617B5FF4A16D5},
        {0xF8A95FCF88747D94, 0x75A44C6397CE912A}, {0xFB158592BE068D2E, 0xEED6E2F0F0D56712},
        {0xFD87B5F28300CA0D, 0x8BCA9D6E188853FC}, {0x8000000000000000, 0x0000000000000000},
        {0x813F3978F8940984, 0x4000000000000000}, {0x82818F1281ED449F, 0xBFF8F10E7A8921A4},
        {0x83C7088E1AAB65DB, 0x792667C6DA79E0FA}, {0x850FADC09923329E, 0x03E2CF6BC604DDB0},
        {0x865B86925B9BC5C2, 0x0B8A2392BA45A9B2}, {0x87AA9AFF79042286, 0x90FB44D2F05D0842},
        {0x88FCF317F22241E2, 0x441FECE3BDF81F03}, {0x8A5296FFE33CC92F, 0x82BD6B70D99AAA6F},
        {0x8BAB8EEFB6409C1A, 0x1AD089B6C2F7548E}, {0x8D07E33455637EB2, 0xDB0B487B6423E1E8},
        {0x8E679C2F5E44FF8F, 0x570F09EAA7EA7648}, {0x8FCAC257558EE4E6, 0x213A4F0AA5E8A7B1}};
    static const tg_quad fives[] = {1,
                                    5,
                                    25,
                                    125,
                                    625,
                                    3125,
                                    15625,
                                    78125,
                                    390625,
                                    1953125,
                                    9765625,
                                    48828125,
                                    244140625,
                                    1220703125,
                                    6103515625,
                                    30517578125,
                                    152587890625,
                                    762939453125,
                                    3814697265625,
                                    19073486328125,
                                    95367431640625,
                                    476837158203125,
                                    2384185791015625,
                                    11920928955078125,
                                    59604644775390625,
                                    298023223876953125,
                                    1490116119384765625,
                                    7450580596923828125};
    const unsigned index = (unsigned)(power + 364);
    const tg_quad *step = steps[index / 28];
    const tg_quad five = fives[index % 28] << __builtin_clzll(fives[index % 28]);
    const tg_product low = (tg_product)step[1] * five;
    tg_product all = (tg_product)step[0] * five + (low >> 64);
    tg_power result;
    if (index / 28 == 13) /* The commonest powers need no product. */
        all = (tg_product)five << 64;
    else if (all >> 127 == 0)
        all = all << 1 | (tg_quad)low >> 63;
    result.high = (tg_quad)(all >> 64);
    result.low = (tg_quad)all;
    /* 1741647 / 2^19 is log2(10), and the 1300 keeps the dividend positive. */
    result.twos = ((power * 1741647 + (1300 << 19)) >> 19) - 1299;
    result.is_exact = power >= 0 && power <= 55;
    return result;
}
#endif

/* piece: tg_times_power */
#ifdef TG_QUICK
/* x * power / 2^twos, made odd unless it is whole. 0 means that it is too near to whole to tell. */
static TG_INLINE tg_quad tg_times_power(tg_quad x, const tg_power *power)
{
    const tg_product low = (tg_product)x * power->low;
    const tg_product all = (tg_product)x * power->high + (low >> 64);
    if (power->is_exact)
        return (tg_quad)(all >> 64) | (((tg_quad)all | (tg_quad)low) != 0);
    return ~(tg_quad)all < 8 ? 0 : (tg_quad)(all >> 64) | 1;
}
#endif

/* piece: tg_round_off */
#ifdef TG_QUICK
/* Drops 2 or more bits. A tie goes to the even number. */
static TG_INLINE tg_quad tg_round_off(tg_quad x, int bits)
{
    if (bits >= 64)
        return bits == 64 && x > (tg_quad)1 << 63;
    return (x >> bits) + ((x << (64 - bits) | (x >> bits & 1)) > (tg_quad)1 << 63);
}
#endif

/* piece: tg_quick_rounded */
#ifdef TG_QUICK
/* Rounds whole * 2^exponent * 10^power to an integer. False means too large, or too close. */
static bool tg_quick_rounded(tg_quad *rounded, tg_quad whole, int exponent, int power)
{
    const tg_power scale = tg_power_of_ten(power);
    const int spare = __builtin_clzll(whole | 1), excess = spare - exponent - scale.twos;
    const tg_quad scaled = tg_times_power(whole << spare, &scale);
    if (excess < 2 || (scaled == 0 && whole != 0))
        return false;
    *rounded = tg_round_off(scaled, excess);
    return true;
}
#endif

/* piece: tg_strip_zeros */
#ifdef TG_QUICK
static TG_INLINE int tg_strip_zeros(tg_quad *x, tg_quad unit, int zeros)
{
    const bool ends_so = *x % unit == 0;
    *x = ends_so ? *x / unit : *x;
    return ends_so * zeros;
}
#endif

/* piece: tg_quick_shortest */
#ifdef TG_QUICK
/* As tg_shortest does, for whole * 2^exponent, but 0 means too close to call. This is Giulietti's
   Schubfach: on a scale where the numbers that read back as this real span from 1 to 10, there is
   at most one multiple of 10 among them, and failing that the nearest integer will do. */
static int tg_quick_shortest(char *digits, tg_quad whole, int exponent, int below, int *point)
{
    /* 1262611 / 2^22 is log10(2), and 524031 / 2^22 is log10(4 / 3). */
    const int tens =
        (int)((exponent * 1262611LL - (2 - below) * 524031 + (400LL << 22)) >> 22) - 400;
    const tg_power scale = tg_power_of_ten(-tens);
    const int shift = exponent + scale.twos;
    /* These three count quarters. */
    const tg_quad middle = tg_times_power(whole * 4 << shift, &scale);
    tg_quad least = tg_times_power((whole * 4 - (tg_quad)below) << shift, &scale);
    tg_quad most = tg_times_power((whole * 4 + 2) << shift, &scale);
    tg_quad best;
    int len, zeros = 0;
    if (whole == 0) {
        *digits = '0';
        return *point = 1;
    }
    if (middle == 0 || least == 0 || most == 0)
        return 0;
    least += whole & 1;
    most -= whole & 1;
    best = most / 40 * 10;
    if (best * 4 < least) {
        best = tg_round_off(middle, 2);
        best += best * 4 < least;
    }
    for (; best % 100000000 == 0; best /= 100000000)
        zeros += 8;
    zeros += tg_strip_zeros(&best, 10000, 4);
    zeros += tg_strip_zeros(&best, 100, 2);
    zeros += tg_strip_zeros(&best, 10, 1);
    len = (int)(tg_put_digits(digits, best) - digits);
    *point = tens + zeros + len;
    return len;
}
#endif

/* piece: tg_quick_nearest */
#ifdef TG_QUICK
/* The bits of the double nearest to whole * 10^power, as Eisel and Lemire find them. 0 means that
   it is too close to call, or too large or small to be a normal double. */
static tg_quad tg_quick_nearest(tg_quad whole, int power)
{
    const tg_power scale = tg_power_of_ten(power);
    const int spare = __builtin_clzll(whole);
    const tg_quad scaled = tg_times_power(whole << spare, &scale);
    const int excess = 10 + (int)(scaled >> 63), field = scale.twos - spare + excess + 1074;
    if (scaled == 0 || field < 0 || field > 2045)
        return 0;
    return ((tg_quad)field << 52) + tg_round_off(scaled, excess);
}
#endif
