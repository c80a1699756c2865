/* Runs another program to its end, and never leaves it or its own children behind. */
#ifndef TANGOR_SYSTEM_CHILD_H
#define TANGOR_SYSTEM_CHILD_H

#include "base/arena.h"

#include <stdbool.h>
#include <stddef.h>

/* Zero means no limit. */
typedef struct {
    unsigned seconds;
    size_t bytes; /* of each file that it prints to */
} ChildLimits;

/* Without `output`, that goes with the errors. Without `errors`, those go with ours. */
typedef struct {
    const char *input;
    const char *output;
    const char *errors;
    ChildLimits limits;
} ChildFiles;

/* Hold interrupts around the call. Returns an error number, which is ETIMEDOUT or EFBIG for a child
   that was ended at a limit. With 0, `*status` is 0 if the child succeeded. */
int child_run(const char *path, char **arguments, ChildFiles files, int *status);
/* The signal or the exception that ended it, in words; or NULL if it exited. */
const char *child_stop_cause(int status);
int child_exit_status(int status);

typedef struct {
    char **arguments;
    const char *errors; /* as in ChildFiles */
    int process;        /* on POSIX, while it runs */
    bool has_succeeded;
} ChildJob;

typedef LIST(ChildJob) ChildJobs;

/* Likewise for each job, with no input and several at once. The first to fail gives the status, and
   ends the others. */
int child_run_all(const char *path, ChildJobs *jobs, unsigned at_once, int *status);

/* For each host's `child_run`: the error number for a limit that the child has passed, or 0. */
int child_limit_passed(const ChildFiles *files, unsigned seconds);

#endif
