/* Folding must give exactly what the program would compute. */
#include "base/operators.h"
#include "suite.h"

#include <float.h>
#include <math.h>

static int64_t fold(Op op, NumberType type, int64_t left, int64_t right)
{
    Number result = operator_of(op)->fold(type, (Number){.bits = (uint64_t)left},
                                          (Number){.bits = (uint64_t)right});
    return (int64_t)result.bits;
}

static Number fold_reals(Op op, NumberType type, double left, double right)
{
    return operator_of(op)->fold(type, (Number){.real = left}, (Number){.real = right});
}

static const struct {
    Op op;
    NumberType type;
    int64_t left, right, result;
} integers[] = {
    {OP_ADD, NUMBER_I64, INT64_MAX, 1, INT64_MIN},
    {OP_ADD, NUMBER_I8, 127, 1, -128},
    {OP_SUB, NUMBER_U8, 0, 1, 255},
    {OP_MUL, NUMBER_U16, 65535, 65535, 1},
    {OP_DIV, NUMBER_I64, INT64_MIN, -1, INT64_MIN},
    {OP_DIV, NUMBER_I32, INT32_MIN, -1, INT32_MIN},
    {OP_DIV, NUMBER_I16, -7, 2, -3},
    {OP_DIV, NUMBER_U64, -1, 2, INT64_MAX},
    {OP_REM, NUMBER_I64, INT64_MIN, -1, 0},
    {OP_REM, NUMBER_I8, -7, 2, -1},
    {OP_REM, NUMBER_I8, 7, -2, 1},
    {OP_FLOOR_DIV, NUMBER_I16, -7, 2, -4},
    {OP_FLOOR_DIV, NUMBER_I16, -8, 2, -4},
    {OP_FLOOR_DIV, NUMBER_I64, INT64_MIN, -1, INT64_MIN},
    {OP_FLOOR_REM, NUMBER_I8, -7, 2, 1},
    {OP_FLOOR_REM, NUMBER_I8, 7, -2, -1},
    {OP_SHL, NUMBER_I8, 1, 7, -128},
    {OP_SHL, NUMBER_I8, 1, 8, 0},
    {OP_SHL, NUMBER_I64, 1, 64, 0},
    {OP_SHR, NUMBER_I32, -16, 2, -4},
    {OP_SHR, NUMBER_I32, -8, 1000, -1},
    {OP_SHR, NUMBER_U64, -1, 63, 1},
    {OP_SHR, NUMBER_U64, -1, 64, 0},
    {OP_LT, NUMBER_I64, -1, 0, 1},
    {OP_LT, NUMBER_U64, -1, 0, 0},
    {OP_GE, NUMBER_I8, 3, 3, 1},
    {OP_COMPARE, NUMBER_U8, 1, 2, -1},
    {OP_NEG, NUMBER_I16, INT16_MIN, 0, INT16_MIN},
    {OP_NEG, NUMBER_U8, 1, 0, 255},
    {OP_BIT_NOT, NUMBER_U8, 0, 0, 255},
    {OP_BIT_NOT, NUMBER_I8, 0, 0, -1},
    {OP_BIT_XOR, NUMBER_NONE, 1, 1, 0},
    {OP_NOT, NUMBER_NONE, 0, 0, 1},
    {OP_NOT, NUMBER_NONE, 1, 0, 0},
    {OP_AND, NUMBER_NONE, 1, 0, 0},
    {OP_OR, NUMBER_NONE, 1, 0, 1},
};

START_TEST(integers_wrap_at_their_width)
{
    ck_assert_int_eq(
        fold(integers[_i].op, integers[_i].type, integers[_i].left, integers[_i].right),
        integers[_i].result);
}
END_TEST

START_TEST(floats_round_after_each_operation)
{
    ck_assert(fold_reals(OP_ADD, NUMBER_FLOAT, 16777216, 1).real == 16777216);
    ck_assert(fold_reals(OP_ADD, NUMBER_DOUBLE, 16777216, 1).real == 16777217);
    ck_assert(fold_reals(OP_ADD, NUMBER_FLOAT, FLT_MAX, 0x1p102).real == FLT_MAX);
    ck_assert(fold_reals(OP_ADD, NUMBER_FLOAT, FLT_MAX, 0x1p103).real == INFINITY);
    ck_assert(signbit(fold_reals(OP_NEG, NUMBER_DOUBLE, 0, 0).real));
}
END_TEST

START_TEST(nan_is_ordered_only_by_compare)
{
    ck_assert_uint_eq(fold_reals(OP_EQ, NUMBER_DOUBLE, NAN, NAN).bits, 0);
    ck_assert_uint_eq(fold_reals(OP_NE, NUMBER_DOUBLE, NAN, NAN).bits, 1);
    ck_assert_uint_eq(fold_reals(OP_GE, NUMBER_DOUBLE, NAN, 1).bits, 0);
    ck_assert_uint_eq(fold_reals(OP_COMPARE, NUMBER_DOUBLE, NAN, NAN).bits, 0);
    ck_assert_uint_eq(fold_reals(OP_COMPARE, NUMBER_DOUBLE, NAN, INFINITY).bits, 1);
    ck_assert_uint_eq(fold_reals(OP_COMPARE, NUMBER_DOUBLE, 1, NAN).bits, UINT64_MAX);
    ck_assert_uint_eq(fold_reals(OP_COMPARE, NUMBER_DOUBLE, -0.0, 0.0).bits, 0);
}
END_TEST

static const struct {
    double real;
    NumberType type;
    int64_t result;
} truncations[] = {
    {-2.9, NUMBER_I64, -2},
    {1e30, NUMBER_I32, INT32_MAX},
    {-128.9, NUMBER_I8, -128},
    {0x1p63, NUMBER_I64, INT64_MAX},
    {0x1p63, NUMBER_U64, INT64_MIN},
    {-INFINITY, NUMBER_I64, INT64_MIN},
    {255.9, NUMBER_U8, 255},
    {-1, NUMBER_U8, 0},
    {NAN, NUMBER_I16, 0},
};

START_TEST(reals_truncate_and_saturate)
{
    Number result =
        number_convert((Number){.real = truncations[_i].real}, NUMBER_DOUBLE, truncations[_i].type);
    ck_assert_int_eq((int64_t)result.bits, truncations[_i].result);
}
END_TEST

START_TEST(integers_convert_by_their_own_sign)
{
    Number ones = {.bits = UINT64_MAX};
    ck_assert_uint_eq(number_convert(ones, NUMBER_I8, NUMBER_U16).bits, 65535);
    ck_assert(number_convert(ones, NUMBER_I64, NUMBER_DOUBLE).real == -1);
    ck_assert(number_convert(ones, NUMBER_U64, NUMBER_FLOAT).real == 0x1p64);
}
END_TEST

START_TEST(operators_are_found_by_spelling_and_count)
{
    for (unsigned op = OP_NONE + 1; op < OP_COUNT; op++) {
        const Operator *row = operator_of((Op)op);
        bool is_variant = op >= OP_FLOOR_DIV && op <= OP_DIFFERENT;
        Op found = operator_find_definable(row->spelling, strlen(row->spelling), row->arity);
        ck_assert(is_variant ? found != OP_NONE && found < op : found == op);
        Op built_in = operator_find(row->spelling, strlen(row->spelling), row->arity);
        ck_assert_int_eq(built_in, op < OP_SHOW ? found : OP_NONE);
    }
    ck_assert_int_eq(operator_find("<>", 2, 2), OP_NONE);
    ck_assert_int_eq(operator_find("!", 1, 2), OP_NONE);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("operators");
    ADD_TABLE_TEST(tests, integers_wrap_at_their_width, integers);
    tcase_add_test(tests, floats_round_after_each_operation);
    tcase_add_test(tests, nan_is_ordered_only_by_compare);
    ADD_TABLE_TEST(tests, reals_truncate_and_saturate, truncations);
    tcase_add_test(tests, integers_convert_by_their_own_sign);
    tcase_add_test(tests, operators_are_found_by_spelling_and_count);
    return run_suite("base", tests);
}
