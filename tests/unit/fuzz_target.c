/* The fuzzer's target, which must keep working between the runs of `make fuzz`. */
#include "suite.h"
#include "tests/fuzz/target.h"

#include <unistd.h>

static const struct {
    const char *language;
    const char *text;
} programs[] = {
    {"tangor", "var total = 1\nprintln(total + 2)\n"},
    {"brane", "let total := 1;\nprintln(total + 2);\n"},
    {"shark", "module main\nvar total : byte\ninit\ntotal := 1\nend\n"},
    {"kalmar", "scr main {\nwait(1)\n}\n"},
};

static bool accepts(const char *language, const char *text, const char *part)
{
    Buffer c = {0};
    bool is_accepted = fuzz_translate(language, text, strlen(text), &c);
    return strstr(buffer_finish(&c, &unit->arena), part) && is_accepted;
}

START_TEST(an_input_chooses_its_options)
{
    const char *language = programs[_i].language;
    const char *library = arena_format(&unit->arena, "// --header\n%s", programs[_i].text);
    ck_assert(accepts(language, programs[_i].text, "int main("));
    ck_assert(accepts(language, library, "script_init("));
}
END_TEST

START_TEST(changed_programs_are_both_accepted_and_refused)
{
    enum { TRIES = 40, CAPACITY = 100 };
    unsigned accepted = 0;
    for (unsigned seed = 0; seed < TRIES; seed++) {
        char text[CAPACITY + 1];
        size_t length = (size_t)snprintf(text, sizeof text, "%s", programs[_i].text);
        text[fuzz_shuffle(text, length, CAPACITY, seed)] = '\0';
        accepted += accepts(programs[_i].language, text, "");
    }
    ck_assert(accepted > 0 && accepted < TRIES);
}
END_TEST

START_TEST(imports_stay_in_the_folder)
{
    const char *parent = getenv("TMPDIR");
    char *folder =
        mkdtemp(arena_format(&unit->arena, "%s/tangor-XXXXXX", parent ? parent : "/tmp"));
    ck_assert(folder && chdir(folder) == 0);
    ck_assert_int_eq(fclose(fopen("a.tg", "w")), 0);
    const char *absolute = arena_format(&unit->arena, "import \"%s/a.tg\"", folder);
    const char *above = arena_format(&unit->arena, "import \"..%s/a.tg\"", strrchr(folder, '/'));
    bool is_confined = accepts("tangor", "import \"a.tg\"", "") &&
                       !accepts("tangor", absolute, "") && !accepts("tangor", above, "");
    ck_assert(remove("a.tg") == 0 && remove(folder) == 0);
    ck_assert(is_confined);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("fuzz_target");
    ADD_TABLE_TEST(tests, an_input_chooses_its_options, programs);
    ADD_TABLE_TEST(tests, changed_programs_are_both_accepted_and_refused, programs);
    tcase_add_test(tests, imports_stay_in_the_folder);
    return run_suite("fuzz_target", tests);
}
