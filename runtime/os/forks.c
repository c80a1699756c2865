/* Copies of this process, and links, for Brane's packages, which are made for Linux anyway. */

/* piece: tg_os_end_fork */
#ifdef _WIN32
#error "this needs the processes of POSIX, which the target lacks"
#endif

/* What the copy holds is the original's to release. */
TG_HOST static void tg_os_end_fork(void)
{
    _exit(fflush(stdout) == 0 ? 0 : 1);
}

/* piece: tg_os_fork */
#include <signal.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

static pid_t tg_os_parent;

/* Makes a new process, and those that it starts, end with its parent, where the system can see to
 * that. */
static void tg_os_follow_parent(void)
{
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGTERM);
#endif
    if (getppid() != tg_os_parent)
        raise(SIGTERM);
    tg_os_parent = getpid();
    tg_os_in_child = tg_os_follow_parent;
}

/* `*child` is 0 in the copy, whose output goes to a new file of that name unless it is empty. */
static tg_cause tg_os_fork(const char *output, tg_int output_len, int64_t *child)
{
    int file = output_len > 0 ? open(output, O_WRONLY | O_CREAT | O_EXCL, 0600) : STDOUT_FILENO;
    tg_cause cause = tg_os_outcome(file);
    fflush(NULL);
    tg_os_parent = getpid();
    if (cause == 0)
        cause = tg_os_outcome(*child = fork());
    if (cause == 0 && *child == 0) {
        tg_os_follow_parent();
        cause = tg_os_outcome(dup2(file, STDOUT_FILENO));
    }
    if (file >= 0 && file != STDOUT_FILENO)
        close(file);
    return cause;
}

/* piece: tg_os_fork_janitor */
/* True in a copy, once this process and its later copies have all ended, by whatever cause. */
TG_HOST static bool tg_os_fork_janitor(void)
{
    int64_t ours = -1, theirs = -1;
    char nothing;
    fflush(NULL);
    if (tg_os_pipe(true, &ours, &theirs) != 0 || fork() != 0) {
        tg_os_close_handle(theirs);
        return false;
    }
    tg_os_close_handle(ours);
    setsid();
    while (read((int)theirs, &nothing, 1) < 0 && errno == EINTR)
        continue;
    return true;
}

/* piece: tg_os_link */
static tg_cause tg_os_link(const char *target, tg_int target_len, const char *link, tg_int link_len)
{
    return tg_os_outcome(symlink(tg_os_text(target, target_len), tg_os_text(link, link_len)));
}
