/* Tests the runtime as users get it: a snippet of C is joined to the loader's output, compiled by
   $CC with warnings as errors, and run, once in each mode.

   A snippet is written in the notation of pieces. It has `CX`, two empty strings `s` and `t`,
   and the macros below. In a library it runs again with each allocation refused in turn, and must
   then fail with TG_NO_MEMORY and leak nothing. */
#ifndef TANGOR_TESTS_SNIPPET_H
#define TANGOR_TESTS_SNIPPET_H

#include "emit/piece_text.h"
#include "emit/pieces.h"

#include <check.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

#define CODE(...) #__VA_ARGS__

static const struct {
    const char *name;
    Settings settings;
} modes[] = {
    {"program", {.int_bits = 64}},
    {"narrow", {.int_bits = 16}},
    {"library", {.int_bits = 64, .library = true}},
    {"freestanding", {.int_bits = 32, .library = true, .freestanding = true}},
};

typedef struct {
    const char *helpers; /* declarations to put before the code, or NULL */
    const char *code;    /* a block */
    const char *shell;   /* a command that runs ./test in some other way, or NULL */
    const char *output;  /* NULL means none */
    const char *error;   /* the message that the code fails with, or NULL */
    const char *status;  /* of that failure in a library; NULL means TG_ERROR */
    int exit_status;     /* when there is no error */
} Snippet;

static const char snippet_prelude[] =
    "#include <stdbool.h>\n"
    "#include <stdio.h>\n"
    "#include <stdlib.h>\n"
    "#define AT \"t.tg:1:2\"\n"
    "#define CHECK(condition) if (!(condition)) puts(#condition)\n"
    "static tg_string s, t;\n"
    "#if TG_LIBRARY\n"
    "#define TRY(call) if (!(call)) return false\n"
    "#define REQUIRE(block) TRY(block)\n"
    "static size_t live;\n"
    "static int allowed = -1;\n"
    "static bool refused;\n"
    "static void *host_resize(void *user, void *block, size_t old_size, size_t new_size)\n"
    "{\n"
    "    (void)user;\n"
    "    if (new_size > 0 && allowed == 0) { refused = true; return NULL; }\n"
    "    live += new_size - old_size;\n"
    "    if (new_size == 0) { free(block); return NULL; }\n"
    "    if (allowed > 0) allowed--;\n"
    "    return realloc(block, new_size);\n"
    "}\n"
    "static void host_write(void *user, const char *bytes, size_t count)\n"
    "{\n"
    "    (void)user;\n"
    "    while (allowed < 0 && count-- > 0) putchar(*bytes++);\n"
    "}\n"
    "#else\n"
    "#define TRY(call) call\n"
    "#define REQUIRE(block) CHECK(block)\n"
    "#endif\n";

static const char snippet_main[] =
    "#if TG_LIBRARY\n"
    "static tg_context context;\n"
    "static bool run(void)\n"
    "{\n"
    "    static const tg_host host = {NULL, host_resize, host_write, 3};\n"
    "    static tg_context fresh;\n"
    "    bool done;\n"
    "    context = fresh;\n"
    "    context.host.resize = host.resize;\n"
    "    context.host.write = host.write;\n"
    "    context.host.max_steps = host.max_steps;\n"
    "    done = test(&context, 0);\n"
    "    tg_string_drop(&context, &s);\n"
    "    tg_string_drop(&context, &t);\n"
    "    CHECK(live == 0 && done == (context.status == TG_OK));\n"
    "    return done;\n"
    "}\n"
    "int main(void)\n"
    "{\n"
    "    int turn = 0;\n"
    "    if (!run()) { puts(context.message); CHECK(context.status == STATUS); }\n"
    "    do {\n"
    "        allowed = turn++;\n"
    "        refused = false;\n"
    "        if (!run() && refused) { CHECK(context.status == TG_NO_MEMORY); }\n"
    "    } while (refused);\n"
    "    return 0;\n"
    "}\n"
    "#else\n"
    "int main(int argc, char **argv)\n"
    "{\n"
    "    tg_start(argc, argv);\n"
    "    test(0);\n"
    "    tg_string_drop(&s);\n"
    "    tg_string_drop(&t);\n"
    "    return tg_finish();\n"
    "}\n"
    "#endif\n";

/* Compiles `source` as test.c in a fresh folder, runs `shell` there, and returns its status. All
   that either step prints goes to `output`. */
static inline int compile_and_run(const char *source, const char *flags, const char *shell,
                                  Buffer *output)
{
    const char *temporary = getenv("TMPDIR");
    Buffer folder = {0}, path = {0}, command = {0};

    buffer_format(&folder, "%s/tangor-XXXXXX", temporary && *temporary ? temporary : "/tmp");
    ck_assert_ptr_nonnull(mkdtemp(folder.bytes));
    buffer_format(&path, "%s/test.c", folder.bytes);
    FILE *file = fopen(path.bytes, "w");
    ck_assert(file && fputs(source, file) >= 0 && fclose(file) == 0);

    buffer_format(&command,
                  "exec 2>&1; (cd '%s' && ${CC:-cc} -Wall -Wextra -Wshadow -Wconversion -pedantic "
                  "-Werror %s test.c -o test && %s); status=$?; rm -r '%s'; exit $status",
                  folder.bytes, flags, shell, folder.bytes);
    FILE *stream = popen(command.bytes, "r");
    ck_assert_ptr_nonnull(stream);
    buffer_put(output, "");
    for (int c; (c = getc(stream)) != EOF;)
        buffer_put_char(output, (char)c);
    int status = pclose(stream);

    buffer_release(&folder);
    buffer_release(&path);
    buffer_release(&command);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

/* Writes the pieces that `code` names, and then the code. */
static inline void write_with_pieces(Unit *unit, const char *code, Buffer *out)
{
    Pieces *pieces = pieces_new(unit);

    for (const char *word = code; *word;) {
        size_t length = piece_text_word(word);
        const char *name = arena_text(&unit->arena, word, length);
        /* A test may also look at what a piece keeps to itself. */
        if ((strncmp(name, "tg_", 3) == 0 || strncmp(name, "TG_", 3) == 0) &&
            pieces_has(pieces, name))
            pieces_need(pieces, name);
        word += length > 0 ? length : 1;
    }
    pieces_write_includes(pieces, out);
    pieces_write(pieces, out);
    buffer_put(out, code);
}

static inline void check_snippet(int mode, Snippet snippet)
{
    Unit *unit = unit_new(&modes[mode].settings);
    bool library = unit->settings.library;
    Buffer source = {0}, output = {0}, expected = {0};

    const char *code =
        arena_format(&unit->arena,
                     "%s%s\n#if TG_LIBRARY\n#define STATUS %s\n#endif\n"
                     "static FLAG test(CX_PARAMETER int unused)\n{\n(void)unused;\n%s\n"
                     "#if TG_LIBRARY\n(void)cx;\nreturn true;\n#endif\n}\n%s",
                     snippet_prelude, snippet.helpers ? snippet.helpers : "",
                     snippet.status ? snippet.status : "TG_ERROR", snippet.code, snippet_main);
    write_with_pieces(unit, piece_text_resolve(unit, (Instance){0}, code, strlen(code)), &source);
    int status =
        compile_and_run(source.bytes, "", snippet.shell ? snippet.shell : "./test", &output);

    buffer_put(&expected, snippet.output ? snippet.output : "");
    if (snippet.error)
        buffer_format(&expected, "t.tg:1:2: %s%s\n",
                      library ? "" : "runtime error: ", snippet.error);
    ck_assert_msg(strcmp(output.bytes, expected.bytes) == 0, "expected:\n%.1000s\nfound:\n%.1500s",
                  expected.bytes, output.bytes);
    ck_assert_int_eq(status, snippet.error && !library ? 70 : snippet.exit_status);

    buffer_release(&source);
    buffer_release(&output);
    buffer_release(&expected);
    unit_delete(unit);
}

/* For the body of a test, where Check's `_i` is the mode. */
#define SNIPPET(...) check_snippet(_i, (Snippet){__VA_ARGS__})

enum {
    IN_PROGRAMS = 1 << 0 | 1 << 1,
    IN_LIBRARIES = 1 << 2 | 1 << 3,
    WITH_LIBC = IN_PROGRAMS | 1 << 2,
    EVERYWHERE = IN_PROGRAMS | IN_LIBRARIES
};

typedef struct {
    const TTest *test;
    unsigned modes; /* a bit for each */
} ModeTest;

/* Each mode is a test case, so CK_RUN_CASE can pick one. */
static inline int run_in_modes(const char *name, const ModeTest *tests, size_t count)
{
    Suite *suite = suite_create(name);

    for (int mode = 0; mode < (int)COUNT_OF(modes); mode++) {
        TCase *tcase = tcase_create(modes[mode].name);
        tcase_set_timeout(tcase, 120);
        for (size_t i = 0; i < count; i++)
            if (tests[i].modes >> mode & 1)
                tcase_add_loop_test(tcase, tests[i].test, mode, mode + 1);
        suite_add_tcase(suite, tcase);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

#endif
