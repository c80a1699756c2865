/* Puts off Ctrl-C and its kin. A handler has no argument for context, so the state is static. */
#include "system/posix/posix.h"

#include "base/arena.h"
#include "system/interrupt.h"

#include <errno.h>
#include <signal.h>

static const int held[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE, SIGXFSZ};

static struct sigaction saved[COUNT_OF(held)];
static unsigned depth;
static volatile sig_atomic_t pending;
static volatile sig_atomic_t listener;

static void note(int number)
{
    /* A write beyond the file size limit then fails, and is reported like a full disk. */
    if (number == SIGXFSZ)
        return;
    int saved_errno = errno;
    pending = number;
    if (listener)
        kill(listener, number);
    errno = saved_errno;
}

void interrupt_hold(void)
{
    if (depth++)
        return;
    struct sigaction action = {.sa_handler = note};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < COUNT_OF(held); i++) {
        sigaction(held[i], NULL, &saved[i]);
        if (saved[i].sa_handler != SIG_IGN)
            sigaction(held[i], &action, NULL);
    }
}

void interrupt_release(void)
{
    if (--depth)
        return;
    for (size_t i = 0; i < COUNT_OF(held); i++)
        sigaction(held[i], &saved[i], NULL);
    if (pending)
        raise(pending);
}

bool interrupt_is_pending(void)
{
    return pending != 0;
}

void interrupt_forward_to(pid_t child)
{
    listener = child;
    if (child && pending)
        kill(child, pending);
}
