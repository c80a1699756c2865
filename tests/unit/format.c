/* What tests/formatting cannot see from outside: the formatter's vocabulary, guard and limits. */
#include "format/format.h"
#include "format/document.h"
#include "format/shapes.h"
#include "format/verify.h"
#include "read/parser.h"
#include "suite.h"
#include "workspace/workspace.h"

static void *format_in_place(void *text)
{
    Buffer out = {0};
    bool is_formatted = format_source(unit, add_text(*(const char **)text), &out);
    *(const char **)text = is_formatted ? buffer_finish(&out, &unit->arena) : NULL;
    return NULL;
}

static const char *formatted(const char *text)
{
    workspace_run_deep(format_in_place, (void *)&text);
    ck_assert_msg(text, "%.1000s", printed_errors(false));
    return text;
}

/* A new rule of the grammar needs a row in src/format/shapes.h. */
START_TEST(every_kind_of_node_has_a_shape)
{
    const Grammar *grammar = grammar_of(unit, format_language(unit));
    const TSLanguage *tables = grammar->tables;
    for (uint32_t i = 0; i < tables->symbol_count + tables->alias_count; i++)
        if (tables->symbol_metadata[i].named && tables->symbol_metadata[i].visible)
            ck_assert_msg(grammar->kinds[i] != SYNTAX_TOKEN, "%s", tables->symbol_names[i]);
}
END_TEST

static const char original[] = "const var a = f(b, \"c d\") - -1 // e\n/* g */ h\n";

static const struct {
    const char *text;
    bool is_faithful;
} results[] = {
    {"const  var a=f(\nb,\"c d\",\n)- -1//  e\n\n/* g */\nh;", true},
    {"const var a = f(b, \"c d\")\n- -1 // e\n/* g */ h\n", false},
    {"const var a = f(b, \"c  d\") - -1 // e\n/* g */ h\n", false},
    {"const var a = f(b \"c d\") - -1 // e\n/* g */ h\n", false},
    {"const var a = f(b, \"c d\") - -1 // e /* g */\nh\n", false},
    {"const var a = f(b, \"c d\") - -1 // e\nh /* g */\n", false},
    {"const var a = f(b, \"c d\") - -1 // e,\n/* g */ h\n", false},
    {"const var a = f(b, \"c d\") - -1 // e\n/* g */\n", false},
    {"const var a = f(b, \"c d\") - -2 // e\n/* g */ h\n", false},
    {"const a = f(b, \"c d\") - -1 // e\n/* g */ h\n", false},
};

START_TEST(the_guard_allows_only_layout_to_change)
{
    SyntaxTree tree;
    ck_assert(syntax_parse(unit, format_language(unit), add_text(original), &tree));
    Position difference = format_verify(unit, &tree, results[_i].text, strlen(results[_i].text));
    syntax_release(&tree);
    ck_assert_int_eq(difference == 0, results[_i].is_faithful);
}
END_TEST

START_TEST(a_syntax_error_gives_diagnostics_and_no_text)
{
    Buffer out = {0};
    ck_assert(!format_source(unit, add_text("var  = 1\n"), &out));
    ck_assert_uint_eq(out.length, 0);
    assert_errors_hold("test.tg:1:6: error: expected a name");
    ck_assert_str_eq(formatted("var  a = 1"), "var a = 1\n");
}
END_TEST

static const struct {
    const char *before, *after;
} nests[] = {{"[", "]"}, {"f(", ")"},  {"{\n", "}"},   {"fun() = ", ""},
             {"", ".f"}, {"", " + 1"}, {"(//\n", ")"}, {"if a {} else ", ""}};

START_TEST(the_deepest_trees_give_lines_of_bounded_length)
{
    size_t depth = NESTING_LIMIT - 4;
    const char *text = arena_format(&unit->arena, "%s{}%s", repeated(nests[_i].before, depth),
                                    repeated(nests[_i].after, depth));
    const char *result = formatted(text);
    ck_assert_uint_lt(strlen(result), 2 * depth * (DEEPEST_INDENT + 16));
    ck_assert(strcmp(formatted(result), result) == 0);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("format");
    tcase_add_test(tests, every_kind_of_node_has_a_shape);
    ADD_TABLE_TEST(tests, the_guard_allows_only_layout_to_change, results);
    tcase_add_test(tests, a_syntax_error_gives_diagnostics_and_no_text);
    ADD_TABLE_TEST(tests, the_deepest_trees_give_lines_of_bounded_length, nests);
    return run_suite("format", tests);
}
