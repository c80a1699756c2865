/* Integer arithmetic at the edges of each width. */
#include "tests/unit/snippet.h"

START_TEST(arithmetic_wraps)
{
    const char *code = CODE({
        int8_t small = INT8_MAX;
        uint16_t half = UINT16_MAX;
        int32_t low = INT32_MIN;
        uint8_t none = 0;
        CHECK(tg_add_i8(small, 1) == -128);
        CHECK(tg_mul_i8(small, -2) == 2);
        CHECK(tg_sub_u8(none, 1) == 255);
        CHECK(tg_mul_u16(half, half) == 1);
        CHECK(tg_add_i16(INT16_MAX, 1) < 0);
        CHECK(tg_sub_i32(low, 1) == INT32_MAX);
        CHECK(tg_add_i32(tg_neg_i8(small), 0) == -127);
        CHECK(tg_neg_i32(low) == low);
        CHECK(tg_neg_u32(1) == UINT32_MAX);
        CHECK(tg_invert_u8(none) == 255 && tg_invert_i8(small) == -128);
        CHECK(tg_add_u8(none++, 1) == 1 && none == 1);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(division_truncates)
{
    const char *code = CODE({
        CHECK(tg_div_i8(-7, 2) == -3 && tg_rem_i8(-7, 2) == -1);
        CHECK(tg_div_i16(7, -2) == -3 && tg_rem_i16(7, -2) == 1);
        CHECK(tg_div_i32(-7, -2) == 3 && tg_rem_i32(-7, -2) == -1);
        CHECK(tg_div_i32(7, -2) == -3 && tg_rem_i32(7, -2) == 1);
        CHECK(tg_div_i8(-128, -1) == -128 && tg_rem_i8(-128, -1) == 0);
        CHECK(tg_div_i32(INT32_MIN, -1) == INT32_MIN && tg_rem_i32(INT32_MIN, -1) == 0);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(shifts_take_any_count)
{
    const char *code = CODE({
        CHECK(tg_shl_i8(-1, 7) == -128 && tg_shl_i8(1, 8) == 0);
        CHECK(tg_shl_u32(3, 31) == 0x80000000UL && tg_shl_u32(1, TG_INT_MAX) == 0);
        CHECK(tg_shr_i8(-128, 6) == -2 && tg_shr_i8(-128, 8) == -1);
        CHECK(tg_shr_i32(-7, 1) == -4 && tg_shr_i32(7, 256) == 0);
        CHECK(tg_shr_u16(UINT16_MAX, 15) == 1 && tg_shr_u16(UINT16_MAX, 16) == 0);
        CHECK(tg_sar_i16(-5, 1) == -3);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(comparing_and_clamping_keep_order)
{
    const char *code = CODE({
        CHECK(tg_compare_i8(-1, 1) == -1 && tg_compare_i8(2, 2) == 0);
        CHECK(tg_compare_u32(UINT32_MAX, 0) == 1);
        CHECK(tg_clamp_i8(-5) == -5 && tg_clamp_i32(-5) == -5);
        CHECK(tg_clamp_u32(UINT32_MAX) >= 32767 && tg_clamp_i32(INT32_MIN) < -32767);
        CHECK(tg_opaque_u8(200) == 200);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(sixty_four_bits_behave_alike)
{
    const char *code = CODE({
        uint64_t n;
        CHECK(tg_add_i64(INT64_MAX, 1) == INT64_MIN);
        CHECK(tg_mul_u64(UINT64_MAX, UINT64_MAX) == 1);
        CHECK(tg_div_i64(INT64_MIN, -1) == INT64_MIN && tg_rem_i64(-7, 2) == -1);
        CHECK(tg_shl_i64(1, 63) == INT64_MIN && tg_shr_i64(INT64_MIN, 64) == -1);
        CHECK(tg_clamp_u64(UINT64_MAX) == TG_INT_MAX);
        CHECK(tg_clamp_i64(INT64_MIN) == -TG_INT_MAX - 1);
        CHECK(tg_hash_u64((uint64_t)1 << 40) != tg_hash_u64((uint64_t)1 << 41));
        for (n = 1; n < 30000; n++) /* None comes within a slot of 0. */
            CHECK(((tg_hash_u64(n) + 1) & 0xFFFF) > 1);
        tg_print_i64(CX INT64_MIN);
        tg_print(CX " ", 1);
        tg_print_u64(CX UINT64_MAX);
    });
    SNIPPET(.code = code, .output = "-9223372036854775808 18446744073709551615");
}
END_TEST

START_TEST(integers_become_text)
{
    const char *code = CODE({
        tg_print_i32(CX 0);
        TRY(tg_string_add_i32(CX &s, INT32_MIN, AT));
        TRY(tg_string_add(CX &s, " ", 1, AT));
        TRY(tg_string_add_u32(CX &s, UINT32_MAX, AT));
        tg_print(CX s.data, s.len);
    });
    SNIPPET(.code = code, .output = "0-2147483648 4294967295");
}
END_TEST

int main(void)
{
    const ModeTest tests[] = {
        {arithmetic_wraps, EVERYWHERE},
        {division_truncates, EVERYWHERE},
        {shifts_take_any_count, EVERYWHERE},
        {comparing_and_clamping_keep_order, EVERYWHERE},
        {sixty_four_bits_behave_alike, EVERYWHERE},
        {integers_become_text, EVERYWHERE},
    };
    return run_in_modes("runtime_integers", tests, COUNT_OF(tests));
}
