/* Translation as a library: from memory, again and again, and on several threads at once. */
#include "workspace/workspace.h"
#include "suite.h"

#include <pthread.h>
#include <unistd.h>

static void set(Workspace *workspace, const char *path, const char *text)
{
    workspace_set_buffer(workspace, path, text, strlen(text));
}

/* Gives the C in `c`, which it empties first. */
static bool translates(Workspace *workspace, const char *path, Buffer *c)
{
    const char *problem;
    Buffer header = {0};
    buffer_release(c);
    return workspace_open(workspace, path, &problem) &&
           workspace_translate(workspace, language_of_path(path), GOAL_C, c, &header);
}

static const struct {
    const char *path;
    const char *text;
} files[] = {
    {"app/main.tg", "import \"../lib/shapes.tg\"\nprintln([1.5, 2.0].map(shapes.area))"},
    {"flow.bs", "let n := 6;\nprintln(n * 7);"},
    {"game.s64", "module game\nvar n : byte\ninit n := 42\nend"},
    {"stage.scr", "scr main {\n  Var[0] = 42\n}"},
    {"lib/shapes.tg", "fun area(side) = side * side"},
};

enum { PROGRAM_COUNT = 4 };

/* Joins the C of each program, and leaves the buffer empty if one fails. */
static void *translate_all(void *out)
{
    Workspace *workspace = workspace_new(&(Settings){0}, &no_files);
    for (size_t i = 0; i < COUNT_OF(files); i++)
        set(workspace, files[i].path, files[i].text);
    Buffer c = {0};
    size_t done = 0;
    for (; done < PROGRAM_COUNT && translates(workspace, files[done].path, &c); done++)
        buffer_add(out, c.bytes, c.length);
    if (done < PROGRAM_COUNT)
        buffer_release(out);
    buffer_release(&c);
    workspace_delete(workspace);
    return NULL;
}

START_TEST(two_threads_write_what_one_does)
{
    Buffer alone = {0}, together[2] = {{0}};
    pthread_t threads[2];
    for (size_t i = 0; i < 2; i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, translate_all, &together[i]), 0);
    for (size_t i = 0; i < 2; i++)
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    translate_all(&alone);
    ck_assert(alone.bytes && strstr(alone.bytes, "shapes_area"));
    for (size_t i = 0; i < 2; i++) {
        ck_assert(together[i].bytes && strcmp(together[i].bytes, alone.bytes) == 0);
        buffer_release(&together[i]);
    }
    buffer_release(&alone);
}
END_TEST

START_TEST(each_translation_starts_afresh)
{
    Workspace *workspace = workspace_new(&(Settings){0}, &no_files);
    Buffer c = {0};
    set(workspace, "main.tg", "println(nothing)");
    ck_assert(!translates(workspace, "main.tg", &c));
    ck_assert(diag_failed(workspace_unit(workspace)));
    set(workspace, "main.tg", "");
    ck_assert(translates(workspace, "main.tg", &c));
    ck_assert(!diag_failed(workspace_unit(workspace)));
    workspace_remove_buffer(workspace, "main.tg");
    ck_assert(!translates(workspace, "main.tg", &c));
    workspace_delete(workspace);
}
END_TEST

START_TEST(a_buffer_hides_the_file_on_disk)
{
    const char *parent = getenv("TMPDIR");
    char *folder =
        mkdtemp(arena_format(&unit->arena, "%s/tangor-XXXXXX", parent ? parent : "/tmp"));
    ck_assert(folder && chdir(folder) == 0);
    FILE *file = fopen("part.tg", "w");
    ck_assert(file && fputs("println(\"saved\")", file) >= 0 && fclose(file) == 0);

    Workspace *workspace = workspace_new(&(Settings){0}, &disk_files);
    const char *absolute = arena_format(&unit->arena, "%s/part.tg", folder);
    Buffer c = {0};
    set(workspace, "main.tg", "import \"part.tg\"");
    set(workspace, absolute, "println(\"edited\")");
    ck_assert(translates(workspace, "main.tg", &c) && strstr(c.bytes, "edited"));
    workspace_remove_buffer(workspace, absolute);
    ck_assert(translates(workspace, "main.tg", &c) && strstr(c.bytes, "saved"));
    workspace_delete(workspace);

    workspace = workspace_new(&(Settings){0}, &no_files);
    ck_assert(!translates(workspace, "part.tg", &c));
    workspace_delete(workspace);
    ck_assert(remove("part.tg") == 0 && chdir("..") == 0 && remove(folder) == 0);
}
END_TEST

int main(void)
{
    TCase *tests = tcase_create("workspace");
    tcase_add_test(tests, two_threads_write_what_one_does);
    tcase_add_test(tests, each_translation_starts_afresh);
    tcase_add_test(tests, a_buffer_hides_the_file_on_disk);
    return run_suite("workspace", tests);
}
