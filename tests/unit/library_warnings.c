/* The library's own code draws no warning, though users would never see one. */
#include "read/read.h"
#include "runtime/files.h"
#include "suite.h"
#include "workspace/translate.h"

/* A file of the prelude is read only if the program has one of its names. */
static void mention_prelude(void)
{
    for (size_t i = 0; i < runtime_file_count; i++) {
        if (strncmp(runtime_files[i].name, "prelude/", strlen("prelude/")) != 0)
            continue;
        for (const char *at = runtime_files[i].text; (at = strstr(at, "\nfun ")); at++) {
            const char *name = at + strlen("\nfun ");
            unit_name_of(unit, name, strcspn(name, "(<"));
        }
    }
}

static const char *import_everything(void)
{
    Buffer text = {0};
    buffer_put(&text, "// allow: unused-import\n\n");
    for (size_t i = 0; i < runtime_file_count; i++) {
        if (strncmp(runtime_files[i].name, "std/", strlen("std/")) != 0)
            continue;
        const char *name = runtime_files[i].name + strlen("std/");
        if (name[0] != '_')
            buffer_format(&text, "import %.*s\n", (int)strcspn(name, "./"), name);
    }
    return buffer_finish(&text, &unit->arena);
}

static void assert_silent(const char *language_name, const char *text)
{
    const Language *language = language_named(language_name);
    unit->settings.int_bits = language_int_bits(language);
    unit->settings.warnings.cover_library = true;
    ck_assert_ptr_nonnull(analyse(unit, language, add_text(text)).program);
    ck_assert_msg(unit->diagnostics.count == 0, "%.3900s", printed_errors(false));
}

START_TEST(the_prelude_and_the_standard_modules_draw_none)
{
    unit->settings.test_laws = true;
    mention_prelude();
    assert_silent("tangor", import_everything());
}
END_TEST

static const char *const programs[][2] = {
    {"brane", "println(1);"}, {"kalmar", "Var[0] = 1"}, {"shark", "module test end"}};

START_TEST(nor_does_what_another_language_needs)
{
    assert_silent(programs[_i][0], programs[_i][1]);
}
END_TEST

START_TEST(what_is_found_in_the_library_is_shown_only_if_it_is_covered)
{
    Source *source = add_text("a");
    Span span = {source->base, source->base + 1};
    source->is_library = true;
    diagnose(unit, W_UNUSED_VARIABLE, span, "idle");
    ck_assert_uint_eq(unit->diagnostics.count, 0);
    unit->settings.warnings.cover_library = true;
    diagnose(unit, W_UNUSED_VARIABLE, span, "idle");
    ck_assert_uint_eq(unit->diagnostics.count, 1);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("library_warnings");
    tcase_add_test(tests, the_prelude_and_the_standard_modules_draw_none);
    ADD_TABLE_TEST(tests, nor_does_what_another_language_needs, programs);
    tcase_add_test(tests, what_is_found_in_the_library_is_shown_only_if_it_is_covered);
    return run_suite("library_warnings", tests);
}
