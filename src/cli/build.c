/* Runs the C compiler. */
#include "cli/build.h"

#include "cli/c64.h"
#include "cli/file.h"
#include "cli/interrupt.h"
#include "cli/path.h"
#include "cli/report.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

/* Standard input and output belong to the program, so the compiler gets neither. Returns an error
   number. */
static int start(pid_t *child, const char *path, char **arguments)
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (!error)
        error = posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    if (!error)
        error = posix_spawn(child, path, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* Returns an error number. */
static int run_to_end(const char *path, char **arguments, int *status)
{
    /* If our parent ignores this signal, the status would be thrown away. */
    signal(SIGCHLD, SIG_DFL);
    pid_t child;
    int error = start(&child, path, arguments);
    if (error)
        return error;
    interrupt_forward_to(child);
    while (!error && waitpid(child, status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    interrupt_forward_to(0);
    return error;
}

static bool run_compiler(const Compiler *compiler, const char *source, const char *output)
{
    Words arguments = compiler_arguments(compiler, source, output);
    const char *name = LIST_LAST(compiler->command);
    int status = 0;
    int error = run_to_end(compiler->program, words_vector(&arguments, compiler->arena), &status);
    if (interrupt_is_pending())
        return false;
    if (error)
        report_error("cannot start the C compiler '%s': %s", name, strerror(error));
    else if (WIFSIGNALED(status))
        report_error("the C compiler '%s' was stopped: %s", name, strsignal(WTERMSIG(status)));
    else if (WEXITSTATUS(status) != 0)
        report_error("the C compiler '%s' failed with status %d", name, WEXITSTATUS(status));
    else
        return true;
    return false;
}

static bool write_input(const char *path, const Buffer *text)
{
    bool is_written = file_write_path(path, O_CREAT | O_EXCL, text);
    if (!is_written && !interrupt_is_pending())
        report_error("cannot write '%s': %s", path, strerror(errno));
    return is_written;
}

/* Gives the compiler what keeps the code away from the program's fixed addresses. */
static bool add_c64_layout(Compiler *compiler, const char *folder)
{
    Arena *arena = compiler->arena;
    const char *layout_path = path_join(arena, folder, "layout.cfg");
    const char *entry_path = path_join(arena, folder, "entry.s");
    Buffer layout = {0}, entry = {0};
    buffer_put(&entry, c64_entry);
    bool is_written = c64_write_layout(&layout, &compiler->fixed_memory) &&
                      write_input(layout_path, &layout) && write_input(entry_path, &entry);
    buffer_release(&layout);
    buffer_release(&entry);
    words_add(&compiler->extras, arena, "-C");
    words_add(&compiler->extras, arena, layout_path);
    words_add(&compiler->extras, arena, entry_path);
    return is_written;
}

static int build_in(const char *folder, const Compiler *compiler, const Buffer *text,
                    Buffer *program)
{
    Arena *arena = compiler->arena;
    const char *source = path_join(arena, folder, compiler_source_name(compiler));
    const char *output = arena_format(arena, "%s/program%s", folder, compiler_extension(compiler));
    Compiler complete = *compiler;
    bool needs_layout = compiler->fixed_memory.count > 0 && compiler_needs_c64_layout(compiler);
    if (!write_input(source, text) || (needs_layout && !add_c64_layout(&complete, folder)) ||
        !run_compiler(&complete, source, output))
        return -1;
    int descriptor = open(output, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0 && file_read(descriptor, program))
        return descriptor;
    report_error("the C compiler '%s' made no program: %s", LIST_LAST(compiler->command),
                 strerror(errno));
    if (descriptor >= 0)
        close(descriptor);
    return -1;
}

int build_program(const Compiler *compiler, const Buffer *text, Buffer *program)
{
    const char *parent = getenv("TMPDIR");
    if (!parent || !*parent)
        parent = "/tmp";
    int descriptor = -1;
    interrupt_hold();
    const char *folder = file_make_scratch(compiler->arena, parent);
    if (folder) {
        descriptor = build_in(folder, compiler, text, program);
        file_remove_tree(folder);
    } else {
        report_error("cannot make a temporary folder in '%s': %s", parent, strerror(errno));
    }
    interrupt_release();
    return descriptor;
}
