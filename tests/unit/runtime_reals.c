/* Reals: conversions, and exact text in both directions. */
#include "tests/unit/snippet.h"

static const char reads_as[] =
    "static bool reads_as(const char *text, double wanted)\n"
    "{\n"
    "    double x;\n"
    "    return tg_scan_double(text, tg_length(text), &x) && x == wanted;\n"
    "}\n";

START_TEST(conversion_saturates)
{
    const char *code = CODE({
        CHECK(tg_f64_to_i8(-128.9) == -128 && tg_f64_to_i8(126.9) == 126);
        CHECK(tg_f64_to_u8(-0.9) == 0 && tg_f64_to_u8(256) == 255);
        CHECK(tg_f32_to_i32(2147483648.0f) == INT32_MAX && tg_f32_to_i32(tg_nan_f32()) == 0);
        CHECK(tg_f64_to_i64(-tg_infinity_f64()) == INT64_MIN);
        CHECK(tg_f64_to_u64(1e19) == UINT64_C(10000000000000000000));
        CHECK(tg_f64_to_u64(1e20) == UINT64_MAX && tg_f64_to_u64(tg_nan_f64()) == 0);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(nan_sorts_last_and_zeros_are_alike)
{
    const char *code = CODE({
        CHECK(tg_compare_f64(tg_nan_f64(), tg_infinity_f64()) == 1);
        CHECK(tg_compare_f64(1, tg_nan_f64()) == -1);
        CHECK(tg_compare_f32(tg_nan_f32(), tg_nan_f32()) == 0 && tg_compare_f32(1, 2) == -1);
        CHECK(tg_compare_f64(0.0, -0.0) == 0 && tg_hash_f64(0.0) == tg_hash_f64(-0.0));
        CHECK(tg_hash_f32(0.0f) == tg_hash_f32(-0.0f) && tg_hash_f32(1) != tg_hash_f32(2));
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(floor_keeps_what_is_whole)
{
    const char *code = CODE({
        CHECK(tg_floor_f64(2.5) == 2 && tg_floor_f64(-2.5) == -3 && tg_floor_f32(-0.25f) == -1);
        CHECK(tg_floor_f64(4503599627370495.5) == 4503599627370495.0);
        CHECK(tg_floor_f64(-1e300) == -1e300);
        CHECK(tg_bits_of_f64(tg_floor_f64(-0.0)) == tg_bits_of_f64(-0.0));
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(doubles_print_as_python_does)
{
    const char *code = CODE({
        static const double values[] = {0.0,
                                        -0.0,
                                        84,
                                        0.1,
                                        0.30000000000000004,
                                        1e15,
                                        1e16,
                                        0.0001,
                                        1e-5,
                                        1e23,
                                        5e-324,
                                        -2.2250738585072014e-308,
                                        1.7976931348623157e308};
        size_t i;
        for (i = 0; i < sizeof values / sizeof *values; i++) {
            tg_print_f64(CX values[i]);
            tg_print(CX " ", 1);
        }
        tg_print_f64(CX - tg_nan_f64());
        TRY(tg_string_add_f64(CX &s, -tg_infinity_f64(), AT));
        tg_print(CX s.data, s.len);
    });
    SNIPPET(.code = code,
            .output = "0.0 -0.0 84.0 0.1 0.30000000000000004 1000000000000000.0 1e+16 0.0001 1e-05 "
                      "1e+23 5e-324 -2.2250738585072014e-308 1.7976931348623157e+308 nan-inf");
}
END_TEST

START_TEST(floats_print_their_own_fewest_digits)
{
    const char *code = CODE({
        static const uint32_t bits[] = {0x4291F5C3, 0x3DCCCCCD, 0x4B800000, 1, 0x7F7FFFFF};
        size_t i;
        for (i = 0; i < sizeof bits / sizeof *bits; i++) {
            tg_print_f32(CX tg_f32_of_bits(bits[i]));
            tg_print(CX " ", 1);
        }
        TRY(tg_string_add_f32(CX &s, tg_infinity_f32(), AT));
        TRY(tg_string_add_fixed_f32(CX &s, -0.1f, 10, AT));
        tg_print(CX s.data, s.len);
    });
    SNIPPET(.code = code, .output = "72.98 0.1 16777216.0 1e-45 3.4028235e+38 inf-0.1000000015");
}
END_TEST

START_TEST(fixed_rounds_the_exact_value)
{
    const char *code = CODE({
        static const double values[] = {0.5, 1.5, 2.5, 1.005, 99.996, -0.001, 0.006, 0, 1e23};
        static const tg_int places[] = {0, 0, 0, 2, 2, 1, 2, 3, 0};
        size_t i;
        for (i = 0; i < sizeof values / sizeof *values; i++) {
            TRY(tg_string_add_fixed_f64(CX &s, values[i], places[i], AT));
            TRY(tg_string_add(CX &s, " ", 1, AT));
        }
        TRY(tg_string_add_fixed_f64(CX &s, tg_nan_f64(), 2, AT));
        tg_print(CX s.data, s.len);
    });
    SNIPPET(.code = code,
            .output = "0 2 2 1.00 100.00 -0.0 0.01 0.000 99999999999999991611392 nan");
}
END_TEST

START_TEST(parsing_finds_the_nearest_double)
{
    const char *code = CODE({
        CHECK(reads_as("+.5", 0.5) && reads_as("5.", 5) && reads_as("-0.00125E3", -1.25));
        CHECK(reads_as("9007199254740993", 9007199254740992.0));
        CHECK(reads_as("9007199254740993.00000000000000000001", 9007199254740994.0));
        CHECK(reads_as("2.4703282292062327e-324", 0));
        CHECK(reads_as("2.4703282292062328e-324", 5e-324));
        CHECK(reads_as("1.7976931348623158e308", 1.7976931348623157e308));
        CHECK(reads_as("1.7976931348623159e308", tg_infinity_f64()));
        CHECK(reads_as("1e-99999999999999999999999", 0) && reads_as("-inf", -tg_infinity_f64()));
    });
    SNIPPET(.code = code, .helpers = reads_as);
}
END_TEST

START_TEST(parsing_refuses_all_else)
{
    const char *code = CODE({
        static const char *const texts[] = {"",      "-",  ".",  "e1",  "1e",  "1e+",
                                            "1.2.3", " 1", "1 ", "--1", "0x1", "1,5"};
        double x;
        size_t i;
        for (i = 0; i < sizeof texts / sizeof *texts; i++)
            CHECK(!tg_scan_double(texts[i], tg_length(texts[i]), &x));
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(printed_doubles_read_back)
{
    const char *code = CODE({
        uint64_t bits;
        for (bits = 1; bits >> 52 < 0x7FF; bits += UINT64_C(0x9E3779B97F4A7)) {
            char text[25];
            text[tg_format_f64(text, tg_f64_of_bits(bits))] = 0;
            CHECK(reads_as(text, tg_f64_of_bits(bits)));
            CHECK(strtod(text, NULL) == tg_f64_of_bits(bits));
        }
    });
    SNIPPET(.code = code, .helpers = reads_as);
}
END_TEST

int main(void)
{
    const ModeTest tests[] = {
        {conversion_saturates, EVERYWHERE},
        {nan_sorts_last_and_zeros_are_alike, EVERYWHERE},
        {floor_keeps_what_is_whole, EVERYWHERE},
        {doubles_print_as_python_does, EVERYWHERE},
        {floats_print_their_own_fewest_digits, EVERYWHERE},
        {fixed_rounds_the_exact_value, EVERYWHERE},
        {parsing_finds_the_nearest_double, EVERYWHERE},
        {parsing_refuses_all_else, EVERYWHERE},
        {printed_doubles_read_back, EVERYWHERE},
    };
    return run_in_modes("runtime_reals", tests, COUNT_OF(tests));
}
