/* Strings: ownership, growth, comparison and quoting. */
#include "tests/unit/snippet.h"

START_TEST(static_text_is_shared_until_it_changes)
{
    const char *code = CODE({
        s.data = "static";
        s.len = 6;
        TRY(tg_string_copy(CX &t, &s, AT));
        CHECK(t.data == s.data && t.cap == 0);
        TRY(tg_string_add(CX &t, NULL, 0, AT));
        TRY(tg_string_add(CX &t, "!", 1, AT));
        tg_print(CX s.data, s.len);
        tg_print(CX t.data, t.len);
    });
    SNIPPET(.code = code, .output = "staticstatic!");
}
END_TEST

START_TEST(copy_of_a_slice_outlives_its_source)
{
    const char *code = CODE({
        tg_string view;
        TRY(tg_string_add(CX &s, "borrowed", 8, AT));
        tg_string_slice(&view, &s, 3, 6);
        TRY(tg_string_copy(CX &t, &view, AT));
        tg_string_drop(CX &s);
        CHECK(!s.data && s.len == 0 && s.cap == 0);
        tg_print(CX t.data, t.len);
    });
    SNIPPET(.code = code, .output = "row");
}
END_TEST

START_TEST(c_strings_go_in_and_out)
{
    const char *code = CODE({
        tg_string view;
        tg_string_view(&view, NULL);
        TRY(tg_string_copy(CX &t, &view, AT));
        TRY(tg_string_terminate(CX &t, AT));
        CHECK(t.len == 0 && t.data[0] == 0);
        tg_string_view(&view, "host");
        TRY(tg_string_copy(CX &s, &view, AT));
        TRY(tg_string_terminate(CX &s, AT));
        CHECK(s.data != view.data && s.len == 4 && s.data[4] == 0);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(growth_is_amortised)
{
    const char *code = CODE({
        int i, moves = 0;
        for (i = 0; i < 200; i++) {
            tg_int cap = s.cap;
            TRY(tg_string_add_byte(CX &s, (uint8_t)i, AT));
            moves += s.cap != cap;
        }
        CHECK(s.len == 200 && (uint8_t)s.data[199] == 199 && moves < 8);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(repeating_too_often_is_out_of_memory)
{
    const char *code = CODE({
        TRY(tg_string_repeat(CX &s, "ab", 2, -1, AT));
        TRY(tg_string_repeat(CX &s, "ab", 2, 5, AT));
        tg_print(CX s.data, s.len);
        TRY(tg_string_repeat(CX &s, "ab", 2, TG_INT_MAX, AT));
    });
    SNIPPET(.code = code, .output = "ababababab", .error = "out of memory",
            .status = "TG_NO_MEMORY");
}
END_TEST

START_TEST(order_is_by_unsigned_bytes)
{
    const char *code = CODE({
        CHECK(tg_string_equal(NULL, 0, "", 0) && !tg_string_equal("a\0b", 3, "a\0c", 3));
        CHECK(tg_string_compare(NULL, 0, NULL, 0) == 0);
        CHECK(tg_string_compare("ab", 2, "abc", 3) == -1);
        CHECK(tg_string_compare("\xFF", 1, "abc", 3) == 1);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(find_starts_where_it_is_told)
{
    const char *code = CODE({
        CHECK(tg_string_find("aabab", 5, "ab", 2, 0) == 1);
        CHECK(tg_string_find("aabab", 5, "ab", 2, 2) == 3);
        CHECK(tg_string_find("aabab", 4, "ab", 2, 2) == -1);
        CHECK(tg_string_find("a\xFF", 2, "\xFF", 1, 0) == 1);
        CHECK(tg_string_find(NULL, 0, NULL, 0, 0) == 0 && tg_string_find(NULL, 0, "a", 1, 0) == -1);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(hashes_spread_over_their_low_bits)
{
    const char *code = CODE({
        uint32_t i, seen = 0;
        for (i = 0; i < 128; i++)
            seen |= (uint32_t)1 << (tg_hash_u32(i << 24) & 15);
        CHECK(seen == 0xFFFF);
        CHECK(tg_hash_string(NULL, 0) == tg_hash_string("", 0));
        CHECK(tg_hash_string("ab", 2) != tg_hash_string("ba", 2));
        CHECK(tg_hash_join(1, 2) != tg_hash_join(2, 1));
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(quoting_gives_a_literal)
{
    const char *quoted = "\"\\\"\\\\\\n\\r\\t\\0\\x1B\\x7F$\\${'\xC3\xA9\"";
    char output[128];
    snprintf(output, sizeof output, "%s%s\"\"", quoted, quoted);
    const char *code = CODE({
        static const char text[] = "\"\\\n\r\t\0\x1B\x7F$${'\xC3\xA9";
        tg_print_quoted(CX text, sizeof text - 1);
        TRY(tg_string_add_quoted(CX &s, text, sizeof text - 1, AT));
        tg_print(CX s.data, s.len);
        tg_print_quoted(CX NULL, 0);
    });
    SNIPPET(.code = code, .output = output);
}
END_TEST

START_TEST(long_quoted_text_is_printed_whole)
{
    Buffer output = {0};
    for (int i = 0; i < 40; i++)
        buffer_format(&output, "%s\\x01%s", i == 0 ? "\"" : "", i == 39 ? "\"" : "");
    const char *code = CODE({
        TRY(tg_string_repeat(CX &s, "\1", 1, 40, AT));
        tg_print_quoted(CX s.data, s.len);
    });
    SNIPPET(.code = code, .output = output.bytes);
    buffer_release(&output);
}
END_TEST

int main(void)
{
    const ModeTest tests[] = {
        {static_text_is_shared_until_it_changes, EVERYWHERE},
        {copy_of_a_slice_outlives_its_source, EVERYWHERE},
        {c_strings_go_in_and_out, EVERYWHERE},
        {growth_is_amortised, EVERYWHERE},
        {repeating_too_often_is_out_of_memory, EVERYWHERE},
        {order_is_by_unsigned_bytes, EVERYWHERE},
        {find_starts_where_it_is_told, EVERYWHERE},
        {hashes_spread_over_their_low_bits, EVERYWHERE},
        {quoting_gives_a_literal, EVERYWHERE},
        {long_quoted_text_is_printed_whole, EVERYWHERE},
    };
    return run_in_modes("runtime_strings", tests, COUNT_OF(tests));
}
