/* The place and wording of syntax errors, and the reader's limits. */
#include "read/parser.h"
#include "suite.h"

static bool reads(const char *text)
{
    return read_module(unit, language_named("tangor"), add_text(text)) != NULL;
}

static const struct {
    const char *text;
    const char *report;
} mistakes[] = {
    {"var x = 1 +\nvar y = 2", "1:12: error: expected an expression, found 'var' on line 2"},
    {"f(a b)", "1:5: error: expected ',' or ')', found 'b'"},
    {"f(a]", "1:2: note: this '(' is not closed"},
    {"fun f() {\n  if a {\n    b\n}\n", "2:8: note: by the indentation, this '{' is not closed"},
    {"\"a ${x\"", "1:4: note: this '${' is not closed"},
    {"a\n}", "hint: no bracket is open here"},
    {"var x: = 1", "1:8: error: expected a type, found '='"},
    {"var x: Map<A, B = 1", "expected ',' or '>', found '='"},
    {"class P { 1 }", "expected a field, a method or '}', found '1'"},
    {"match x { 1 a }", "expected '=>', found 'a'"},
    {"export var x = 1", "expected 'fun', 'class', 'enum' or a string, found 'var'"},
    {"f('a)", "1:3: error: this character is not closed"},
    {"\"hi”", "hint: a curly quote does not end a string"},
    {"x\xC2\xA0= 1", "found a no-break space (U+00A0)"},
    {"x = \x01", "found a control character (U+0001)"},
    {"x\xE9 = 1", "1:2: error: the byte 0xE9 is not valid UTF-8"},
    {"\"x\xE9\"", "1:3: error: the byte 0xE9 is not valid UTF-8"},
    {"new = 3", "1:1: error: expected a name, found the keyword 'new'"},
    {"x.match(y)", "1:3: error: expected a name, found the keyword 'match'"},
    {"def f(a):", "1:1: error: expected 'fun', found 'def'"},
    {"var f = function(x) { x }", "1:9: error: expected 'fun', found 'function'"},
    {"if let x = o {}", "1:4: error: expected 'var', found 'let'"},
    {"if not a {}", "1:4: error: expected '!', found 'not'"},
    {"switch (x) {}", "1:1: error: expected 'match', found 'switch'"},
    {"struct P {}", "1:1: error: expected 'class', found 'struct'"},
    {"int add(int a) {}", "hint: the result's type comes last"},
    {"fun add(int a) {}", "hint: the type comes after the name: 'a: int'"},
    {"x := 1", "1:3: error: expected '=', found ':='"},
    {"p->x", "1:2: error: expected '.', found '->'"},
    {"match x { 1 -> a }", "1:13: error: expected '=>', found '->'"},
    {"fun f(x): int {}", "hint: write 'fun f(x) -> int"},
    {"for k, v in m {}", "'for (key, value) in map'"},
    {"match x { 1 | 2 => a }", "1:13: error: expected ',' between patterns, found '|'"},
    {"for var x in xs {}", "hint: a loop is written"},
    {"for i in 0..=n {}", "'a...b' includes it"},
    {"var a: int[2] = {1, 2}", "hint: an array stands in square brackets"},
    {"var x int = 1", "hint: a type follows a colon"},
    {"var x = (double)n", "hint: a conversion is written like a call"},
    {"if var x = o, x > 0 {}", "hint: a condition is one test"},
    {"println!(a)", "hint: there are no macros"},
    {"typedef int Id", "'type Grid = int[][]'"},
    {"try { f() }\ng()", "1:12: error: expected 'catch', found 'g' on line 2"},
    {"try { f() } catch Bad { }", "hint: write 'catch e: Bad' for one type"},
    {"try { f() } catch Bad e { }", "hint: write 'try { ... } catch e: Bad"},
    {"try:\n  f()", "hint: write 'try { ... } catch e: Bad"},
    {"throw Bad", "expected 'fail', found 'throw'"},
    {"yield x", "'yield(x)'"},
    {"x: int = 1", "hint: a variable is declared with 'var x: int = 1'"},
    {"var p = { x: 1 }", "hint: an instance is written"},
    {"class S<T: Shape> { }", "hint: a type parameter is only a name"},
    {"class S<T> { var x: T }", "hint: a field is written 'name: type'"},
    {"interface I { x: int }", "expected a method or '}', found 'x'"},
    {"interface I { fun f(self) { 1 } }", "hint: a method of an interface has no body"},
    {"interface I { fun f() }", "a method of an interface takes 'self' first"},
    {"\"${x:}\"", "1:6: error: expected a format, found '}'"},
    {"\"${x:5d}\"", "1:7: error: 'd' has no meaning here in a format"},
    {"\"${x:8+}\"", "hint: a format is '[[fill]<^>]"},
    {"\"${x:.}\"", "expected the number of decimals after '.'"},
    {"\"${x:10000}\"", "a number in a format is at most 9999"},
    {"\"${x:.2x}\"", "a format for an integer cannot have decimals"},
    {"\"${c ? 1 : 2}\"", "'if c { a } else { b }'"},
    {"f(r\"a)", "1:3: error: this string is not closed"},
    {"f(r\"\"\"\na)", "1:3: error: this string is not closed: expected '\"\"\"'"},
    {"f(r\"a\\\"b)", "hint: a raw string has no escapes"},
    {"f(\"\"\"\na)\ng()", "1:3: error: this string is not closed: expected '\"\"\"'"},
    {"\"\"\"\na\\\n\"\"\"", "2:2: error: a backslash cannot end a line"},
    {"x in 0..3", "'a <= x && x < b'"},
    {"xs[1...]", "'...' includes its end, so it needs one"},
    {"[..a, 1]", "only in a pattern"},
    {"match xs { [..a, ..b] => 1 }", "an array pattern can have only one '..'"},
    {"match p { Hit(at: 1) => 1 }", "expected a type's name after ':' in a pattern"},
    {"match n { 1.. => 1 }", "'n if n >= 1 => ...'"},
    {"f(a: 1, 2)", "1:9: error: this argument needs a name"},
    {"(a: 1, 2)", "a tuple's elements have no names"},
    {"xs.map((x: int) => x)", "hint: a lambda is written"},
    {"fun ([]=)(a, b) {}", "the operator '[]=' needs three parameters, but this has 2"},
    {"if a b", "hint: a body always stands in braces"},
    {"xs.fold(0, +)", "'xs.fold(0, (+))'"},
    {"xs[1:2]", "hint: a slice is written 'xs[a..b]'"},
    {"a\n|| b", "hint: to go on with a line, end it with the operator"},
    {"a\n&& b", "hint: to go on with a line, end it with the operator"},
    {"var x = 5.\nf(x)", "1:10: error: expected a digit or a name after '.'"},
    {"class P { var x: int }", "hint: a field is written 'name: type'"},
    {"enum E { A(double) }", "'Circle(r: double)'"},
};

START_TEST(a_mistake_is_explained_once)
{
    ck_assert(!reads(mistakes[_i].text));
    assert_errors_hold(mistakes[_i].report);
    ck_assert_uint_eq(unit->diagnostics.count, 1);
}
END_TEST

static const char *const keywords[] = {
    "break",  "class", "const", "continue", "else", "enum",   "export",
    "extern", "false", "for",   "fun",      "if",   "import", "in",
    "match",  "new",   "null",  "return",   "true", "var",    "while",
};

START_TEST(no_keyword_is_a_name)
{
    ck_assert(reads(arena_format(&unit->arena, "var %s_ = 1", keywords[_i])));
    ck_assert(!reads(arena_format(&unit->arena, "var %s = 1", keywords[_i])));
    assert_errors_hold(arena_format(&unit->arena, "found the keyword '%s'", keywords[_i]));
}
END_TEST

START_TEST(words_of_other_languages_are_names)
{
    ck_assert(reads("var let, def, not = (and, or, struct)\nswitch(elif)\n// caf\xE9"));
}
END_TEST

/* Each program is `before` many times, then `middle`, then `after` as many times. */
static const struct {
    const char *before;
    const char *middle;
    const char *after;
    size_t allowed;
    const char *refusal;
} shapes[] = {
    {"1 + ", "1", "", NESTING_LIMIT - 10, "nested more than 5000 levels"},
    {"(", "1", ")", NESTING_LIMIT - 10, "nested more than 5000 levels"},
    {"if a {} else ", "{}", "", NESTING_LIMIT - 10, "nested more than 5000 levels"},
};

static const char *shape_text(int row, size_t count)
{
    return arena_format(&unit->arena, "%s%s%s", repeated(shapes[row].before, count),
                        shapes[row].middle, repeated(shapes[row].after, count));
}

START_TEST(limits_hold_from_both_sides)
{
    ck_assert(reads(shape_text(_i, shapes[_i].allowed)));
    ck_assert(!reads(shape_text(_i, shapes[_i].allowed + 20)));
    assert_errors_hold(shapes[_i].refusal);
}
END_TEST

START_TEST(long_lists_do_not_count_as_nesting)
{
    ck_assert(reads(arena_format(&unit->arena, "[%s]", repeated("1, ", 20000))));
    ck_assert(reads(repeated("// a\n", 70000)));
}
END_TEST

static const char *const junk[] = {"a b ", "try {", "((((", "{[{\n",
                                   "++++", "\"${(", "/*/*", "\xFF\x01)#"};

START_TEST(a_megabyte_of_junk_gets_one_short_error)
{
    ck_assert(!reads(repeated(junk[_i], (1 << 20) / 4)));
    ck_assert_uint_eq(unit->diagnostics.count, 1);
    ck_assert_uint_lt(strlen(printed_errors(false)), 1500);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("errors");
    ADD_TABLE_TEST(tests, a_mistake_is_explained_once, mistakes);
    ADD_TABLE_TEST(tests, no_keyword_is_a_name, keywords);
    tcase_add_test(tests, words_of_other_languages_are_names);
    ADD_TABLE_TEST(tests, limits_hold_from_both_sides, shapes);
    tcase_add_test(tests, long_lists_do_not_count_as_nesting);
    ADD_TABLE_TEST(tests, a_megabyte_of_junk_gets_one_short_error, junk);
    return run_suite("read", tests);
}
