/* Arguments, environment, input, files, time and the exit status. */
#include "tests/unit/snippet.h"

START_TEST(arguments_belong_to_programs)
{
    const char *code = CODE({
        bool found = true;
        tg_int i;
        for (i = 0; found; i++)
            TRY(tg_argument(CX &s, i, &found, AT));
        tg_print(CX s.data, s.len);
    });
    SNIPPET(.code = code, .shell = "./test one '' two",
            .output = modes[_i].settings.library ? "" : "onetwo");
}
END_TEST

START_TEST(environment_is_read)
{
    const char *code = CODE({
        bool found;
        TRY(tg_string_add_env(CX &s, "TANGOR_UNSET", 13, &found, AT));
        CHECK(!found);
        TRY(tg_string_add_env(CX &s, "FRUIT\0x", 8, &found, AT));
        CHECK(!found);
        TRY(tg_string_add_env(CX &s, "FRUIT", 6, &found, AT));
        CHECK(found);
        tg_print(CX s.data, s.len);
    });
    SNIPPET(.code = code, .shell = "FRUIT=orange ./test", .output = "orange");
}
END_TEST

START_TEST(lines_are_read_whole)
{
    const char *code = CODE({
        TRY(tg_string_add_input(CX &s, true, AT));
        while (s.len > 0) {
            tg_print_quoted(CX s.data, s.len);
            tg_string_drop(CX &s);
            TRY(tg_string_add_input(CX &s, true, AT));
        }
    });
    SNIPPET(.code = code, .shell = "printf 'a\\r\\n\\nb\\0c' | ./test",
            .output = "\"a\\r\\n\"\"\\n\"\"b\\0c\"");
}
END_TEST

START_TEST(files_keep_every_byte)
{
    const char *code = CODE({
        bool found;
        TRY(tg_string_repeat(CX &s, "a\0\r\n", 4, 128, AT));
        CHECK(tg_save_file("data", 5, s.data, s.len));
        TRY(tg_string_add_file(CX &t, "data", 5, &found, AT));
        CHECK(found && tg_string_equal(s.data, s.len, t.data, t.len));
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(bad_paths_are_reported)
{
    const char *code = CODE({
        bool found;
        CHECK(!tg_save_file("no/folder", 10, NULL, 0));
        TRY(tg_string_add_file(CX &s, "test.c\0x", 9, &found, AT));
        CHECK(!found);
        TRY(tg_string_add_file(CX &s, ".", 2, &found, AT));
        CHECK(!found);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(clock_moves_forward)
{
    const char *code = CODE({
        double start = tg_clock(), now = start;
        while (now == start)
            now = tg_clock();
        CHECK(now > start && now < start + 60);
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(exit_flushes_output)
{
    const char *code = CODE({
        tg_print(CX "out ", 4);
        tg_eprint(CX "error ", 6);
        tg_print(CX "out", 3);
        tg_exit(3);
    });
    SNIPPET(.code = code, .output = "out error out", .exit_status = 3);
}
END_TEST

START_TEST(lost_output_shows_in_the_status)
{
    const char *code = CODE(tg_print(CX "lost", 4););
    SNIPPET(.code = code, .shell = "./test >&-", .output = "output was lost\n", .exit_status = 1);
}
END_TEST

int main(void)
{
    const ModeTest tests[] = {
        {arguments_belong_to_programs, EVERYWHERE}, {environment_is_read, WITH_LIBC},
        {lines_are_read_whole, WITH_LIBC},          {files_keep_every_byte, WITH_LIBC},
        {bad_paths_are_reported, WITH_LIBC},        {clock_moves_forward, WITH_LIBC},
        {exit_flushes_output, IN_PROGRAMS},         {lost_output_shows_in_the_status, IN_PROGRAMS},
    };
    return run_in_modes("runtime_system", tests, COUNT_OF(tests));
}
