/* The trees that the Tangor reader builds. */
#include "read/read.h"
#include "suite.h"

#include <float.h>

static const Ast *last_statement(const char *text)
{
    const Module *module = read_module(unit, language_named("tangor"), add_text(text));
    ck_assert_msg(module, "%s", printed_errors(false));
    return LIST_LAST(module->body->list);
}

/* The dump on one line, with the children of each node in braces. */
static const char *outline(const Ast *ast)
{
    Buffer dump = {0};
    Buffer out = {0};
    ast_dump(&dump, ast);
    size_t depth = 0;
    for (const char *line = dump.bytes; *line; line = strchr(line, '\n') + 1) {
        size_t indent = strspn(line, " ");
        if (line > dump.bytes)
            buffer_format(&out, "%s",
                          indent / 2 > depth ? " {"
                                             : arena_format(&unit->arena, "%s, ",
                                                            repeated("}", depth - indent / 2)));
        depth = indent / 2;
        buffer_add(&out, line + indent, strcspn(line + indent, "\n"));
    }
    buffer_put(&out, repeated("}", depth));
    buffer_release(&dump);
    return buffer_finish(&out, &unit->arena);
}

static const struct {
    const char *text;
    const char *tree;
} trees[] = {
    {"-5i8", "INTEGER 5i8 [negative]"},
    {"- 5", "UNARY - (neg) {INTEGER 5}"},
    {"-(5)", "UNARY - (neg) {INTEGER 5 [parenthesised]}"},
    {"-5.abs()", "UNARY - (neg) {CALL {MEMBER abs {INTEGER 5}}}"},
    {"-2 ** 2", "BINARY ** {INTEGER 2 [negative], INTEGER 2}"},
    {"[0xFf, 0b1_0u8, 0o17, 017, 'é', '\\xFF']",
     "ARRAY {INTEGER 255, INTEGER 2u8, INTEGER 15, INTEGER 17, INTEGER 233, INTEGER 255}"},
    {"18446744073709551615", "INTEGER 18446744073709551615"},
    {"(2f, 1_2.5e-1, 1E3)", "TUPLE {REAL 2f, REAL 1.25, REAL 1000}"},
    {"\"\\0\\xFF\\u{E9}\\${$\"", "STRING \"\\x00\\xFFé${$\""},
    {"\"${a}, ${b}\"", "INTERPOLATION {NAME a, STRING \", \", NAME b}"},
    {"(a,)", "NAME a [parenthesised]"},
    {"t.0.1", "ELEMENT 1 {ELEMENT 0 {NAME t}}"},
    {"a <<= *p--", "COMPOUND << (shl) {NAME a, DEREFERENCE {INCREMENT (sub) [postfix] {NAME p}}}"},
    {"(a, (_, b)) = t", "ASSIGN {TUPLE {NAME a, TUPLE {WILDCARD, NAME b}}, NAME t}"},
    {"xs[a...b]", "INDEX {NAME xs, RANGE [inclusive] {NAME a, NAME b}}"},
    {"[(-), (~), (<>)]", "ARRAY {SECTION - (sub), SECTION ~ (invert), SECTION <>}"},
    {"f((_ + 1) * 2)", "CALL {NAME f, LAMBDA [yields] {PARAMETER _, BINARY * (mul) {BINARY + (add) "
                       "[parenthesised] {NAME _, INTEGER 1}, INTEGER 2}}}"},
    {"4 |> (-_)", "BINARY |> {INTEGER 4, LAMBDA [yields] [parenthesised] {PARAMETER _, UNARY - "
                  "(neg) {NAME _}}}"},
    {"f = (_.x)",
     "ASSIGN {NAME f, LAMBDA [yields] [parenthesised] {PARAMETER _, MEMBER x {NAME _}}}"},
    {"f(_.g(_[0]))", "CALL {NAME f, LAMBDA [yields] {PARAMETER _, CALL {MEMBER g {NAME _}, LAMBDA "
                     "[yields] {PARAMETER _, INDEX {NAME _, INTEGER 0}}}}}"},
    {"fun(_, b) {}", "LAMBDA {PARAMETER, PARAMETER b, BLOCK}"},
    {"fun (-)(a) = a", "FUNCTION - (neg) [yields] [operator] {PARAMETER a, NAME a}"},
    {"(<>) = lhs", "FUNCTION <> [yields] [operator] [alias] {PARAMETER lhs_, PARAMETER rhs, CALL "
                   "{NAME lhs, NAME lhs_, NAME rhs}}"},
    {"const a, _: A, (B) = t",
     "VAR [const] {TUPLE {NAME a, WILDCARD}, NAME t, TYPE_TUPLE {TYPE_NAME A, TYPE_NAME B}}"},
    {"var f: (m.A) -> B?[2]", "VAR {NAME f, TYPE_FUNCTION {TYPE_NAME A {NAME m}, TYPE_ARRAY "
                              "{TYPE_OPTIONAL {TYPE_NAME B}, INTEGER 2}}}"},
    {"while var x = o { break }", "WHILE {BINDING {NAME x, NAME o}, BLOCK {BREAK}}"},
    {"match s { C(_), 1..2 => a }",
     "MATCH {NAME s, ARM {CALL {NAME C, WILDCARD}, RANGE {INTEGER 1, INTEGER 2}, NAME a}}"},
    {"export enum E { A(x: T), B }", "ENUM E [export] {CASE A {FIELD x {TYPE_NAME T}}, CASE B}"},
    {"class S<K, V> {}", "CLASS S {GENERICS {TYPE_PARAMETER K, TYPE_PARAMETER V}}"},
    {"fun (+)<T>(a, b) = a", "FUNCTION + (add) [yields] [operator] {PARAMETER a, PARAMETER b, "
                             "GENERICS {TYPE_PARAMETER T}, NAME a}"},
    {"type G<T> = T[]", "TYPE_ALIAS G {TYPE_ARRAY {TYPE_NAME T}, GENERICS {TYPE_PARAMETER T}}"},
    {"export resource R {}", "CLASS R [export] [resource]"},
    {"interface I { fun f(self) }", "INTERFACE I {FUNCTION f {PARAMETER self}}"},
    {"try { a } catch e: B {}\ncatch _ {}",
     "TRY {BLOCK {NAME a}, CATCH e {TYPE_NAME B, BLOCK}, CATCH {BLOCK}}"},
    {"try\n{}\ncatch e\n{}", "TRY {BLOCK, CATCH e {BLOCK}}"},
    {"if try { '}'; r\"\\\"; \"${\"}\"}\" /* } */ } catch {} {}",
     "IF {TRY {BLOCK {INTEGER 125, STRING \"\\\\\", INTERPOLATION {STRING \"}\"}}, CATCH {BLOCK}}, "
     "BLOCK}"},
    {"try {} catch {}\ncatch in xs", "IN {NAME catch, NAME xs}"},
    {"type in xs == a", "BINARY == (equal) {IN {NAME type, NAME xs}, NAME a}"},
    {"fun(a: T = 1) {}", "LAMBDA {PARAMETER a {TYPE_NAME T, INTEGER 1}, BLOCK}"},
    {"f(a, try: b)", "CALL {NAME f, NAME a, ARGUMENT try {NAME b}}"},
    {"f(g(a: _))",
     "CALL {NAME f, LAMBDA [yields] {PARAMETER _, CALL {NAME g, ARGUMENT a {NAME _}}}}"},
    {"type: while a { continue type }", "WHILE type {NAME a, BLOCK {CONTINUE type}}"},
    {"match s { c: B<T> if g => a }",
     "MATCH {NAME s, ARM {TYPED {NAME c, TYPE_NAME B {TYPE_NAME T}}, NAME g, NAME a}}"},
    {"match s { (_: m.C, [_, ..r]) => a }",
     "MATCH {NAME s, ARM {TUPLE {TYPED {WILDCARD, TYPE_NAME C {NAME m}}, ARRAY {WILDCARD, REST "
     "{NAME r}}}, NAME a}}"},
    {"a\n?.b?.0 ?\? c", "BINARY ?\? {ELEMENT 0 [optional] {MEMBER b [optional] {NAME a}}, NAME c}"},
    {"s[a + 1..][...b]", "INDEX {INDEX {NAME s, RANGE {BINARY + (add) {NAME a, INTEGER 1}}}, RANGE "
                         "[inclusive] {(start), NAME b}}"},
    {"\"${a:é^+09999,.2e}${b: <}${c:0}\"",
     "INTERPOLATION {FORMAT :é^+09999,.2e {NAME a}, FORMAT : < {NAME b}, FORMAT :0 {NAME c}}"},
    {"fun ([]=)(a, b, c) {}",
     "FUNCTION []= (store) [operator] {PARAMETER a, PARAMETER b, PARAMETER c, BLOCK}"},
    {"new P { a\n: b\nc }", "NEW {TYPE_NAME P, FIELD a {NAME b}, FIELD c [shorthand] {NAME c}}"},
    {"\"\"\"\r\n\ta\r\n\r\n\tb\r\n\t\"\"\"", "STRING \"a\\x0A\\x0Ab\""},
    {"new P { x: [k: v] }", "NEW {TYPE_NAME P, FIELD x {MAP {PAIR {NAME k, NAME v}}}}"},
};

START_TEST(text_becomes_its_tree)
{
    ck_assert_str_eq(outline(last_statement(trees[_i].text)), trees[_i].tree);
}
END_TEST

/* These digits lie just above the midpoint of two floats, and their double lies on it. */
START_TEST(a_float_is_rounded_once)
{
    ck_assert(last_statement("1.0000000596046447753906251")->single == 1 + FLT_EPSILON);
}
END_TEST

START_TEST(an_extern_keeps_its_header)
{
    const Ast *function = last_statement("extern \"sys/time.h\" fun now()");
    ck_assert_str_eq(function->declaration.header, "sys/time.h");
    ck_assert_ptr_null(function->body);
}
END_TEST

START_TEST(a_span_holds_parentheses_and_the_mark_is_the_operator)
{
    const Ast *product = last_statement("(a + b) * c");
    ck_assert_uint_eq(product->span.end - product->span.start, 11);
    ck_assert_uint_eq(product->mark.start - product->span.start, 8);
}
END_TEST

static const struct {
    const char *above;
    const char *comment;
} comments[] = {
    {"// One.\n/// Two.  \n", "One.\nTwo."},
    {"// Far.\n\n// Near.\n//\n//   Indented.\n", "Near.\n\n  Indented."},
    {"/**\n * One.\n * Two.\n */\n", "One.\nTwo."},
    {"// caf\xE9\n", "caf?"},
    {"// Far.\n\n", NULL},
    {"a // About a.\n", NULL},
    {"/* Beside. */ ", NULL},
};

START_TEST(the_comment_directly_above_is_kept)
{
    const char *text = arena_format(&unit->arena, "%sexport fun f() {}", comments[_i].above);
    ck_assert_pstr_eq(last_statement(text)->declaration.comment, comments[_i].comment);
}
END_TEST

START_TEST(the_concrete_tree_shows_fields_and_places)
{
    Buffer out = {0};
    ck_assert(read_dump_concrete(unit, language_named("tangor"), add_text("-a"), &out));
    ck_assert_str_eq(buffer_finish(&out, &unit->arena), "source_file 1:1\n"
                                                        "  prefix 1:1\n"
                                                        "    operator: '-' 1:1\n"
                                                        "    right: identifier 1:2\n");
}
END_TEST

START_TEST(languages_are_found_by_extension_in_any_case)
{
    ck_assert_ptr_eq(language_of_path("a.b/HELLO.TG"), language_named("tangor"));
    ck_assert_ptr_null(language_of_path("a.tg/hello"));
    ck_assert_ptr_null(language_named("cobol"));
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("tangor");
    ADD_TABLE_TEST(tests, text_becomes_its_tree, trees);
    tcase_add_test(tests, a_float_is_rounded_once);
    tcase_add_test(tests, an_extern_keeps_its_header);
    tcase_add_test(tests, a_span_holds_parentheses_and_the_mark_is_the_operator);
    ADD_TABLE_TEST(tests, the_comment_directly_above_is_kept, comments);
    tcase_add_test(tests, the_concrete_tree_shows_fields_and_places);
    tcase_add_test(tests, languages_are_found_by_extension_in_any_case);
    return run_suite("read", tests);
}
