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
    Diagnostic *error = diagnose(unit, E_IMMUTABLE, span_of(source, "+="), "'%s' is constant", "n");
    diag_note(unit, error, span_of(source, "const"), "declared here");
    diag_hint(unit, error, "use 'var'");
    ck_assert_str_eq(printed_errors(false), "test.tg:2:3: error: 'n' is constant [immutable]\n"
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
    static const Rewording rewordings[] = {
        {E_UNKNOWN_METHOD, .message = "another code"},
        {E_UNKNOWN_FIELD, {"Pair"}, .message = "another argument"},
        {E_UNKNOWN_FIELD, {"{2}"}, .message = "no {2} in {1}", .hint = "drop the {2}"},
    };
    static const Wording wording = {.rewordings = rewordings,
                                    .rewording_count = COUNT_OF(rewordings)};
    Source *source = add_text("n\n");
    source->wording = &wording;
    Span span = span_of(source, "n");
    Diagnostic *error = diagnose(unit, E_UNKNOWN_FIELD, span, "%s lacks %s", "{2}", "n");
    diag_hint(unit, error, "write 'fun'");
    diag_fix(unit, error, span, "fun");
    diag_common_hint(unit, error, "look again");
    diag_suggest(unit, error, span, "m");
    ck_assert_str_eq(printed_errors(false), "test.tg:1:1: error: no n in {2} [unknown-field]\n"
                                            "    1 | n\n"
                                            "      | ^\n"
                                            "hint: drop the n\n"
                                            "hint: look again\n"
                                            "hint: did you mean 'm'?\n");
    ck_assert_uint_eq(error->fixes.count, 1);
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
    diagnose(unit, E_IMMUTABLE, span_of(add_text(excerpts[_i].line), excerpts[_i].part), "here");
    assert_errors_hold(excerpts[_i].excerpt);
}
END_TEST

START_TEST(a_long_line_is_cut_around_the_caret)
{
    const char *padding = repeated("a", 5000);
    const Source *source = add_text(arena_format(&unit->arena, "%sX%s", padding, padding));
    diagnose(unit, E_IMMUTABLE, span_of(source, "X"), "here");
    assert_errors_hold(
        arena_format(&unit->arena,
                     ":1:5001: error: here [immutable]\n    1 | ...%.60sX%.99s...\n      | %63s^\n",
                     padding, padding, ""));
}
END_TEST

START_TEST(errors_are_sorted_and_shown_once)
{
    const Source *source = add_text("a b");
    diagnose(unit, E_IMMUTABLE, span_of(source, "b"), "second");
    diagnose(unit, E_IMMUTABLE, span_of(source, "b"), "again");
    diagnose(unit, E_IMMUTABLE, span_of(source, "a"), "first");
    assert_errors_hold("^\ntest.tg:1:3: error: second");
    ck_assert_ptr_null(strstr(printed_errors(false), "again"));
}
END_TEST

START_TEST(errors_past_the_twentieth_are_counted)
{
    const Source *source = add_text(repeated("x", 30));
    for (uint32_t i = 0; i < 23; i++)
        diagnose(unit, E_IMMUTABLE, (Span){source->base + i, source->base + i + 1}, "number %u",
                 i + 1);
    assert_errors_hold("number 20");
    assert_errors_hold("^\ntangor: 3 more errors not shown\n");
    ck_assert_ptr_null(strstr(printed_errors(false), "number 21"));
}
END_TEST

START_TEST(a_huge_message_loses_its_middle)
{
    diagnose(unit, E_IMMUTABLE, (Span){0}, "unknown name '%s'", repeated("é", 1000));
    assert_errors_hold("éé...éé");
    assert_errors_hold("éé' [immutable]\n");
    ck_assert_uint_lt(strlen(printed_errors(false)), 250);
}
END_TEST

START_TEST(escapes_appear_only_as_colour)
{
    diagnose(unit, E_IMMUTABLE, span_of(add_text("a"), "a"), "the name \033[31m");
    ck_assert_ptr_null(strchr(printed_errors(false), '\033'));
    ck_assert_ptr_nonnull(strstr(printed_errors(true), "\033[1;31merror:"));
}
END_TEST

START_TEST(an_error_may_have_no_place)
{
    ck_assert(!diag_failed(unit));
    diagnose(unit, E_IMMUTABLE, (Span){0}, "no input");
    ck_assert(diag_failed(unit));
    ck_assert_str_eq(printed_errors(false), "tangor: error: no input [immutable]\n");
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

static Diagnostic *warn(DiagCode code, Span span, ...)
{
    va_list none;
    va_start(none, span);
    Diagnostic *warning = diag_new(unit, code, span, "beware", none);
    va_end(none);
    warning->severity = SEVERITY_WARNING;
    diag_report(unit, warning);
    return warning;
}

START_TEST(a_warning_is_no_failure)
{
    warn(E_MISPLACED, span_of(add_text("a"), "a"));
    ck_assert(!diag_failed(unit));
    assert_errors_hold("test.tg:1:1: warning: beware [misplaced]\n");
}
END_TEST

START_TEST(warnings_hide_no_error)
{
    const Source *source = add_text(repeated("x", DIAG_FLOOD));
    Span span = {0};
    for (uint32_t i = 0; i < DIAG_FLOOD; i++)
        span = warn(E_MISPLACED, (Span){source->base + i, source->base + i + 1})->span;
    warn(E_MISPLACED, span);
    warn(E_RECURSION, span);
    diagnose(unit, E_IMMUTABLE, span, "last");
    ck_assert(!diag_is_flooded(unit));
    assert_errors_hold("error: last");
    assert_errors_hold("tangor: 981 more warnings not shown\n");
}
END_TEST

START_TEST(the_library_is_offered_no_fix)
{
    Source *source = add_text("a");
    source->is_library = true;
    Diagnostic *error = diagnose(unit, E_IMMUTABLE, span_of(source, "a"), "here");
    diag_fix(unit, error, error->span, "b");
    diag_fix_around(unit, error, error->span, "(", ")");
    ck_assert_uint_eq(error->fixes.count, 0);
}
END_TEST

START_TEST(the_codes_are_sorted)
{
    static const char *const names[] = {
#define CODE(code, ...) #code,
#include "base/codes.def"
#undef CODE
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        ck_assert_msg(strchr("AEW", names[i][0]) && names[i][1] == '_', "%s", names[i]);
        ck_assert_msg(i == 0 || strcmp(names[i - 1], names[i]) < 0, "%s is out of order", names[i]);
    }
    ck_assert_str_eq(diag_code_name(&unit->arena, E_TYPE_MISMATCH), "type-mismatch");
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
    tcase_add_test(tests, a_warning_is_no_failure);
    tcase_add_test(tests, warnings_hide_no_error);
    tcase_add_test(tests, the_library_is_offered_no_fix);
    tcase_add_test(tests, the_codes_are_sorted);
    ADD_TABLE_TEST(tests, only_near_names_are_suggested, slips);
    return run_suite("base", tests);
}
