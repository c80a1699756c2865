/* What stands at a position. In each text, `@` marks the position, and `#` the definition. */
#include "suite.h"
#include "workspace/query.h"

static const struct {
    const char *text;
    const char *hover; /* its heading, and after a `|` each its uses and its failures */
} rows[] = {
    {"var #n = 1.5\nprintln(@n)", "var n: double"},
    {"var #@n: uint8 = 1", "var n: uint8"},
    {"var n: uint8 = @1", "uint8"},
    {"const #N = 4\nprintln(@N)", "const N: int = 4"},
    {"var #n: int8 = 1\nvar wide: int = @n", "var n: int8"},
    {"println(1 @< 2)", "bool"},
    {"fun twice(#x) = @x + x\ntwice(1)\ntwice(\"a\")", "x: int or string"},
    {"fun #@twice(x) = x + x\ntwice(1)\ntwice(\"a\")",
     "fun twice(x)|fun twice(x: int) -> int\nfun twice(x: string) -> string"},
    {"fun #half(x: int) = x / 2.0\n@half(1)", "fun half(x: int) -> double"},
    {"fun #@half(x: int) = x / 2.0", "fun half(x: int) -> double"},
    {"fun f(#@x: bool) {}", "x: bool"},
    {"fun f(x: int) {}\nfun #f(x: string) {}\n@f(\"a\")", "fun f(x: string)"},
    {"fun f(#width: int) {}\nf(@width: 1)", "width: int"},
    {"class P { #x: float }\nfun f(p: P) = p.@x", "P.x: float"},
    {"class P { #x: float }\nfun f(p: P?) = p?.@x", "P.x: float"},
    {"class P { #x = 1 }\nvar p = new P { @x: 2 }", "P.x: int"},
    {"class B<T> { #item: T }\nprintln(new B { item: 1.5 }.@item)", "B.item: double"},
    {"class P { fun #size(self) = 1 }\nfun f(p: P) = p.@size()", "fun size(self) -> int"},
    {"enum E { #A, B }\nprintln(E.@A)", "E.A"},
    {"enum E { A }\nenum F { #A }\nvar f: F = @A", "F.A"},
    {"enum E { A }\nenum F { #A }\nfun f(x: F) = match x { @A => 1 }", "F.A"},
    {"class #P { x: int }\nvar p: @P", "class P {\n    x: int\n}"},
    {"class V { x: int }\nfun (#+)(a: V, b: V) = a\nfun f(v: V) = v @+ v",
     "fun (+)(a: V, b: V) -> V"},
    {"#outer: for i in 0..3 { break @outer }", "outer:"},
    {"var len = 2\nprintln(@len([len]))", "len(a string, array, map or set)"},
    {"test \"t\" { var #n = [1]\nassert(@n == [1]) }", "var n: int[]"},
    /* Failures. */
    {"fun f() { fail(1) }\nfun #@g() { f() }", "fun g()||int"},
    {"fun f() { fail(1) }\nfun #@g() { try { f() } catch { } }", "fun g()"},
    {"fun f() { yield(1); fail(\"no\") }\nfun #@g() { for n in f() {} }", "fun g()||string"},
    {"fun f() { yield(1); fail(\"no\") }\nfun #@g() { var items = f() }", "fun g()"},
    /* What lowering takes apart is still there. */
    {"for (#@key, value) in [\"a\": 1.5] {}", "key: string"},
    {"for #c in \"text\" { println(\"${@c}\") }", "c: uint8"},
    {"enum S { Dot(r: float) }\nfun f(s: S) = match s { Dot(#r) => @r }", "r: float"},
    {"var m = [1: \"a\"]\nwhile var #s = m.get(1) { println(@s) }", "var s: string"},
    {"println((@+)(1.5, 2))", "function"},
    {"var #xs = [1]\nprintln(len(@xs))", "var xs: int[]"},
    /* So is what nothing calls. */
    {"fun f(x) { var #n = 1.5\nprintln(x + @n) }", "var n: double"},
    {"class B<T> { #size: int\nfun f(self, x) = self.@size }", "B.size: int"},
    /* An error takes nothing else with it. */
    {"var #xs = [1]\n@xs.missing(nothing)", "var xs: int[]"},
    {"var #s = \"a\"\nvar n: int = @s", "var s: string"},
    {"var #s = \"a\"\nprintln(1 - @s)", "var s: string"},
    {"var #s = \"a\"\nfor x in 1.5 { println(@s) }", "var s: string"},
    {"fun f() { var = }\nvar #s = \"a\"\nprintln(@s)", "var s: string"},
    {"fun #f(n: int) {}\n@f(unknown)", "fun f(n: int)"},
    {"println(@unknown)", ""},
};

static void write_hover(Buffer *out, Hover hover)
{
    buffer_put(out, "");
    for (uint32_t i = 0; i < hover.descriptions.count; i++) {
        Description description = hover.descriptions.items[i];
        buffer_put(out, description.heading);
        if (description.uses || description.failures)
            buffer_format(out, "|%s", description.uses ? description.uses : "");
        if (description.failures)
            buffer_format(out, "|%s", description.failures);
    }
}

START_TEST(a_position_has_its_description_and_definition)
{
    Buffer text = {0}, hover = {0};
    size_t asked = 0, defined = SIZE_MAX;
    for (const char *at = rows[_i].text; *at; at++) {
        if (*at == '@')
            asked = text.length;
        else if (*at == '#')
            defined = text.length;
        else
            buffer_put_char(&text, *at);
    }
    Environment environment = {.files = &no_files};
    Project *project = project_new(&environment);
    project_set_text(project, "a.tg", text.bytes, text.length);
    Index *index = project_index(project, "a.tg");
    Position position = index->source->base + (Position)asked;
    write_hover(&hover, query_hover(index, position));
    ck_assert_str_eq(hover.bytes, rows[_i].hover);
    SiteList sites = query_definitions(project, index, position);
    ck_assert_uint_eq(sites.count, defined != SIZE_MAX);
    if (sites.count > 0)
        ck_assert_uint_eq(point_offset(text.bytes, text.length, sites.items[0].range.start),
                          defined);
    buffer_release(&text);
    buffer_release(&hover);
    project_delete(project);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("query");
    ADD_TABLE_TEST(tests, a_position_has_its_description_and_definition, rows);
    return run_suite("query", tests);
}
