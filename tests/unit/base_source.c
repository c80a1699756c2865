/* Files as people save them, and places in them. */
#include "base/unicode.h"
#include "suite.h"

#define BYTES(text) text, sizeof(text) - 1

static const struct {
    const char *bytes;
    size_t length;
    const char *text;
} savings[] = {
    {BYTES(""), ""},
    {BYTES("a\r\nb\rc\n\r"), "a\nb\nc\n\n"},
    {BYTES("\xEF\xBB\xBFx"), "x"},
    {BYTES("// caf\xE9"), "// caf\xE9"},
    {BYTES("\xFF\xFEx\0\r\0\n\0\xE9\0"), "x\né"},
    {BYTES("\xFE\xFF\0x\xD8\x3C\xDF\x4A"), "x🍊"},
    {BYTES("x\0=\0y\0"), "x=y"},
    {BYTES("\0x\0=\0y"), "x=y"},
    {BYTES("\x0D\x54=\0y\0"), "名=y"},
    {BYTES("\xFF\xFEx\0y"), "x\xFF"},
};

START_TEST(text_is_normalised)
{
    const Source *source = add_bytes(savings[_i].bytes, savings[_i].length);
    ck_assert_str_eq(source->text, savings[_i].text);
    ck_assert_uint_eq(source->length, strlen(savings[_i].text));
}
END_TEST

START_TEST(a_stray_nul_does_not_make_utf16)
{
    ck_assert_mem_eq(add_bytes(BYTES("x = \"\0\"\n"))->text, "x = \"\0\"\n", 8);
}
END_TEST

START_TEST(unusable_files_say_why)
{
    const char *problem = NULL;
    ck_assert_ptr_null(source_add(unit, "wide.tg", BYTES("\xFF\xFE\0\0x\0\0\0"), &problem));
    ck_assert_ptr_nonnull(strstr(problem, "UTF-32"));

    size_t length = ((size_t)SOURCE_LIMIT_MB << 20) + 1;
    char *bytes = arena_alloc(&unit->arena, length);
    ck_assert_ptr_null(source_add(unit, "huge.tg", bytes, length, &problem));
    ck_assert_ptr_nonnull(strstr(problem, "64 MB"));

    problem = NULL;
    unit->files = &disk_files;
    ck_assert_ptr_null(source_load(unit, ".", &problem));
    ck_assert_ptr_nonnull(problem);
}
END_TEST

START_TEST(columns_count_characters)
{
    const Source *source = add_text("a\nö\xE9名x");
    Location location = source_locate(unit, source->base + source->length - 1);
    ck_assert_uint_eq(location.line, 2);
    ck_assert_uint_eq(location.column, 4);
}
END_TEST

START_TEST(each_position_belongs_to_one_source)
{
    const Source *first = add_text("ab");
    const Source *second = add_text("");
    ck_assert_ptr_null(source_at(unit, 0));
    ck_assert_ptr_eq(source_at(unit, first->base + first->length), first);
    ck_assert_ptr_eq(source_at(unit, second->base), second);
}
END_TEST

static const char *const malformed[] = {
    "\x80", "\xC0\x80", "\xE0\x9F\xBF", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE2\x82", "\xC3x",
};

START_TEST(malformed_utf8_is_one_invalid_byte)
{
    Character character = unicode_decode(malformed[_i], strlen(malformed[_i]));
    ck_assert_uint_eq(character.code, UNICODE_INVALID);
    ck_assert_uint_eq(character.length, 1);
}
END_TEST

static const uint32_t edges[] = {0, 0x7F, 0x80, 0x7FF, 0x800, 0xFFFF, 0x10000, UNICODE_LAST};

START_TEST(encoding_reads_back)
{
    Buffer bytes = {0};
    unicode_encode(&bytes, edges[_i]);
    Character character = unicode_decode(bytes.bytes, bytes.length);
    ck_assert_uint_eq(character.code, edges[_i]);
    ck_assert_uint_eq(character.length, bytes.length);
    buffer_release(&bytes);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("source");
    ADD_TABLE_TEST(tests, text_is_normalised, savings);
    tcase_add_test(tests, a_stray_nul_does_not_make_utf16);
    tcase_add_test(tests, unusable_files_say_why);
    tcase_add_test(tests, columns_count_characters);
    tcase_add_test(tests, each_position_belongs_to_one_source);
    ADD_TABLE_TEST(tests, malformed_utf8_is_one_invalid_byte, malformed);
    ADD_TABLE_TEST(tests, encoding_reads_back, edges);
    return run_suite("base", tests);
}
