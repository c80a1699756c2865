#include "base/operators.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define SIGN_BIT ((uint64_t)1 << 63)

unsigned number_bits(NumberType type)
{
    static const unsigned char bits[NUMBER_COUNT] = {
        [NUMBER_NONE] = 1, [NUMBER_I8] = 8,     [NUMBER_I16] = 16,    [NUMBER_I32] = 32,
        [NUMBER_I64] = 64, [NUMBER_U8] = 8,     [NUMBER_U16] = 16,    [NUMBER_U32] = 32,
        [NUMBER_U64] = 64, [NUMBER_FLOAT] = 32, [NUMBER_DOUBLE] = 64,
    };
    return bits[type];
}

bool number_is_signed(NumberType type)
{
    return type >= NUMBER_I8 && type <= NUMBER_I64;
}

NumberType number_unsigned(NumberType type)
{
    return type < NUMBER_U8 ? type - NUMBER_I8 + NUMBER_U8 : type;
}

bool number_is_real(NumberType type)
{
    return type == NUMBER_FLOAT || type == NUMBER_DOUBLE;
}

uint64_t number_max(NumberType type)
{
    return UINT64_MAX >> (64 - number_bits(type) + number_is_signed(type));
}

static bool is_negative(NumberType type, Number value)
{
    return number_is_signed(type) && (value.bits & SIGN_BIT);
}

static uint64_t magnitude(NumberType type, Number value)
{
    return is_negative(type, value) ? 0 - value.bits : value.bits;
}

static uint64_t negated_if(bool negative, uint64_t bits)
{
    return negative ? 0 - bits : bits;
}

/* Keeps the low bits that the type has room for, and extends them again. */
static Number wrapped(NumberType type, uint64_t bits)
{
    uint64_t max = number_max(type);
    bool negative = number_is_signed(type) && (bits & (max + 1));
    return (Number){.bits = negative ? bits | ~max : bits & max};
}

/* A double has more than twice a float's precision, so the four basic operations give the same
   float whether or not their result passes through a double. */
static Number rounded(NumberType type, double real)
{
    const double float_overflow = 0x1.ffffffp127;
    if (type == NUMBER_DOUBLE)
        return (Number){.real = real};
    if (real > FLT_MAX)
        return (Number){.real = real < float_overflow ? FLT_MAX : INFINITY};
    if (real < -FLT_MAX)
        return (Number){.real = real > -float_overflow ? -FLT_MAX : -INFINITY};
    return (Number){.real = (float)real};
}

static Number truth(bool holds)
{
    return (Number){.bits = holds};
}

static Number saturated(NumberType type, double real)
{
    uint64_t max = number_max(type);
    uint64_t half = max / 2 + 1;
    double beyond = 2.0 * (double)half;
    if (real >= beyond)
        return (Number){.bits = max};
    if (real >= 0)
        return (Number){.bits = (uint64_t)real};
    if (isnan(real) || !number_is_signed(type))
        return (Number){.bits = 0};
    return (Number){.bits = real <= -beyond ? ~max : 0 - (uint64_t)-real};
}

Number number_convert(Number value, NumberType from, NumberType to)
{
    if (number_is_real(from))
        return number_is_real(to) ? rounded(to, value.real) : saturated(to, value.real);
    if (!number_is_real(to))
        return wrapped(to, value.bits);
    /* Going to a float by way of a double would round twice. */
    uint64_t size = magnitude(from, value);
    double real = to == NUMBER_FLOAT ? (double)(float)size : (double)size;
    return (Number){.real = is_negative(from, value) ? -real : real};
}

static Number fold_mul(NumberType type, Number left, Number right)
{
    if (number_is_real(type))
        return rounded(type, left.real * right.real);
    return wrapped(type, left.bits * right.bits);
}

static Number fold_div(NumberType type, Number left, Number right)
{
    if (number_is_real(type))
        return rounded(type, left.real / right.real);
    bool negative = is_negative(type, left) != is_negative(type, right);
    return wrapped(type, negated_if(negative, magnitude(type, left) / magnitude(type, right)));
}

static Number fold_rem(NumberType type, Number left, Number right)
{
    uint64_t rest = magnitude(type, left) % magnitude(type, right);
    return wrapped(type, negated_if(is_negative(type, left), rest));
}

static Number fold_add(NumberType type, Number left, Number right)
{
    if (number_is_real(type))
        return rounded(type, left.real + right.real);
    return wrapped(type, left.bits + right.bits);
}

static Number fold_sub(NumberType type, Number left, Number right)
{
    if (number_is_real(type))
        return rounded(type, left.real - right.real);
    return wrapped(type, left.bits - right.bits);
}

static bool rounds_up(NumberType type, Number left, Number right)
{
    return is_negative(type, left) != is_negative(type, right) && fold_rem(type, left, right).bits;
}

static Number fold_floor_div(NumberType type, Number left, Number right)
{
    return wrapped(type, fold_div(type, left, right).bits - rounds_up(type, left, right));
}

static Number fold_floor_rem(NumberType type, Number left, Number right)
{
    Number rest = fold_rem(type, left, right);
    return rounds_up(type, left, right) ? fold_add(type, rest, right) : rest;
}

static Number fold_shl(NumberType type, Number left, Number right)
{
    return wrapped(type, right.bits < 64 ? left.bits << right.bits : 0);
}

static Number fold_shr(NumberType type, Number left, Number right)
{
    uint64_t fill = is_negative(type, left) ? UINT64_MAX : 0;
    return (Number){.bits = right.bits < 64 ? fill ^ (left.bits ^ fill) >> right.bits : fill};
}

static Number fold_less(NumberType type, Number left, Number right)
{
    if (number_is_real(type))
        return truth(left.real < right.real);
    uint64_t bias = number_is_signed(type) ? SIGN_BIT : 0;
    return truth((left.bits ^ bias) < (right.bits ^ bias));
}

static Number fold_equal(NumberType type, Number left, Number right)
{
    return truth(number_is_real(type) ? left.real == right.real : left.bits == right.bits);
}

static Number fold_unequal(NumberType type, Number left, Number right)
{
    return truth(!fold_equal(type, left, right).bits);
}

#define fold_same fold_equal
#define fold_different fold_unequal

static Number fold_greater(NumberType type, Number a, Number b)
{
    return fold_less(type, b, a);
}

static Number fold_at_most(NumberType type, Number left, Number right)
{
    return truth(fold_less(type, left, right).bits || fold_equal(type, left, right).bits);
}

static Number fold_at_least(NumberType type, Number a, Number b)
{
    return fold_at_most(type, b, a);
}

static Number fold_compare(NumberType type, Number left, Number right)
{
    if (number_is_real(type) && (isnan(left.real) || isnan(right.real)))
        return (Number){.bits = truth(isnan(left.real)).bits - truth(isnan(right.real)).bits};
    uint64_t after = fold_greater(type, left, right).bits;
    return (Number){.bits = after - fold_less(type, left, right).bits};
}

static Number fold_bit_and(NumberType type, Number left, Number right)
{
    return wrapped(type, left.bits & right.bits);
}

static Number fold_bit_xor(NumberType type, Number left, Number right)
{
    return wrapped(type, left.bits ^ right.bits);
}

static Number fold_bit_or(NumberType type, Number left, Number right)
{
    return wrapped(type, left.bits | right.bits);
}

static Number fold_both(NumberType type, Number left, Number right)
{
    return fold_bit_and(type, left, right);
}

static Number fold_either(NumberType type, Number left, Number right)
{
    return fold_bit_or(type, left, right);
}

static Number fold_neg(NumberType type, Number operand, Number unused)
{
    (void)unused;
    return number_is_real(type) ? (Number){.real = -operand.real} : wrapped(type, 0 - operand.bits);
}

static Number fold_plus(NumberType type, Number operand, Number unused)
{
    (void)type;
    (void)unused;
    return operand;
}

static Number fold_invert(NumberType type, Number operand, Number unused)
{
    (void)unused;
    return wrapped(type, ~operand.bits);
}

/* A bool is a number of one bit. */
static Number fold_negation(NumberType type, Number operand, Number unused)
{
    return fold_invert(type, operand, unused);
}

static const Operator operators[OP_COUNT] = {
    [OP_NONE] = {.spelling = "", .word = ""},
    [OP_SHOW] = {.spelling = "$", .arity = 1, .word = "text"},
    [OP_INDEX] = {.spelling = "[]", .arity = 2, .word = "index"},
    [OP_STORE] = {.spelling = "[]=", .arity = 3, .word = "store"},
#define X(name, spelling, arity, typing, word, precedence) \
    [OP_##name] = {spelling, arity, TYPING_##typing, #word, precedence, fold_##word},
    OPERATORS(X)
#undef X
};

const Operator *operator_of(Op op)
{
    return &operators[op];
}

Op operator_with_arity(Op op, unsigned arity)
{
    const Operator *row = operator_of(op);
    Op other = operator_find(row->spelling, strlen(row->spelling), arity);
    return row->arity == arity || other == OP_NONE ? op : other;
}

bool operator_divides(Op op)
{
    return op == OP_DIV || op == OP_REM || op == OP_FLOOR_DIV || op == OP_FLOOR_REM;
}

Op operator_find_definable(const char *spelling, size_t length, unsigned arity)
{
    for (unsigned op = OP_NONE + 1; op < OP_COUNT; op++) {
        const Operator *row = &operators[op];
        if (row->arity == arity && length > 0 && row->spelling[0] == spelling[0] &&
            strlen(row->spelling) == length && memcmp(row->spelling, spelling, length) == 0)
            return (Op)op;
    }
    return OP_NONE;
}

Op operator_find(const char *spelling, size_t length, unsigned arity)
{
    Op op = operator_find_definable(spelling, length, arity);
    return op < OP_SHOW ? op : OP_NONE;
}
