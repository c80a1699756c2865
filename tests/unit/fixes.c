/* The fixes that errors offer: each is applied, and the program must then be right. */
#include "suite.h"
#include "workspace/overlay.h"
#include "workspace/translate.h"

typedef struct {
    const char *language;
    const char *code;
    const char *wrong;
    const char *mended; /* NULL where no fix may be offered */
} Mistake;

static const Mistake mistakes[] = {
    {"tangor", "foreign-syntax", "let x = 1", "var x = 1"},
    {"tangor", "foreign-syntax", "var mut x = 1", "var x = 1"},
    {"tangor", "foreign-syntax", "def f() = 1", "fun f() = 1"},
    {"tangor", "foreign-syntax", "int x = 1", "var x: int = 1"},
    {"tangor", "foreign-syntax", "fun f(int a) = a", "fun f(a: int) = a"},
    {"tangor", "foreign-syntax", "fun f(a) => a", "fun f(a) = a"},
    {"tangor", "foreign-syntax", "class P { let x: int }", "class P { x: int }"},
    {"tangor", "foreign-syntax", "print(true and false)", "print(true && false)"},
    {"tangor", "foreign-syntax", "if true {} elif false {}", "if true {} else if false {}"},
    {"tangor", "foreign-syntax", "match 1 { _ -> 2 }", "match 1 { _ => 2 }"},
    {"tangor", "foreign-syntax", "match 1 { 1 | 2 => 3; _ => 4 }",
     "match 1 { 1 , 2 => 3; _ => 4 }"},
    {"tangor", "foreign-syntax", "struct P { x: int }", "class P { x: int }"},
    {"tangor", "foreign-syntax", "data P { x: int }", NULL},
    {"tangor", "foreign-syntax", "if not 1 == 2 {}", NULL},
    {"tangor", "invalid-character", "print(2 × 3)", "print(2 * 3)"},
    {"tangor", "invalid-character", "print(1\xE2\x80\x8B)", "print(1)"},
    {"tangor", "import-not-found", "import \"shapes\"", "import \"shapes.tg\""},
    {"tangor", "split-operator", "fun (->-)(a, b) = a; 1->-2", "fun (->-)(a, b) = a; 1 ->- 2"},

    {"tangor", "unknown-name", "var count = 1; print(cuont)", "var count = 1; print(count)"},
    {"tangor", "unknown-name", "total = 1", "var total = 1"},
    {"tangor", "unknown-name", "print(total = 1)", NULL},
    {"tangor", "unknown-name", "print(True)", "print(true)"},
    {"tangor", "unknown-name", "class P { x: int; fun f(self) = x }",
     "class P { x: int; fun f(self) = self.x }"},
    {"tangor", "unknown-name", "enum E { Red }; print(Red)", "enum E { Red }; print(E.Red)"},
    {"tangor", "unknown-name", "import \"shapes.tg\"; area()",
     "import \"shapes.tg\"; shapes.area()"},
    {"tangor", "unknown-member", "import \"shapes.tg\"; shapes.aera()",
     "import \"shapes.tg\"; shapes.area()"},
    {"tangor", "unknown-member", "enum E { Green }; match E.Green { Grene => 1 }",
     "enum E { Green }; match E.Green { Green => 1 }"},
    {"tangor", "unknown-member", "import \"shapes.tg\"; shapes.hidden()", NULL},
    {"tangor", "unknown-type", "var s: String", "var s: string"},
    {"tangor", "unknown-operator", "print(1 === 1)", "print(1 == 1)"},
    {"tangor", "unknown-field", "class P { name: int }; new P { nmae: 1 }",
     "class P { name: int }; new P { name: 1 }"},
    {"tangor", "unknown-method", "var a = [1]; a.append(2)", "var a = [1]; a.push(2)"},
    {"tangor", "assignment-in-condition", "var n = 1; if n = 2 {}", "var n = 1; if n == 2 {}"},
    {"tangor", "immutable", "const n = 1; n += 1", "var n = 1; n += 1"},
    {"tangor", "immutable", "const var a = [1]; a[0] = 2", "var a = [1]; a[0] = 2"},
    {"tangor", "immutable", "const a = [1]; a.push(2)", "var a = [1]; a.push(2)"},
    {"tangor", "immutable", "const s = \"a\" + string(1); s[0] = 2", NULL},
    {"tangor", "immutable", "fun f(n: int) { n = 1 }", NULL},
    {"tangor", "immutable-receiver",
     "class P { x: int; fun f(self) { self.x++ } }; const p = new P { x: 1 }; p.f()",
     "class P { x: int; fun f(self) { self.x++ } }; var p = new P { x: 1 }; p.f()"},
    {"tangor", "type-mismatch", "fun f(p: int*) {}; var a = [1]; f(a[0])",
     "fun f(p: int*) {}; var a = [1]; f(&a[0])"},
    {"tangor", "type-mismatch", "fun f(p: int*) {}; var n = 1; f(n + 1)", NULL},
    {"tangor", "invalid-operand", "print(~true)", "print(!true)"},

    {"brane", "unknown-name", "let x := True;", "let x := true;"},
    {"brane", "unknown-name", "let count := 1; print(cuont);", "let count := 1; print(count);"},
    {"brane", "unknown-name", "total := 1;", NULL},
    {"brane", "unexpected-token", "let x = 1;", "let x := 1;"},
    {"brane", "unexpected-token", "if (1 = 2) {}", "if (1 == 2) {}"},
    {"brane", "unexpected-token", "let x := true or false;", "let x := true || false;"},
    {"brane", "unexpected-token", "let x := 1\nlet y := 2;", "let x := 1;\nlet y := 2;"},

    {"kalmar", "unknown-name", "Flg[0] = 1", "Flag[0] = 1"},
    {"kalmar", "unknown-name", "scr other {}\nexec(othre)", "scr other {}\nexec(other)"},
    {"kalmar", "unexpected-token", "if Var[0] = 1 {}", "if Var[0] == 1 {}"},
    {"kalmar", "unknown-label", "again:\ngoto agian", "again:\ngoto again"},

    {"shark", "unexpected-token", "module test var n : byte init n = 1 end",
     "module test var n : byte init n := 1 end"},
    {"shark", "unexpected-token", "module test var n : BYTE end", "module test var n : byte end"},
    {"shark", "unknown-name", "module test var count : byte init cuont := 1 end",
     "module test var count : byte init count := 1 end"},
};

static bool passes(const char *language_name, const char *text)
{
    const Language *language = language_named(language_name);
    close_unit();
    open_unit();
    unit->settings.int_bits = language_int_bits(language);
    Overlay files = overlay_on(&no_files);
    const char *shapes = "fun area() = 1; fun _hidden() = 2";
    overlay_set(&files, "shapes.tg", shapes, strlen(shapes));
    unit->files = &files.provider;
    bool is_right = translate(unit, language, add_text(text), GOAL_CHECK, NULL, NULL);
    unit->files = &no_files;
    overlay_release(&files);
    return is_right;
}

static void apply(Buffer *out, const Fix *fix)
{
    const Source *source = source_at(unit, fix->items[0].span.start);
    uint32_t copied = 0;
    for (uint32_t i = 0; i < fix->count; i++) {
        Edit edit = fix->items[i];
        ck_assert_uint_le(copied, edit.span.start - source->base);
        buffer_add(out, source->text + copied, edit.span.start - source->base - copied);
        buffer_put(out, edit.text);
        copied = edit.span.end - source->base;
    }
    buffer_put(out, source->text + copied);
}

START_TEST(a_fix_mends_the_program)
{
    const Mistake *mistake = &mistakes[_i];
    ck_assert_msg(!passes(mistake->language, mistake->wrong), "%s passes", mistake->wrong);
    const Diagnostic *error = diag_sorted(unit, &unit->arena).items[0];
    ck_assert_str_eq(diag_code_name(&unit->arena, error->code), mistake->code);
    ck_assert_msg((error->fixes.count > 0) == (mistake->mended != NULL), "%u fixes for %s",
                  error->fixes.count, printed_errors(false));
    if (!mistake->mended)
        return;
    Buffer text = {0};
    apply(&text, &error->fixes.items[0]);
    ck_assert_str_eq(text.bytes, mistake->mended);
    ck_assert_msg(passes(mistake->language, text.bytes), "%s", printed_errors(false));
    buffer_release(&text);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("fixes");
    ADD_TABLE_TEST(tests, a_fix_mends_the_program, mistakes);
    return run_suite("fixes", tests);
}
