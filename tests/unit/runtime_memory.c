/* The heap, and the work list for deep values. */
#include "tests/unit/snippet.h"

/* Counts the nodes of a chain `len` links long, with `cap` leaves beside each link. */
static const char visitor[] =
    "static size_t visits, deepest;\n"
    "static void visit(tg_walk *walk, int level, void *to, const void *from, tg_int len,\n"
    "                  tg_int cap)\n"
    "{\n"
    "    tg_int i;\n"
    "    if (!tg_walk_enter(walk, level, visit, to, from, len, cap)) return;\n"
    "    ++*(size_t *)to;\n"
    "    if ((size_t)level > deepest) deepest = (size_t)level;\n"
    "    for (i = 0; i < cap && len > 0; i++) visit(walk, level, to, from, 0, 0);\n"
    "    if (len > 0) visit(walk, level, to, from, (tg_int)(len - 1), cap);\n"
    "}\n";

START_TEST(capacity_doubles_until_it_overflows)
{
    const char *code = CODE({
        CHECK(tg_capacity(0, 1, 0) == 4 && tg_capacity(8, 1, 8) == 16);
        CHECK(tg_capacity(8, 100, 8) == 108);
        CHECK(tg_capacity(TG_INT_MAX - 1, 1, TG_INT_MAX - 1) == TG_INT_MAX);
        CHECK(tg_capacity(TG_INT_MAX, 1, TG_INT_MAX) < 0 && tg_capacity(5, -1, 8) < 0);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(resizing_keeps_the_items)
{
    const char *code = CODE({
        char *items = (char *)tg_resize(CX NULL, 0, 2, 1, AT);
        REQUIRE(items);
        items[0] = 'a';
        items[1] = 'b';
        s.data = items;
        s.len = s.cap = 2;
        items = (char *)tg_resize(CX items, 2, 50, 1, AT);
        REQUIRE(items);
        s.data = items;
        s.cap = 50;
        tg_print(CX s.data, s.len);
    });
    SNIPPET(.code = code, .output = "ab");
}
END_TEST

START_TEST(negative_capacity_is_out_of_memory)
{
    SNIPPET(.code = "REQUIRE(tg_resize(CX NULL, 0, -1, 1, AT));", .error = "out of memory",
            .status = "TG_NO_MEMORY");
}
END_TEST

START_TEST(huge_array_is_out_of_memory)
{
    SNIPPET(.code = "REQUIRE(tg_resize(CX NULL, 0, 4, TG_MAX_BYTES / 2, AT));",
            .error = "out of memory", .status = "TG_NO_MEMORY");
}
END_TEST

START_TEST(huge_block_is_out_of_memory)
{
    SNIPPET(.code = "REQUIRE(tg_alloc(CX TG_MAX_BYTES + 1, AT));", .error = "out of memory",
            .status = "TG_NO_MEMORY");
}
END_TEST

START_TEST(empty_block_is_not_a_failure)
{
    const char *code = CODE({
        void *block = tg_alloc(CX 0, AT);
        REQUIRE(block);
        tg_free(CX block, 0);
        tg_free(CX NULL, 0);
    });
    SNIPPET(.code = code);
}
END_TEST

/* Each block is filled with its own number, so that two which overlap spoil each other. */
START_TEST(pages_keep_blocks_apart_and_go_back_to_malloc)
{
    const char *code = CODE({
        static unsigned char *blocks[120000];
        static size_t sizes[120000];
        unsigned long state = 1, turn;
        size_t i;
        for (turn = 0; turn < 480000; turn++) {
            state = (state * 1103515245 + 12345) & 0x7FFFFFFF;
            i = turn < 360000 ? (state >> 8) % 120000 : turn - 360000;
            CHECK(!sizes[i] || (blocks[i][0] == i % 251 && blocks[i][sizes[i] - 1] == i % 251));
            tg_free(CX blocks[i], sizes[i]);
            if (turn >= 360000)
                continue;
            sizes[i] = 1 + state % (turn / 90000 % 2 ? 600 : 17);
            blocks[i] = (unsigned char *)tg_alloc(CX sizes[i], AT);
            memset(blocks[i], (int)(i % 251), sizes[i]);
        }
        CHECK(tg_heap_chunks != NULL);
        tg_free(CX tg_alloc(CX TG_SPARE_BYTES + 1, AT), TG_SPARE_BYTES + 1);
        CHECK(tg_heap_chunks == NULL);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(long_chain_keeps_the_stack_shallow)
{
    const char *code = CODE({
        static tg_walk walk;
        visits = 0;
        tg_walk_start(CX &walk, AT);
        visit(&walk, 0, &visits, NULL, 30000, 0);
        tg_walk_finish(&walk);
        CHECK(visits == 30001 && deepest == TG_WALK_DEPTH);
    });
    SNIPPET(.code = code, .helpers = visitor);
}
END_TEST

START_TEST(wide_tree_is_walked_even_without_memory)
{
    const char *code = CODE({
        static tg_walk walk;
        visits = 0;
        tg_walk_start(CX &walk, AT);
        visit(&walk, 0, &visits, NULL, 3 * TG_WALK_DEPTH, 9);
        tg_walk_finish(&walk);
        CHECK(visits == 1 + 3 * TG_WALK_DEPTH * 10);
    });
    SNIPPET(.code = code, .helpers = visitor);
}
END_TEST

int main(void)
{
    const ModeTest tests[] = {
        {capacity_doubles_until_it_overflows, EVERYWHERE},
        {resizing_keeps_the_items, EVERYWHERE},
        {negative_capacity_is_out_of_memory, EVERYWHERE},
        {huge_array_is_out_of_memory, EVERYWHERE},
        {huge_block_is_out_of_memory, EVERYWHERE},
        {empty_block_is_not_a_failure, IN_LIBRARIES},
        {pages_keep_blocks_apart_and_go_back_to_malloc, IN_PROGRAMS},
        {long_chain_keeps_the_stack_shallow, EVERYWHERE},
        {wide_tree_is_walked_even_without_memory, EVERYWHERE},
    };
    return run_in_modes("runtime_memory", tests, COUNT_OF(tests));
}
