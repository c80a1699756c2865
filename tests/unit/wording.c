/* BraneScript's own words: no change to a shared message may leave one of them unused. */
#include "read/language.h"
#include "suite.h"
#include "workspace/translate.h"

/* One for each rewording, in their order. */
static const char *const examples[] = {
    "import nowhere;",
    "print(True);",
    "print(False);",
    "print(None);",
    "print(nil);",
    "print(this);",
    "print(self);",
    "length([1]);",
    "printf(1);",
    "class C { x: text; }",
    "class C { x: int; } print(C);",
    "func f() {} func f() {}",
    "func f() { let n := 1; class C { x: int; func g(self) { return n; } } }",
    "let a := []; a := [a];",
    "func f() {} let n := 1; n := f();",
    "let n := 1; n := 1.5;",
    "let n := 1; n := null;",
    "let n := 1; n := [1];",
    "func f() {} if (f()) {}",
    "if ([1]) {}",
    "func f(n) { if (n > 0) { return 1; } return [1]; } f(1);",
    "print([1, [1]]);",
    "func f(n) { if (n > 0) { return [f(n - 1)]; } return []; } print(f(1));",
    "func f(n) { f([n]); } f(1);",
    "let m := f(); func f() { return [m]; }",
    "print(\"a\" + 1);",
    "print(1 + \"a\");",
    "print([1] + 1);",
    "print(1.5 % \"a\");",
    "print(\"a\" - \"b\");",
    "func f() {} print(-f());",
    "print(-\"a\");",
    "len(1);",
    "print(1, 2);",
    "println(1, 2);",
    "commit_result(1);",
    "let a := [1]; print(a.length);",
    "class C { x: int; } let c := new C { x := 1 }; print(c.y);",
    "let a := [1]; a.grow();",
    "class C { x: int; } let c := new C { };",
    "class C { x: int; } let c := new C { x := 1, x := 2 };",
    "class C { x: C; }",
    "let a := []; class C { func f(self) { self := new C{}; a := []; } } a := [new C{}]; a[0].f();",
    "func f() { let n := 1; func g() { n := 2; } let h := g; h(); } f();",
    ("class C { x: int; func f(self) { self.x := 1; } } func c() { return new C { x := 1 }; } "
     "c().f();"),
};

START_TEST(each_rewording_is_reached)
{
    const Wording *wording = brane_language.wording;
    ck_assert_uint_eq(wording->rewording_count, COUNT_OF(examples));
    ck_assert(!translate(unit, &brane_language, add_text(examples[_i]), GOAL_CHECK, NULL, NULL));
    const Diagnostic *error = diag_sorted(unit, &unit->arena).items[0];
    ck_assert_msg(error->rewording == &wording->rewordings[_i], "%s", printed_errors(false));
}
END_TEST

static const unsigned arities[] = {
#define CODE(code, ...) code##_ARITY,
#include "base/codes.def"
#undef CODE
};

static bool uses_argument(const Rewording *rewording, unsigned number)
{
    const char *placeholder = arena_format(&unit->arena, "{%u}", number);
    return (number <= MOST_FIXED_ARGUMENTS && rewording->arguments[number - 1]) ||
           (rewording->message && strstr(rewording->message, placeholder)) ||
           (rewording->hint && strstr(rewording->hint, placeholder));
}

START_TEST(a_rewording_uses_only_the_arguments_of_its_code)
{
    const Rewording *rewording = &brane_language.wording->rewordings[_i];
    for (unsigned number = arities[rewording->code] + 1; number <= 9; number++)
        ck_assert_msg(!uses_argument(rewording, number), "%s has no argument %u",
                      diag_code_name(&unit->arena, rewording->code), number);
}
END_TEST

START_TEST(every_fixed_argument_has_room)
{
    for (size_t i = 0; i < COUNT_OF(arities); i++)
        ck_assert_uint_le(arities[i], MOST_FIXED_ARGUMENTS);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("wording");
    ADD_TABLE_TEST(tests, each_rewording_is_reached, examples);
    ADD_TABLE_TEST(tests, a_rewording_uses_only_the_arguments_of_its_code, examples);
    tcase_add_test(tests, every_fixed_argument_has_room);
    return run_suite("wording", tests);
}
