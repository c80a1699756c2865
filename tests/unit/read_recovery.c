/* What is reported of a broken program, and what is left of its tree. */
#include "read/syntax.h"
#include "suite.h"
#include "workspace/workspace.h"

/* The lines of the errors in "main" with that extension. "part" is a file that it may import. */
static const char *error_lines(const char *extension, const char *text, const char *part)
{
    Workspace *workspace = workspace_new(&(Settings){0}, &no_files);
    const char *path = arena_format(&unit->arena, "main.%s", extension), *problem;
    workspace_set_buffer(workspace, path, text, strlen(text));
    if (part)
        workspace_set_buffer(workspace, arena_format(&unit->arena, "part.%s", extension), part,
                             strlen(part));
    ck_assert_ptr_nonnull(workspace_open(workspace, path, &problem));
    ck_assert(!workspace_translate(workspace, language_of_path(path), GOAL_CHECK, NULL, NULL));
    Buffer lines = {0};
    DiagnosticList errors = diag_sorted(workspace_unit(workspace), &unit->arena);
    FOR_EACH (const Diagnostic, error, errors) {
        Location place = source_locate(workspace_unit(workspace), error->span.start);
        buffer_format(&lines, "%s%s%u", error_at > 0 ? " " : "",
                      strcmp(place.source->path, path) == 0 ? "" : "part:", (unsigned)place.line);
    }
    workspace_delete(workspace);
    return buffer_finish(&lines, &unit->arena);
}

static const struct {
    const char *extension;
    const char *text;
    const char *lines;
    const char *part;
} programs[] = {
    /* Each mistake is reported once. */
    {"tg", "var a = (1\nvar b = 2 3\nvar c = ]\nprintln(a + b + c)", "1 2 3", NULL},
    {"tg", "let a = 1\nlet b = 2\nlet c = a + b", "1 2 3", NULL},
    {"tg", "println(\"a)\nprintln(\"b)\nprintln(1)", "1 2", NULL},
    {"tg", "fun f() {\n  println(1 2)\n  println(3,,)\n}\nf()", "2 3", NULL},
    {"tg", "for (i = 0; i < 3; i++) {\n  println(i)\n}\nprintln(1 +)", "1 4", NULL},
    {"tg", "fun f() {\n  println(1)\n  }\n  return\n}\nf()", "5", NULL},
    {"tg", "var a = 1 +* )\nvar b = 0x\nvar c = \"\\q\"", "1 2 3", NULL},
    {"bs", "let a := 1\nlet b := ;\nprintln(a + b);", "1 2", NULL},
    {"bs", "println(\"a);\nprintln(\"b\");\nprintln(\"c\");", "2", NULL},
    {"s64", "module main\nvar a byte\ninit\n  a := 1\n  if a = 1 a := 2 end\nend", "2 5", NULL},
    {"scr", "scr main {\n  Var[0 = 1\n  wait(1)\n  if { wait(2) }\n}", "2 4", NULL},
    /* A broken declaration is no fault of its uses. */
    {"tg", "fun add(a b) = a\nprintln(add(1, 2, 3))", "1", NULL},
    {"tg", "fun addx: int) = x\nprintln(add(1))\nprintln(1.add())", "1", NULL},
    {"tg", "class P { x: int y }\nvar p = new P { x: 1, z: 2 }\nprintln(p.z)", "1", NULL},
    {"tg", "fun f() = g() + 1\nfun g() = \"a\" 1\nprintln(f())", "2", NULL},
    {"tg", "fun f(s: string) = s\nprintln(\"${\nfun f(n: int) = n\nf(1)", "3", NULL},
    {"tg", "var xs = []\nxs.(1)\nprintln(xs)", "2", NULL},
    {"tg", "import \"part.tg\"\nprintln(part.f(1, 2, 3))", "part:1", "fun f(a b) = a"},
    {"tg", "import \"none.tg\"\nimport \"part.tg\"\nprintln(none.f())", "1 part:1", "f("},
    {"bs", "import part;\nprintln(f(1, 2, 3));", "part:1", "func f(a b) { return a; }"},
    {"s64", "module main\nuse part\ninit n := 1\nend", "part:2", "module part\nvar : byte\nend"},
    /* What does not depend on it is still checked. */
    {"tg", "fun f(a b) = a\nvar n: int = \"text\"", "1 2", NULL},
    {"tg", "fun g(n: int) = n + true\nprintln(g(1) 2)", "1 2", NULL},
    {"tg", "import \"part.tg\"\nprintln(1 2)", "2 part:1", "var n: int = true"},
    {"bs", "let a := ;\nlet b := [1] * 2;", "1 2", NULL},
};

START_TEST(only_independent_errors_are_reported)
{
    ck_assert_str_eq(error_lines(programs[_i].extension, programs[_i].text, programs[_i].part),
                     programs[_i].lines);
}
END_TEST

/* What an editor holds while one types, and the text that it should be read as. In that, `A` stands
   for an error node, and `B` for a missing name. */
static const struct {
    const char *typed;
    const char *meant;
} texts[] = {
    {"xs.", "xs.B"},
    {"fun f() {\n  xs.\n}\nvar y = 1", "fun f() { xs.B }; var y = 1"},
    {"f(xs.\nvar y = 1", "f(xs.B); var y = 1"},
    {"f(a, \nvar y = 1", "f(a); var y = 1"},
    {"f(g(a + \nvar y = 1", "f(g(a + A)); var y = 1"},
    {"var x =\nvar y = 1", "var x = A; var y = 1"},
    {"f(\"\nvar y = 1", "f(\"\"); var y = 1"},
    {"f(\"${a.\nvar y = 1", "f(\"${a.B}\"); var y = 1"},
    {"fun f() {\n  if a {\n    b\n}\nvar y = 1", "fun f() { if a { b } }; var y = 1"},
    {"class P {\n  x: int\n\nvar y = 1", "class P { x: int }; var y = 1"},
};

static void name_placeholders(Ast *ast)
{
    if (!ast)
        return;
    if (ast->kind == AST_ERROR)
        *ast = (Ast){.kind = AST_NAME, .name = unit_name(unit, "A")};
    if (ast->name == unit_name(unit, MISSING_NAME))
        ast->name = unit_name(unit, "B");
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        name_placeholders(ast->child[i]);
    FOR_EACH (Ast, item, ast->list)
        name_placeholders(item);
}

static const char *tree_of(const char *text)
{
    ModuleList modules = {0};
    Buffer dump = {0};
    ck_assert(read_program(unit, language_named("tangor"), add_text(text), &modules));
    name_placeholders(LIST_LAST(modules)->body);
    ast_dump(&dump, LIST_LAST(modules)->body);
    return buffer_finish(&dump, &unit->arena);
}

START_TEST(unfinished_text_keeps_its_tree)
{
    ck_assert_str_eq(tree_of(texts[_i].typed), tree_of(texts[_i].meant));
    ck_assert_uint_eq(unit->error_count, 1);
}
END_TEST

/* Each has most of its language's constructs, and is cut short at every byte. */
static const char *const samples[][2] = {
    {"tangor",
     "import \"a\" as b\nextern \"c.h\" fun c(x: Map<A, B[2]>) -> (A) -> B\n"
     "export class P { x: int = 1; fun (+)(a, b) = [a: b, b: a] }\nenum E { C(r: int) }\n"
     "for (k, v) in new P { x: 'a' } { if var y = \"${k}\" { match v { 1 => y } } else {} }"},
    {"brane",
     "#[a = 1] import b[1.0.0]; class P { x: [int]; func f(self) { return @[\"s\"] 1; } }\n"
     "for (let i := 0; i < 1; i := i + 1) { on \"s\" { if (i) {} else { new P { x := 1 }; } } }\n"
     "let r := parallel [sum] [{ return a[0].b; }];"},
    {"shark", "module m use a val c := {1; 2} var x : byte[2] at 1\n"
              "fun f(a : byte) : word var y : int is for y := 1 to (byte.lo)a do g(1).h() end\n"
              "init if x[0] = 1 then return else while true do end end end"},
    {"kalmar", "scr s { a: Var[0], Var[1] <- f(1, 2)\n switch 1 { 1..2 { goto a } default { } }\n"
               "if (1) { loop 2 { thread { } } } else { jump s } }"},
};

START_TEST(the_completions_finish_any_beginning)
{
    const char *text = samples[_i][1];
    for (size_t length = 0; length <= strlen(text); length++) {
        SyntaxTree tree;
        uint32_t errors_before = unit->error_count;
        ck_assert_msg(
            syntax_parse(unit, language_named(samples[_i][0]), add_bytes(text, length), &tree),
            "%.*s", (int)length, text);
        syntax_release(&tree);
        ck_assert_uint_le(unit->error_count - errors_before, length < strlen(text));
    }
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("recovery");
    ADD_TABLE_TEST(tests, only_independent_errors_are_reported, programs);
    ADD_TABLE_TEST(tests, unfinished_text_keeps_its_tree, texts);
    ADD_TABLE_TEST(tests, the_completions_finish_any_beginning, samples);
    return run_suite("read", tests);
}
