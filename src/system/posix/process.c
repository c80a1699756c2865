/* This process on POSIX. */
#include "system/posix/posix.h"

#include "system/interrupt.h"
#include "system/memory.h"
#include "system/process.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#if defined(__APPLE__)
#include <mach-o/dyld.h>
#elif defined(__FreeBSD__)
#include <sys/sysctl.h>
#endif

/* A closed standard stream would give its number to the next file that is opened. Each stand-in
   faces the wrong way, so that using it still fails. */
void system_start(int *argc, char ***argv) // NOLINT(readability-non-const-parameter)
{
    (void)argc, (void)argv;
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

const char *system_variable(const char *name)
{
    return getenv(name);
}

char **system_variables(void)
{
    return environ;
}

void system_pass_variable(const char *name, const char *value)
{
    if (value)
        setenv(name, value, 1);
    else
        unsetenv(name);
}

const char *system_own_path(Arena *arena)
{
#if defined(__APPLE__)
    uint32_t size = 4096;
    char *path = arena_alloc(arena, size);
    return _NSGetExecutablePath(path, &size) == 0 ? path : "";
#elif defined(__FreeBSD__)
    int question[] = {CTL_KERN, KERN_PROC, KERN_PROC_PATHNAME, -1};
    size_t size = 4096;
    char *path = arena_alloc(arena, size);
    return sysctl(question, COUNT_OF(question), path, &size, NULL, 0) == 0 ? path : "";
#else
    (void)arena;
    return "/proc/self/exe";
#endif
}

const char *system_cache_home(Arena *arena)
{
    const char *home = getenv("HOME");
    return home && home[0] == '/' ? arena_format(arena, "%s/.cache", home) : NULL;
}

const char *system_scratch_home(void)
{
    return "/tmp";
}

unsigned system_processors(void)
{
    long count = sysconf(_SC_NPROCESSORS_ONLN);
    return count > 1 ? (unsigned)count : 1;
}

bool system_has_colours(void)
{
    return true;
}

void system_prefer_huge_pages(void *start, size_t length)
{
#ifdef MADV_HUGEPAGE
    madvise(start, length, MADV_HUGEPAGE);
#else
    (void)start, (void)length;
#endif
}

static bool start_thread(pthread_t *thread, void *(*work)(void *), void *argument, size_t stack)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    bool started = pthread_attr_setstacksize(&attributes, stack) == 0 &&
                   pthread_create(thread, &attributes, work, argument) == 0;
    pthread_attr_destroy(&attributes);
    return started;
}

struct SystemTask {
    pthread_t thread;
    void *start;
    size_t length;
};

#ifdef MADV_POPULATE_WRITE
static void *populate(void *argument)
{
    const SystemTask *task = argument;
    madvise(task->start, task->length, MADV_POPULATE_WRITE);
    return NULL;
}

SystemTask *system_prepare_pages(void *start, size_t length)
{
    enum { STACK_BYTES = 256 << 10 };
    SystemTask *task = malloc(sizeof *task);
    if (task)
        *task = (SystemTask){.start = start, .length = length};
    if (task && start_thread(&task->thread, populate, task, STACK_BYTES))
        return task;
    free(task);
    return NULL;
}
#else
SystemTask *system_prepare_pages(void *start, size_t length)
{
    (void)start, (void)length;
    return NULL;
}
#endif

void system_await(SystemTask *task)
{
    if (task)
        pthread_join(task->thread, NULL);
    free(task);
}

bool system_run_on_stack(void *(*work)(void *), void *argument, size_t bytes)
{
    pthread_t thread;
    bool started = start_thread(&thread, work, argument, bytes);
    if (started)
        pthread_join(thread, NULL);
    return started;
}

void system_raise_stack_limit(size_t bytes)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_STACK, &limit) != 0 || limit.rlim_cur >= (rlim_t)bytes)
        return;
    limit.rlim_cur = limit.rlim_max < (rlim_t)bytes ? limit.rlim_max : (rlim_t)bytes;
    setrlimit(RLIMIT_STACK, &limit);
}

/* Unlike ignoring the signal, this does not pass to other programs. */
static void on_broken_pipe(int number)
{
    (void)number;
}

bool system_take_streams(int *input, int *output)
{
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = on_broken_pipe}, NULL);
    *input = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3);
    *output = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 3);
    int empty = open("/dev/null", O_RDONLY | O_CLOEXEC);
    bool is_taken = *input >= 0 && *output >= 0 && empty >= 0 && dup2(empty, STDIN_FILENO) >= 0 &&
                    dup2(STDERR_FILENO, STDOUT_FILENO) >= 0;
    if (empty >= 0)
        close(empty);
    return is_taken;
}

void system_become(const char *path, char **arguments)
{
    execv(path, arguments);
}

/* Removes the file once all who hold the pipe have gone. */
static _Noreturn void clear_up_after(int presence, const char *path)
{
    char nothing;
    setsid();
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        close(descriptor);
    while (read(presence, &nothing, 1) < 0 && errno == EINTR)
        continue;
    unlink(path);
    _exit(0);
}

/* The second fork keeps the helper from being the program's child. */
void system_become_once(const char *path, char **arguments)
{
    int ends[2];
    pid_t child = pipe(ends) == 0 ? fork() : -1;
    if (child == 0) {
        close(ends[1]);
        if (fork() == 0)
            clear_up_after(ends[0], path);
        _exit(0);
    }
    if (child < 0)
        unlink(path);
    else
        waitpid(child, NULL, 0);
    interrupt_release();
    if (child > 0 && close(ends[0]) == 0)
        execv(path, arguments);
}

int system_hold_program(const char *path)
{
#ifdef __APPLE__
    (void)path;
    return -1;
#else
    return open(path, O_RDONLY | O_CLOEXEC);
#endif
}

void system_become_held(int file, char **arguments)
{
#ifdef __APPLE__
    (void)file, (void)arguments;
    errno = EBADF;
#else
    fexecve(file, arguments, environ);
    /* An emulator that the system starts for a foreign program needs the descriptor left open. */
    if (errno == ENOENT && fcntl(file, F_SETFD, 0) == 0)
        fexecve(file, arguments, environ);
#endif
}
