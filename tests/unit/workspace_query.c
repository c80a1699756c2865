/* What stands at a position. In each text, `@` marks the position, and `#` the definition. */
#include "suite.h"
#include "workspace/query.h"
#include "workspace/workspace.h"

static const struct {
    const char *text;
    const char *types;
} rows[] = {
    {"var #n = 1.5\nprintln(@n)", "double"},
    {"var #@n: uint8 = 1", "uint8"},
    {"var n: uint8 = @1", "uint8"},
    {"const #N = 4\nprintln(@N)", "int"},
    {"var #n: int8 = 1\nvar wide: int = @n", "int8"},
    {"println(1 @< 2)", "bool"},
    {"fun twice(#x) = @x + x\ntwice(1)\ntwice(\"a\")", "int, string"},
    {"fun #half(x: int) = x / 2.0\n@half(1)", "(int) -> double"},
    {"fun #@half(x: int) = x / 2.0", "(int) -> double"},
    {"fun f(#@x: bool) {}", "bool"},
    {"class P { #x: float }\nfun f(p: P) = p.@x", "float"},
    {"class P { fun #size(self) = 1 }\nfun f(p: P) = p.@size()", "(P) -> int"},
    {"enum E { #A, B }\nprintln(E.@A)", "E"},
    {"class #P { x: int }\nvar p: @P", ""},
    /* What lowering takes apart is still there. */
    {"for (#@key, value) in [\"a\": 1.5] {}", "string"},
    {"for #c in \"text\" { println(\"${@c}\") }", "uint8"},
    {"enum S { Dot(r: float) }\nfun f(s: S) = match s { Dot(#r) => @r }", "float"},
    {"var m = [1: \"a\"]\nwhile var #s = m.get(1) { println(@s) }", "string"},
    {"println(@(+)(1.5, 2))", "function"},
    {"var #xs = [1]\nprintln(len(@xs))", "int[]"},
    /* An error takes nothing else with it. */
    {"var #xs = [1]\n@xs.missing(nothing)", "int[]"},
    {"var #s = \"a\"\nvar n: int = @s", "string"},
    {"var #s = \"a\"\nprintln(1 - @s)", "string"},
    {"var #s = \"a\"\nfor x in 1.5 { println(@s) }", "string"},
    {"fun f() { var = }\nvar #s = \"a\"\nprintln(@s)", "string"},
    {"println(@unknown)", ""},
};

START_TEST(a_position_has_its_types_and_definition)
{
    Buffer text = {0}, types = {0};
    size_t asked = 0, defined = SIZE_MAX;
    for (const char *at = rows[_i].text; *at; at++) {
        if (*at == '@')
            asked = text.length;
        else if (*at == '#')
            defined = text.length;
        else
            buffer_put_char(&text, *at);
    }
    const char *problem;
    Workspace *workspace = workspace_new(&(Settings){0}, &no_files);
    const Source *source =
        workspace_open_text(workspace, "a.tg", text.bytes, text.length, &problem);
    Analysis analysis = workspace_analyse(workspace, language_of_path("a.tg"));
    Finding finding = query_at(&analysis, source->base + (Position)asked);
    buffer_put(&types, "");
    FOR_EACH (Type, type, finding.types)
        buffer_format(&types, "%s%s", type_at ? ", " : "",
                      type_name(&analysis.program->types, type));
    ck_assert_ptr_nonnull(finding.syntax);
    ck_assert_str_eq(types.bytes, rows[_i].types);
    ck_assert_uint_eq(finding.definition.start, defined == SIZE_MAX ? 0 : source->base + defined);
    buffer_release(&text);
    buffer_release(&types);
    workspace_delete(workspace);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("query");
    ADD_TABLE_TEST(tests, a_position_has_its_types_and_definition, rows);
    return run_suite("query", tests);
}
