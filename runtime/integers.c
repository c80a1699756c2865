/* Integer arithmetic with one meaning everywhere. Whatever could overflow is done unsigned. A byte
   is masked as well as cast, because sdcc 4.2 drops the cast alone. */

/* piece: tg_add_S */
#if S_BYTE
#ifdef __CC65__ /* It would take the casts for a reason to work on words. */
#define tg_add_S(a, b) ((S_type)((a) + (b)))
#else
#define tg_add_S(a, b) ((S_type)(((S_work)(a) + (S_work)(b)) & 0xFF))
#endif
#else
#define tg_add_S(a, b) ((S_type)((S_work)(a) + (S_work)(b)))
#endif

/* piece: tg_sub_S */
#if S_BYTE
#ifdef __CC65__ /* It would take the casts for a reason to work on words. */
#define tg_sub_S(a, b) ((S_type)((a) - (b)))
#else
#define tg_sub_S(a, b) ((S_type)(((S_work)(a) - (S_work)(b)) & 0xFF))
#endif
#else
#define tg_sub_S(a, b) ((S_type)((S_work)(a) - (S_work)(b)))
#endif

/* piece: tg_mul_S */
#if S_BYTE
#define tg_mul_S(a, b) ((S_type)(((S_work)(a) * (S_work)(b)) & 0xFF))
#else
#define tg_mul_S(a, b) ((S_type)((S_work)(a) * (S_work)(b)))
#endif

/* piece: tg_neg_S */
#if S_BYTE
#define tg_neg_S(a) ((S_type)((0 - (S_work)(a)) & 0xFF))
#else
#define tg_neg_S(a) ((S_type)(0 - (S_work)(a)))
#endif

/* piece: tg_invert_S */
static S_type tg_invert_S(S_type a)
{
    return (S_type) ~(S_work)a;
}

/* piece: tg_div_S */
#if S_SIGNED
/* The minimum divided by -1 wraps. */
static S_type tg_div_S(S_type a, S_type b)
{
    if (b == -1)
        return tg_neg_S(a);
    return (S_type)(a / b);
}
#endif

/* piece: tg_rem_S */
static S_type tg_rem_S(S_type a, S_type b)
{
#if S_SIGNED
    if (b == -1)
        return 0;
#endif
    return (S_type)(a % b);
}

/* piece: tg_floor_div_S */
#if S_SIGNED
/* Rounds down, where C rounds towards zero. */
static S_type tg_floor_div_S(S_type a, S_type b)
{
    if (b == -1)
        return tg_neg_S(a);
    return (S_type)(a / b - (a % b != 0 && (a < 0) != (b < 0)));
}
#endif

/* piece: tg_floor_rem_S */
#if S_SIGNED
/* Has the sign of the divisor. */
static S_type tg_floor_rem_S(S_type a, S_type b)
{
    S_type rest = (S_type)(b == -1 ? 0 : a % b);
    return (S_type)(rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest);
}
#endif

/* piece: tg_shl_S */
static S_type tg_shl_S(S_type a, tg_int n)
{
    return (S_type)(n < S_BITS ? (S_work)a << (int)n : 0);
}

/* piece: tg_sar_S */
#if S_SIGNED
/* Keeps the sign, which C's >> does not promise. */
static S_type tg_sar_S(S_type a, int n)
{
    return (S_type)(a < 0 ? ~(~a >> n) : a >> n);
}
#endif

/* piece: tg_shr_S */
static S_type tg_shr_S(S_type a, tg_int n)
{
#if S_SIGNED
    return tg_sar_S(a, n < S_BITS ? (int)n : S_BITS - 1);
#else
    return (S_type)(n < S_BITS ? a >> (int)n : 0);
#endif
}

/* piece: tg_compare_S */
static tg_int tg_compare_S(S_type a, S_type b)
{
    return (tg_int)(a < b ? -1 : a > b);
}

/* piece: tg_clamp_S */
#if S_FITS_INT
#define tg_clamp_S(a) ((tg_int)(a))
#else
static tg_int tg_clamp_S(S_type a)
{
#if S_SIGNED
    if (a < -TG_INT_MAX)
        return -TG_INT_MAX - 1;
#endif
    return a > (S_type)TG_INT_MAX ? TG_INT_MAX : (tg_int)a;
}
#endif

/* piece: tg_opaque_S */
/* Hides a value from the warnings about comparisons that always go one way. */
static S_type tg_opaque_S(S_type a)
{
    return a;
}

/* piece: tg_wide_S */
#ifdef __SDCC /* It simplifies an operation by the low 32 bits of a constant alone. */
static S_type tg_wide_S(S_type constant)
{
    return constant;
}
#else
#define tg_wide_S(constant) (constant)
#endif

/* piece: tg_digits_S */
/* Writes `x` so that it stops just before `end`, and returns where it starts. */
static char *tg_digits_S(char *end, S_type x)
{
#if S_SIGNED
    S_work rest = x < 0 ? 0 - (S_work)x : (S_work)x;
#else
    S_work rest = x;
#endif
    do {
        *--end = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
#if S_SIGNED
    if (x < 0)
        *--end = '-';
#endif
    return end;
}

/* piece: tg_one_if */
/* 1 or 0, which the C compiler may not turn into a jump, since that would often be mispredicted. */
static TG_INLINE tg_int tg_one_if(bool condition)
{
    tg_int one = condition;
#if SIZE_MAX > 0xFFFF && defined(__GNUC__)
    __asm__("" : "+r"(one));
#endif
    return one;
}
