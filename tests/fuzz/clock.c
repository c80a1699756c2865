/* Limits in processor time. libFuzzer's own count elapsed time, which a busy machine stretches.
   One input may take $FUZZ_PATIENCE seconds, and the whole run $FUZZ_SECONDS. */
#include "engine.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

static double seconds_in(const char *variable)
{
    const char *text = getenv(variable);
    return text ? strtod(text, NULL) : 0;
}

static void give_up(int number)
{
    static const char message[] = "broken promise: an input takes little time\n";
    (void)number;
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    abort();
}

void fuzz_watch_clock(void)
{
    long patience = (long)(seconds_in("FUZZ_PATIENCE") * 1e6);
    signal(SIGPROF, give_up);
    setitimer(ITIMER_PROF,
              &(struct itimerval){.it_value = {patience / 1000000, patience % 1000000}}, NULL);
    /* At this signal, libFuzzer prints its figures and ends. */
    double budget = seconds_in("FUZZ_SECONDS");
    if (budget > 0 && (double)clock() / CLOCKS_PER_SEC > budget)
        raise(SIGUSR1);
}
