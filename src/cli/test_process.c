#include "cli/test_process.h"

#include "base/tests.h"
#include "cli/file.h"
#include "cli/path.h"
#include "cli/report.h"
#include "system/child.h"
#include "system/files.h"
#include "system/interrupt.h"
#include "system/process.h"

#include <errno.h>
#include <string.h>

enum { MOST_OUTPUT_MB = 64, RUNTIME_ERROR_STATUS = 70 };

/* Takes the mark out with the rest of its line, and tells whether it was there. */
static bool remove_end_mark(Buffer *output)
{
    size_t length = strlen(TEST_ENDED);
    for (size_t end = output->length; end >= length; end--) {
        size_t start = end - length;
        if (memcmp(output->bytes + start, TEST_ENDED, length) != 0)
            continue;
        const char *newline = memchr(output->bytes + end, '\n', output->length - end);
        size_t rest = newline ? (size_t)(newline + 1 - output->bytes) : output->length;
        memmove(output->bytes + start, output->bytes + rest, output->length - rest + 1);
        output->length -= rest - start;
        return true;
    }
    return false;
}

static void judge(Arena *arena, const TestProcess *process, int error, int status,
                  TestOutcome *outcome)
{
    bool has_ended = remove_end_mark(&outcome->output);
    if (error == ETIMEDOUT)
        outcome->ending = arena_format(arena, "it was stopped after %u s; --timeout allows more",
                                       process->seconds);
    else if (error == EFBIG)
        outcome->ending = arena_format(arena, "it printed more than %d MB", MOST_OUTPUT_MB);
    else if (child_stop_cause(status))
        outcome->ending = arena_format(arena, "it was stopped: %s", child_stop_cause(status));
    else if (child_exit_status(status) == 0 && has_ended)
        outcome->has_passed = true;
    else if (child_exit_status(status) != RUNTIME_ERROR_STATUS)
        outcome->ending = arena_format(arena, "it exited %s its end, with status %d",
                                       has_ended ? "after" : "before", child_exit_status(status));
}

static void report_unstarted(const TestProcess *process, int error)
{
    if (process->runner.count > 0) {
        report_error("cannot start the runner '%s': %s", process->runner.items[0], strerror(error));
        return;
    }
    report_error("cannot run the tests' program: %s", strerror(error));
    if (error == ENOEXEC)
        report_hint("a program for another machine needs an emulator, as in '--runner qemu-arm'");
}

static bool run_in(const char *folder, Arena *arena, const TestProcess *process,
                   TestOutcome *outcome)
{
    const char *path = arena_format(arena, "%s/test%s", folder, process->extension);
    if (!file_write_path(path, OPEN_NEW, process->program) || !system_set_mode(path, 0700)) {
        report_error("cannot write '%s': %s", path, strerror(errno));
        return false;
    }
    Words command = {0};
    words_add_all(&command, arena, &process->runner);
    words_add(&command, arena, path);
    const char *program = path_of_program(arena, command.items[0]);
    ChildFiles files = {.input = SYSTEM_NULL_DEVICE,
                        .errors = path_join(arena, folder, "output"),
                        .limits = {process->seconds, (size_t)MOST_OUTPUT_MB << 20}};
    system_pass_variable(TEST_VARIABLE, arena_format(arena, "%u", process->number));
    int status = 0;
    int error =
        program ? child_run(program, words_vector(&command, arena), files, &status) : ENOENT;
    system_pass_variable(TEST_VARIABLE, NULL);
    if (interrupt_is_pending())
        return false;
    if (error && error != ETIMEDOUT && error != EFBIG) {
        report_unstarted(process, error);
        return false;
    }
    file_read_printed(files.errors, &outcome->output);
    judge(arena, process, error, status, outcome);
    return true;
}

bool test_process_run(Arena *arena, const TestProcess *process, TestOutcome *outcome)
{
    *outcome = (TestOutcome){0};
    interrupt_hold();
    const char *folder = file_make_scratch(arena);
    bool has_run = folder && run_in(folder, arena, process, outcome);
    if (folder)
        system_remove_tree(folder);
    else
        report_error("cannot make a temporary folder in '%s': %s", file_scratch_home(),
                     strerror(errno));
    interrupt_release();
    return has_run;
}
