/* Runs another program to its end. A C compiler's driver does not hand signals on to the stages
   that it starts, so it gets a process group of its own, which can be ended as a whole. */
#include "system/posix/posix.h"

#include "system/child.h"
#include "system/interrupt.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* How long an interrupted group has to remove its temporary files. */
enum { GRACE_MILLISECONDS = 1000 };

/* How often a child with limits is held against them. */
enum { WATCH_MILLISECONDS = 50 };

typedef struct {
    pid_t guard; /* the group's leader */
    pid_t child;
    int lifeline; /* a pipe to the guard, which only we hold open */
    int presence; /* a pipe that the child and its children hold open */
    int terminal; /* -1 unless it is lent to the child */
    ChildFiles files;
    time_t started;
} Group;

static int spawn_in(Group *group, const char *path, char **arguments,
                    const posix_spawn_file_actions_t *actions)
{
    posix_spawnattr_t attributes;
    int error = posix_spawnattr_init(&attributes);
    if (error)
        return error;
    error = posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    if (!error)
        error = posix_spawnattr_setpgroup(&attributes, group->guard);
    if (!error)
        error = posix_spawn(&group->child, path, actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static int redirect(posix_spawn_file_actions_t *actions, int stream, const char *path)
{
    if (path)
        return posix_spawn_file_actions_addopen(actions, stream, path, O_WRONLY | O_CREAT | O_TRUNC,
                                                0600);
    return stream == STDERR_FILENO
               ? 0
               : posix_spawn_file_actions_adddup2(actions, STDERR_FILENO, stream);
}

static int start(Group *group, const char *path, char **arguments, ChildFiles files)
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions);
    if (error)
        return error;
    error = posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, files.input, O_RDONLY, 0);
    if (!error)
        error = redirect(&actions, STDERR_FILENO, files.errors);
    if (!error)
        error = redirect(&actions, STDOUT_FILENO, files.output);
    if (!error)
        error = spawn_in(group, path, arguments, &actions);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

/* SIGKILL cannot be handed on, so this process ends the group if we vanish. */
static _Noreturn void stand_guard(int lifeline)
{
    sigset_t all;
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, NULL);
    char nothing;
    if (setpgid(0, 0) == 0 && read(lifeline, &nothing, 1) == 0)
        kill(0, SIGKILL);
    _exit(0);
}

static int post_guard(Group *group)
{
    int ends[2];
    if (pipe(ends) != 0)
        return errno;
    group->guard = fork();
    int error = group->guard < 0 ? errno : 0;
    if (group->guard == 0) {
        close(ends[1]);
        stand_guard(ends[0]);
    }
    close(ends[0]);
    if (error) {
        close(ends[1]);
        return error;
    }
    setpgid(group->guard, group->guard);
    group->lifeline = ends[1];
    fcntl(group->lifeline, F_SETFD, FD_CLOEXEC);
    return 0;
}

static void reap(pid_t child, int *status)
{
    while (waitpid(child, status, 0) < 0 && errno == EINTR)
        continue;
}

static void dismiss_guard(const Group *group)
{
    kill(group->guard, SIGKILL);
    reap(group->guard, NULL);
    close(group->lifeline);
}

/* A launcher such as timeout leaves for a group of its own. */
static void signal_all(const Group *group, int number)
{
    kill(-group->guard, number);
    kill(-group->child, number);
}

/* Only the foreground may use the terminal, as a launcher does to ask for a password. If we are in
   the background ourselves, this stops us until that changes. */
static bool lend_terminal(Group *group)
{
    if (group->terminal < 0)
        group->terminal = open("/dev/tty", O_RDWR | O_CLOEXEC);
    return group->terminal >= 0 && tcsetpgrp(group->terminal, getpgid(group->child)) == 0;
}

static void take_terminal_back(const Group *group)
{
    if (group->terminal < 0)
        return;
    void (*before)(int) = signal(SIGTTOU, SIG_IGN);
    pid_t holder = tcgetpgrp(group->terminal);
    if (holder == group->guard || holder == group->child)
        tcsetpgrp(group->terminal, getpgrp());
    signal(SIGTTOU, before);
    close(group->terminal);
}

/* No shell knows of the group, so nothing else would wake it. */
static void resume(Group *group, int cause)
{
    if (cause == SIGSTOP)
        return;
    if (cause != SIGTSTP && !lend_terminal(group))
        signal_all(group, SIGHUP);
    signal_all(group, SIGCONT);
}

static time_t seconds_now(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec;
}

/* Waits a little, and less once all of the group seem to have gone. A timer's signal would not do,
   since it might reach another thread. */
static void pause_for(const Group *group)
{
    if (poll(&(struct pollfd){.fd = group->presence, .events = POLLIN}, 1, WATCH_MILLISECONDS) > 0)
        nanosleep(&(struct timespec){.tv_nsec = 200000}, NULL);
}

/* Returns an error number, which is EINTR, ETIMEDOUT or EFBIG if the child has yet to end. */
static int wait_for_child(Group *group, int *status)
{
    bool is_watched = group->files.limits.seconds || group->files.limits.bytes;
    while (!interrupt_is_pending()) {
        pid_t changed = waitpid(group->child, status, WUNTRACED | (is_watched ? WNOHANG : 0));
        if (changed < 0) {
            if (errno != EINTR)
                return errno;
        } else if (changed == 0) {
            int error =
                child_limit_passed(&group->files, (unsigned)(seconds_now() - group->started));
            if (error)
                return error;
            pause_for(group);
        } else if (WIFSTOPPED(*status)) {
            resume(group, WSTOPSIG(*status));
        } else {
            return 0;
        }
    }
    return EINTR;
}

/* The guard's group has had the signal, but some may have left it, be stopped, or ignore that. */
static void finish_off(const Group *group)
{
    kill(-group->child, SIGTERM);
    signal_all(group, SIGCONT);
    poll(&(struct pollfd){.fd = group->presence, .events = POLLIN}, 1, GRACE_MILLISECONDS);
    signal_all(group, SIGKILL);
}

static int supervise(Group *group, int *status)
{
    interrupt_forward_to(-group->guard);
    int error = wait_for_child(group, status);
    interrupt_forward_to(0);
    bool is_over_limit = error == ETIMEDOUT || error == EFBIG;
    if (is_over_limit)
        signal_all(group, SIGTERM);
    if (is_over_limit || interrupt_is_pending())
        finish_off(group);
    take_terminal_back(group);
    if (is_over_limit || error == EINTR)
        reap(group->child, status);
    return error;
}

static int run_in(Group *group, const char *path, char **arguments, ChildFiles files, int *status)
{
    int ends[2];
    if (pipe(ends) != 0)
        return errno;
    group->presence = ends[0];
    fcntl(group->presence, F_SETFD, FD_CLOEXEC);
    int error = start(group, path, arguments, files);
    close(ends[1]);
    if (!error)
        error = supervise(group, status);
    close(group->presence);
    return error;
}

/* Ends those that are still running, and all that they started. */
static void abandon(Group *group, const ChildJobs *jobs)
{
    kill(-group->guard, SIGTERM);
    for (uint32_t i = 0; i < jobs->count; i++)
        if (jobs->items[i].process)
            kill(-jobs->items[i].process, SIGTERM);
    for (uint32_t i = 0; i < jobs->count; i++) {
        if (jobs->items[i].process) {
            group->child = jobs->items[i].process;
            finish_off(group);
            reap(group->child, NULL);
        }
    }
}

/* Returns an error number. With 0, one of the jobs has ended. */
static int wait_for_job(Group *group, ChildJobs *jobs, int *status)
{
    while (!interrupt_is_pending()) {
        pid_t changed = waitpid(-1, status, WUNTRACED);
        if (changed < 0 && errno != EINTR)
            return errno;
        for (ChildJob *job = jobs->items; job < jobs->items + jobs->count; job++) {
            if (job->process != changed)
                continue;
            group->child = changed;
            if (!WIFSTOPPED(*status)) {
                *job = (ChildJob){.has_succeeded = *status == 0};
                return 0;
            }
            resume(group, WSTOPSIG(*status));
        }
    }
    return EINTR;
}

static int run_jobs(Group *group, const char *path, ChildJobs *jobs, unsigned at_once, int *status)
{
    int error = 0;
    for (uint32_t started = 0, ended = 0; ended < jobs->count && !error && *status == 0;) {
        if (started < jobs->count && started - ended < at_once && !interrupt_is_pending()) {
            ChildJob *job = &jobs->items[started++];
            error = start(group, path, job->arguments,
                          (ChildFiles){.input = "/dev/null", .errors = job->errors});
            job->process = error ? 0 : group->child;
        } else {
            error = wait_for_job(group, jobs, status);
            ended++;
        }
    }
    return error;
}

int child_run_all(const char *path, ChildJobs *jobs, unsigned at_once, int *status)
{
    signal(SIGCHLD, SIG_DFL);
    Group group = {.terminal = -1};
    int ends[2], error = post_guard(&group);
    *status = 0;
    if (error)
        return error;
    if (pipe(ends) == 0) {
        group.presence = ends[0];
        fcntl(group.presence, F_SETFD, FD_CLOEXEC);
        interrupt_forward_to(-group.guard);
        error = run_jobs(&group, path, jobs, at_once, status);
        interrupt_forward_to(0);
        close(ends[1]);
        abandon(&group, jobs);
        take_terminal_back(&group);
        close(group.presence);
    } else {
        error = errno;
    }
    dismiss_guard(&group);
    return error;
}

int child_run(const char *path, char **arguments, ChildFiles files, int *status)
{
    /* If our parent ignores this signal, the status would be thrown away. */
    signal(SIGCHLD, SIG_DFL);
    Group group = {.terminal = -1, .files = files, .started = seconds_now()};
    int error = post_guard(&group);
    if (error)
        return error;
    error = run_in(&group, path, arguments, files, status);
    dismiss_guard(&group);
    return error;
}

const char *child_stop_cause(int status)
{
    return WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : NULL;
}

int child_exit_status(int status)
{
    return WEXITSTATUS(status);
}
