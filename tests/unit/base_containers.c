/* Arenas, lists, buffers, tables and interned names. */
#include "suite.h"

START_TEST(arena_blocks_are_zeroed_aligned_and_apart)
{
    static const size_t sizes[] = {0, 1, 7, 100000, 3, 300000, 9};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        unsigned char *block = arena_alloc(&unit->arena, sizes[i]);
        ck_assert_uint_eq((uintptr_t)block % 8, 0);
        unsigned seen = 0;
        for (size_t at = 0; at < sizes[i]; at++)
            seen |= block[at];
        ck_assert_uint_eq(seen, 0);
        memset(block, 0xFF, sizes[i]);
    }
}
END_TEST

/* Enough to pass from single chunks to stretches, and from one block of those to the next. */
START_TEST(chunks_of_a_pool_come_back_zeroed)
{
    enum { BLOCK = 20000, COUNT = 2500 };
    static const char zeros[BLOCK];
    for (int round = 0; round < 2; round++) {
        Arena arena = {.pool = &unit->pool};
        unsigned made = unit->pool.made, dirty = 0;
        for (size_t i = 0; i < COUNT; i++) {
            char *block = arena_alloc(&arena, BLOCK);
            dirty += memcmp(block, zeros, BLOCK) != 0;
            memset(block, 0xFF, BLOCK);
        }
        arena_release(&arena);
        ck_assert_uint_eq(dirty, 0);
        ck_assert_int_eq(unit->pool.made == made, round == 1);
    }
}
END_TEST

START_TEST(a_list_may_grow_while_it_is_walked)
{
    LIST(const char *) list = {0};
    LIST_PUSH(&unit->arena, list, "abcdef");
    FOR_EACH (const char, text, list)
        if (*text)
            LIST_PUSH(&unit->arena, list, text + 1);
    ck_assert_uint_eq(list.count, 7);
    ck_assert_str_eq(list.items[3], "def");
}
END_TEST

START_TEST(formatting_is_right_across_every_growth)
{
    for (size_t length = 0; length < 300; length++) {
        const char *text = repeated("x", length);
        Buffer buffer = {0};
        buffer_put_char(&buffer, '<');
        buffer_format(&buffer, "%s>", text);
        ck_assert_uint_eq(buffer.length, length + 2);
        ck_assert_str_eq(buffer.bytes, arena_format(&unit->arena, "<%s>", text));
        buffer_release(&buffer);
    }
}
END_TEST

START_TEST(finishing_empties_a_buffer)
{
    Buffer buffer = {0};
    ck_assert_str_eq(buffer_finish(&buffer, &unit->arena), "");
    buffer_add(&buffer, "a\0b", 3);
    ck_assert_mem_eq(buffer_finish(&buffer, &unit->arena), "a\0b", 4);
    ck_assert_ptr_null(buffer.bytes);
}
END_TEST

START_TEST(a_table_copies_its_keys_and_grows)
{
    static char values[5000];
    Table table = {0};
    for (size_t key = 0; key < sizeof values; key++)
        table_add(&table, &unit->arena, &key, sizeof key, &values[key]);
    for (size_t key = 0; key <= sizeof values; key++)
        ck_assert_ptr_eq(table_find(&table, &key, sizeof key),
                         key < sizeof values ? &values[key] : NULL);
}
END_TEST

START_TEST(the_empty_key_is_a_key)
{
    Table table = {0};
    ck_assert_ptr_null(table_find(&table, NULL, 0));
    table_add(&table, &unit->arena, NULL, 0, unit);
    ck_assert_ptr_eq(table_find(&table, "", 0), unit);
}
END_TEST

START_TEST(equal_names_are_one_and_ids_are_dense)
{
    const Name *first = unit_name(unit, "ab");
    ck_assert_ptr_eq(unit_name_of(unit, "abc", 2), first);
    ck_assert_uint_eq(first->id, 0);
    ck_assert_uint_eq(unit_name(unit, "abc")->id, 1);
    ck_assert_uint_eq(unit->names.count, 2);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("containers");
    tcase_add_test(tests, arena_blocks_are_zeroed_aligned_and_apart);
    tcase_add_test(tests, chunks_of_a_pool_come_back_zeroed);
    tcase_add_test(tests, a_list_may_grow_while_it_is_walked);
    tcase_add_test(tests, formatting_is_right_across_every_growth);
    tcase_add_test(tests, finishing_empties_a_buffer);
    tcase_add_test(tests, a_table_copies_its_keys_and_grows);
    tcase_add_test(tests, the_empty_key_is_a_key);
    tcase_add_test(tests, equal_names_are_one_and_ids_are_dense);
    return run_suite("base", tests);
}
