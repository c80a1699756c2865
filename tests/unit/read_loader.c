/* Imports, followed through real files in a folder of the test's own. */
#include "read/read.h"
#include "suite.h"

#include <ftw.h>
#include <limits.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *folder;
static ModuleList modules;

static const char *path_of(const char *name)
{
    return arena_format(&unit->arena, "%s/%s", folder, name);
}

static void make_folder(void)
{
    const char *parent = getenv("TMPDIR");
    folder = mkdtemp(arena_format(&unit->arena, "%s/tangor-XXXXXX", parent ? parent : "/tmp"));
    ck_assert_ptr_nonnull(folder);
    ck_assert_int_eq(mkdir(path_of("lib"), 0700), 0);
    modules = (ModuleList){0};
    unit->files = &disk_files;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void save(const char *name, const char *text)
{
    FILE *file = fopen(path_of(name), "w");
    ck_assert_ptr_nonnull(file);
    fputs(text, file);
    ck_assert_int_eq(fclose(file), 0);
}

/* Reads a main file and its imports, then removes the folder. */
static bool load(const char *text)
{
    save("main.tg", text);
    const char *problem;
    const Source *source = source_load(unit, path_of("main.tg"), &problem);
    ck_assert_ptr_nonnull(source);
    bool is_read = read_program(unit, language_named("tangor"), source, &modules);
    ck_assert_int_eq(nftw(folder, remove_entry, 4, FTW_DEPTH | FTW_PHYS), 0);
    return is_read && !diag_failed(unit);
}

static const char *labels(void)
{
    Buffer text = {0};
    FOR_EACH (const Module, module, modules) {
        ck_assert_uint_eq(module->index, module_at);
        buffer_format(&text, "%s%s", module_at > 0 ? " " : "", module->source->label);
    }
    return buffer_finish(&text, &unit->arena);
}

START_TEST(each_file_comes_once_after_its_imports)
{
    make_folder();
    save("lib/a.tg", "import \"./../b.tg\"");
    save("b.tg", "");
    ck_assert_int_eq(symlink("b.tg", path_of("link.tg")), 0);
    ck_assert(load("import \"lib/a.tg\"; import \"link.tg\""));
    ck_assert_str_eq(labels(), "b.tg lib/a.tg main.tg");
    const Ast *import = LIST_LAST(LIST_LAST(modules)->body->list);
    ck_assert_ptr_eq(import->module, modules.items[0]);
    ck_assert_str_eq(import->name->text, "link");
}
END_TEST

START_TEST(the_importers_folder_comes_before_the_search_path)
{
    make_folder();
    const char *search = path_of("lib");
    unit->settings.include_folders = &search;
    unit->settings.include_count = 1;
    save("a.tg", "");
    save("lib/a.tg", "not read");
    save("lib/b.tg", "");
    ck_assert(load("import \"a.tg\"; import \"b.tg\""));
    ck_assert_str_eq(labels(), "a.tg b.tg main.tg");
}
END_TEST

START_TEST(a_label_is_never_absolute)
{
    make_folder();
    save("lib/a.tg", "");
    ck_assert(
        load(arena_format(&unit->arena, "import \"%s\"",
                          realpath(path_of("lib/a.tg"), arena_alloc(&unit->arena, PATH_MAX)))));
    ck_assert_str_eq(labels(), "a.tg main.tg");
}
END_TEST

START_TEST(a_cycle_shows_its_links)
{
    make_folder();
    save("a.tg", "import \"main.tg\"");
    ck_assert(!load("import \"a.tg\""));
    assert_errors_hold("a.tg:1:8: error: this import makes a cycle");
    assert_errors_hold("main.tg:1:8: note: \"a.tg\" is imported here");
}
END_TEST

static const struct {
    const char *text;
    const char *report;
} failures[] = {
    {"import \"none.tg\"", "cannot find \"none.tg\""},
    {"import \"broken\"", "hint: write the extension too: \"broken.tg\""},
    {"import \"broken.tg\"; import \"broken.tg\"", "broken.tg:1:1: error: expected"},
    {"import \"lib\"", "it is not a file"},
    {"import \"notes.txt\"", "its extension is not that of a source file"},
    {"import \"broken.tg\\0\"", "this is not the name of a file"},
};

START_TEST(a_bad_import_is_reported_once)
{
    make_folder();
    save("broken.tg", ")");
    save("notes.txt", "");
    ck_assert(!load(failures[_i].text));
    assert_errors_hold(failures[_i].report);
    ck_assert_uint_eq(unit->diagnostics.count, 1);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("loader");
    tcase_add_test(tests, each_file_comes_once_after_its_imports);
    tcase_add_test(tests, the_importers_folder_comes_before_the_search_path);
    tcase_add_test(tests, a_label_is_never_absolute);
    tcase_add_test(tests, a_cycle_shows_its_links);
    ADD_TABLE_TEST(tests, a_bad_import_is_reported_once, failures);
    return run_suite("read", tests);
}
