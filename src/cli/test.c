/* `tangor test`: builds each file's tests, runs them and reports.

   Here one program holds all of a file's tests. Under a runner each is a program to itself, since a
   simulator may have no way to name a test, and a small machine no room for them all. */
#include "cli/test.h"

#include "cli/file.h"
#include "cli/launch.h"
#include "cli/test_process.h"
#include "cli/translation.h"
#include "cli/walk.h"
#include "system/files.h"

#include <string.h>

enum { MOST_BYTES_SHOWN = 64 << 10 };

typedef struct {
    const Options *options;
    Arena *arena;
    Words runner;
    bool in_colour;
    unsigned passed, failed, filtered, broken_files;
    Status status;
} Session;

static void note_status(Session *session, Status status)
{
    if (status > session->status)
        session->status = status;
}

/* Of a long output, the end says most. */
static void print_indented(const Buffer *output)
{
    size_t at = 0;
    if (output->length > MOST_BYTES_SHOWN) {
        for (at = output->length - MOST_BYTES_SHOWN; (output->bytes[at] & 0xC0) == 0x80;)
            at++;
        printf("        (%zu bytes are left out)\n", at);
    }
    while (at < output->length) {
        const char *line = output->bytes + at, *newline = memchr(line, '\n', output->length - at);
        size_t length = newline ? (size_t)(newline - line) : output->length - at;
        fputs(length > 0 ? "        " : "", stdout);
        fwrite(line, 1, length, stdout);
        putchar('\n');
        at += length + 1;
    }
}

static void report_outcome(Session *session, const char *path, const Test *test,
                           const TestOutcome *outcome)
{
    const char *colour = outcome->has_passed ? "\033[32m" : "\033[1;31m";
    printf("  %s%s%s  %s", session->in_colour ? colour : "", outcome->has_passed ? "ok  " : "FAIL",
           session->in_colour ? "\033[0m" : "", test->title);
    if (!outcome->has_passed)
        printf(" (%s:%u)", path, test->line);
    putchar('\n');
    if (!outcome->has_passed || session->options->shows_output)
        print_indented(&outcome->output);
    if (outcome->ending)
        printf("        %s\n", outcome->ending);
    if (!outcome->has_passed && test->shared_variable)
        printf("        note: the file's statements do not run, so '%s' starts as it is declared\n",
               test->shared_variable);
    fflush(stdout);
    session->passed += outcome->has_passed;
    session->failed += !outcome->has_passed;
}

static bool build_alone(const Session *session, const char *path, uint32_t number, Buffer *program)
{
    Options options = *session->options;
    options.settings.only_test = number;
    options.settings.warnings.are_skipped = true; /* the first translation has shown them */
    Translation alone;
    bool is_built = translation_run(&alone, &options, session->arena, path) == STATUS_OK &&
                    launch_build(&alone, options.is_quick, program);
    translation_release(&alone);
    return is_built;
}

/* False means that no more of the file's tests can run. */
static bool run_test(Session *session, const Translation *translation, uint32_t number,
                     Buffer *program)
{
    const Test *test = translation->unit->tests.items[number - 1];
    TestOutcome outcome = {0};
    if (session->runner.count > 0) {
        buffer_release(program);
        if (!build_alone(session, translation->source->path, number, program)) {
            outcome.ending = "it could not be built";
            report_outcome(session, translation->source->path, test, &outcome);
            return true;
        }
    } else if (program->length == 0 &&
               !launch_build(translation, session->options->is_quick, program)) {
        return false;
    }
    TestProcess process = {program, compiler_extension(&translation->linkage.compiler),
                           session->runner, number, session->options->timeout};
    bool has_run = test_process_run(session->arena, &process, &outcome);
    if (has_run)
        report_outcome(session, translation->source->path, test, &outcome);
    buffer_release(&outcome.output);
    return has_run;
}

static bool run_tests(Session *session, const Translation *translation)
{
    const char *filter = session->options->filter;
    Buffer program = {0};
    bool can_go_on = true, has_heading = false;
    FOR_EACH (Test, test, translation->unit->tests) {
        if (filter && !strstr(test->title, filter)) {
            session->filtered++;
        } else if (can_go_on) {
            if (!has_heading)
                puts(translation->source->path);
            has_heading = true;
            fflush(stdout);
            can_go_on = run_test(session, translation, test_at + 1, &program);
        }
    }
    buffer_release(&program);
    return can_go_on;
}

static void test_file(Session *session, const char *path)
{
    Options options = *session->options;
    options.settings.only_test = session->runner.count > 0;
    Translation translation;
    Status status = translation_run(&translation, &options, session->arena, path);
    if (status == STATUS_OK && !run_tests(session, &translation))
        status = STATUS_TROUBLE;
    session->broken_files += status != STATUS_OK;
    note_status(session, status);
    translation_release(&translation);
}

/* A folder's other scripts may be for another target, or wrong on purpose. In doubt, this says yes:
   for a file that cannot be read, and for one in UTF-16, whose first line has a NUL. */
static bool may_hold_tests(const char *path)
{
    Buffer text = {0};
    bool may = !file_read_path(path, &text) || (text.length && strlen(text.bytes) < text.length);
    for (const char *at = text.bytes; !may && at && (at = strstr(at, "test"));) {
        at += strlen("test");
        may = at[strspn(at, " \t")] == '"';
    }
    buffer_release(&text);
    return may;
}

static void test_path(Session *session, const char *path)
{
    if (!walk_is_folder(path)) {
        test_file(session, path);
        return;
    }
    Words scripts = {0};
    if (!walk_scripts(&scripts, session->arena, path))
        note_status(session, STATUS_TROUBLE);
    FOR_EACH (const char, script, scripts)
        if (may_hold_tests(script))
            test_file(session, script);
}

/* A run without a test proves nothing, and so fails. */
static void sum_up(Session *session)
{
    printf("%u passed, %u failed", session->passed, session->failed);
    if (session->filtered > 0)
        printf(", %u filtered out", session->filtered);
    if (session->broken_files > 0)
        printf(", %u file%s not tested", session->broken_files,
               session->broken_files == 1 ? "" : "s");
    putchar('\n');
    fflush(stdout);
    bool is_empty = session->passed + session->failed + session->broken_files == 0;
    if (is_empty && session->filtered > 0) {
        report_error("no test's name holds '%s'", session->options->filter);
    } else if (is_empty) {
        report_error("no test was found");
        report_hint("a test stands at the top level: test \"adds\" { assert(1 + 1 == 2) }");
    }
    if (is_empty || session->failed > 0)
        note_status(session, STATUS_BAD_SOURCE);
}

Status test_command(const Options *options, Arena *arena)
{
    Session session = {.options = options,
                       .arena = arena,
                       .runner = options->runner,
                       .in_colour = system_is_terminal(SYSTEM_OUTPUT) && report_in_colour()};
    if (session.runner.count == 0)
        launch_raise_stack_limit();
    FOR_EACH (const char, path, options->inputs)
        test_path(&session, path);
    if (options->inputs.count == 0)
        test_path(&session, ".");
    sum_up(&session);
    return session.status;
}
