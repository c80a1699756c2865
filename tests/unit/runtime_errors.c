/* Run-time errors: what passes a check, and what a failure says. */
#include "tests/unit/snippet.h"

START_TEST(checks_pass_at_their_limits)
{
    const char *code = CODE({
        TRY(tg_check_index(CX 0, 1, AT));
        TRY(tg_check_slice(CX 0, 0, 0, AT));
        TRY(tg_check_slice(CX 3, 3, 3, AT));
        TRY(tg_check(CX true, "unseen", AT));
        tg_print(CX "done", 4);
    });
    SNIPPET(.code = code, .output = "done");
}
END_TEST

START_TEST(output_comes_before_the_error)
{
    const char *code = CODE({
        tg_print(CX "before\n", 7);
        TRY(tg_check_index(CX 3, 3, AT));
        tg_print(CX "after\n", 6);
    });
    SNIPPET(.code = code, .output = "before\n", .error = "index 3 is out of range for length 3");
}
END_TEST

START_TEST(negative_index_fails)
{
    SNIPPET(.code = "TRY(tg_check_index(CX -1, 3, AT));",
            .error = "index -1 is out of range for length 3");
}
END_TEST

START_TEST(backward_slice_fails)
{
    SNIPPET(.code = "TRY(tg_check_slice(CX 2, 1, 3, AT));",
            .error = "slice 2..1 is out of range for length 3");
}
END_TEST

START_TEST(longest_numbers_fit_the_message)
{
    long long low = -(long long)((1ULL << (modes[_i].settings.int_bits - 1)) - 1) - 1;
    char error[128];
    snprintf(error, sizeof error, "slice %lld..%lld is out of range for length %lld", low, low,
             -(low + 1));
    SNIPPET(.code = "TRY(tg_check_slice(CX -TG_INT_MAX - 1, -TG_INT_MAX - 1, TG_INT_MAX, AT));",
            .error = error);
}
END_TEST

START_TEST(failed_check_gives_its_message)
{
    SNIPPET(.code = CODE(TRY(tg_check(CX false, "no", AT));), .error = "no");
}
END_TEST

START_TEST(panic_takes_counted_bytes)
{
    SNIPPET(.code = CODE(TRY(tg_panic(CX "oops!!", 4, AT));), .error = "oops");
}
END_TEST

START_TEST(long_message_is_cut_between_characters)
{
    const char *code = CODE({
        tg_int len;
        TRY(tg_string_repeat(CX &s, "\xC3\xA9", 2, 200, AT));
        CHECK(!tg_panic(CX s.data, s.len, AT));
        len = tg_length(cx->message);
        CHECK(len == (tg_int)sizeof cx->message - 2 && (uint8_t)cx->message[len - 1] == 0xA9);
        cx->status = TG_OK;
    });
    SNIPPET(.code = code);
}
END_TEST

START_TEST(step_budget_runs_out)
{
    const char *code = CODE({
        int turn;
        for (turn = 0; turn < 9; turn++) {
            TRY(tg_step(CX AT));
            tg_print(CX ".", 1);
        }
    });
    SNIPPET(.code = code, .output = "...", .error = "out of steps", .status = "TG_OUT_OF_STEPS");
}
END_TEST

START_TEST(missing_host_gets_defaults)
{
    bool hosted = !modes[_i].settings.freestanding;
    const char *code = CODE({
        static tg_context plain;
        void *block;
        block = tg_alloc(&plain, 8, AT);
        CHECK(tg_step(&plain, AT) && plain.status == (block ? TG_OK : TG_NO_MEMORY));
        if (allowed < 0) {
            tg_print(&plain, "printed ", 8);
            puts(block ? "given" : "refused");
        }
        tg_free(&plain, block, 8);
    });
    SNIPPET(.code = code, .output = hosted ? "printed given\n" : "refused\n");
}
END_TEST

int main(void)
{
    const ModeTest tests[] = {
        {checks_pass_at_their_limits, EVERYWHERE},
        {output_comes_before_the_error, EVERYWHERE},
        {negative_index_fails, EVERYWHERE},
        {backward_slice_fails, EVERYWHERE},
        {longest_numbers_fit_the_message, EVERYWHERE},
        {failed_check_gives_its_message, EVERYWHERE},
        {panic_takes_counted_bytes, EVERYWHERE},
        {long_message_is_cut_between_characters, IN_LIBRARIES},
        {step_budget_runs_out, IN_LIBRARIES},
        {missing_host_gets_defaults, IN_LIBRARIES},
    };
    return run_in_modes("runtime_errors", tests, COUNT_OF(tests));
}
