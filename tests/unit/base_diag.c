/* The layout of errors, and "did you mean". */
#include "suite.h"

static Span span_of(const Source *source, const char *part)
{
    Position start = source->base + (uint32_t)(strstr(source->text, part) - source->text);
    return (Span){start, start + (uint32_t)strlen(part)};
}

START_TEST(hints_and_notes_follow_the_caret)
{
    const Source *source = add_text("const n = 1\nn += 2\n");
    Diagnostic *error = diag_error(unit, span_of(source, "+="), "'%s' is constant", "n");
    diag_note(unit, error, span_of(source, "const"), "declared here");
    diag_hint(unit, error, "use 'var'");
    ck_assert_str_eq(printed_errors(false), "test.tg:2:3: error: 'n' is constant\n"
                                            "    2 | n += 2\n"
                                            "      |   ^~\n"
                                            "hint: use 'var'\n"
                                            "test.tg:1:1: note: declared here\n"
                                            "    1 | const n = 1\n"
                                            "      | ^~~~~\n");
}
END_TEST

START_TEST(a_language_rewords_the_errors_in_its_files)
{
    static const Rewording phrases[] = {
        {"cannot add {} to {}", "{2} takes no {1}", "convert the {1}"},
        {"use 'var'", "use 'let'", NULL},
    };
    static const Wording wording = {.phrases = phrases, .phrase_count = COUNT_OF(phrases)};
    const Source *source = add_text("n\n");
    LIST_LAST(unit->sources)->wording = &wording;
    Diagnostic *error = diag_error(unit, span_of(source, "n"), "cannot add text to a number");
    diag_hint(unit, error, "write 'fun'");
    diag_hint(unit, error, "use 'var'");
    diag_hint(unit, error, "did you mean 'm'?");
    ck_assert_str_eq(printed_errors(false), "test.tg:1:1: error: a number takes no text\n"
                                            "    1 | n\n"
                                            "      | ^\n"
                                            "hint: convert the text\n"
                                            "hint: use 'let'\n"
                                            "hint: did you mean 'm'?\n");
}
END_TEST

static const struct {
    const char *line;
    const char *part;
    const char *excerpt;
} excerpts[] = {
    {"a\tbc", "bc", "| a       bc\n      |         ^~\n"},
    {"名前 = 値", "値", "| 名前 = 値\n      |        ^~\n"},
    {"e\xCC\x81 x", "x", "\n      |   ^\n"},
    {"\033[2J\xFF x", "x", "| \xEF\xBF\xBD[2J\xEF\xBF\xBD x\n      |       ^\n"},
    {"a {\nb }", "{\nb }", "| a {\n      |   ^\n"},
    {"ab\n", "\n", "| ab\n      |   ^\n"},
};

START_TEST(the_caret_lines_up)
{
    diag_error(unit, span_of(add_text(excerpts[_i].line), excerpts[_i].part), "here");
    assert_errors_hold(excerpts[_i].excerpt);
}
END_TEST

START_TEST(a_long_line_is_cut_around_the_caret)
{
    const char *padding = repeated("a", 5000);
    const Source *source = add_text(arena_format(&unit->arena, "%sX%s", padding, padding));
    diag_error(unit, span_of(source, "X"), "here");
    assert_errors_hold(arena_format(
        &unit->arena, ":1:5001: error: here\n    1 | ...%.60sX%.99s...\n      | %63s^\n", padding,
        padding, ""));
}
END_TEST

START_TEST(errors_are_sorted_and_shown_once)
{
    const Source *source = add_text("a b");
    diag_error(unit, span_of(source, "b"), "second");
    diag_error(unit, span_of(source, "b"), "again");
    diag_error(unit, span_of(source, "a"), "first");
    assert_errors_hold("^\ntest.tg:1:3: error: second");
    ck_assert_ptr_null(strstr(printed_errors(false), "again"));
}
END_TEST

START_TEST(errors_past_the_twentieth_are_counted)
{
    const Source *source = add_text(repeated("x", 30));
    for (uint32_t i = 0; i < 23; i++)
        diag_error(unit, (Span){source->base + i, source->base + i + 1}, "number %u", i + 1);
    assert_errors_hold("number 20");
    assert_errors_hold("^\ntangor: 3 more errors not shown\n");
    ck_assert_ptr_null(strstr(printed_errors(false), "number 21"));
}
END_TEST

START_TEST(a_huge_message_loses_its_middle)
{
    diag_error(unit, (Span){0}, "unknown name '%s'", repeated("é", 1000));
    assert_errors_hold("éé...éé");
    assert_errors_hold("éé'\n");
    ck_assert_uint_lt(strlen(printed_errors(false)), 250);
}
END_TEST

START_TEST(escapes_appear_only_as_colour)
{
    diag_error(unit, span_of(add_text("a"), "a"), "the name \033[31m");
    ck_assert_ptr_null(strchr(printed_errors(false), '\033'));
    ck_assert_ptr_nonnull(strstr(printed_errors(true), "\033[1;31merror:"));
}
END_TEST

START_TEST(an_error_may_have_no_place)
{
    ck_assert(!diag_failed(unit));
    diag_error(unit, (Span){0}, "no input");
    ck_assert(diag_failed(unit));
    ck_assert_str_eq(printed_errors(false), "tangor: error: no input\n");
}
END_TEST

static const struct {
    const char *wanted;
    const char *best;
} slips[] = {
    {"countr", "counter"}, {"pirnt", "print"}, {"printn", "print"}, {"X", "x"},
    {"y", NULL},           {"total", NULL},    {"len", NULL},
};

START_TEST(only_near_names_are_suggested)
{
    static const char *const names[] = {"print", "println", "counter", "x", "len"};
    Suggestion suggestion = {.wanted = slips[_i].wanted};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        suggestion_offer(&suggestion, names[i]);
    ck_assert_pstr_eq(suggestion.best, slips[_i].best);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("diag");
    tcase_add_test(tests, hints_and_notes_follow_the_caret);
    tcase_add_test(tests, a_language_rewords_the_errors_in_its_files);
    ADD_TABLE_TEST(tests, the_caret_lines_up, excerpts);
    tcase_add_test(tests, a_long_line_is_cut_around_the_caret);
    tcase_add_test(tests, errors_are_sorted_and_shown_once);
    tcase_add_test(tests, errors_past_the_twentieth_are_counted);
    tcase_add_test(tests, a_huge_message_loses_its_middle);
    tcase_add_test(tests, escapes_appear_only_as_colour);
    tcase_add_test(tests, an_error_may_have_no_place);
    ADD_TABLE_TEST(tests, only_near_names_are_suggested, slips);
    return run_suite("base", tests);
}
