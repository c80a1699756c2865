/* Runs another program to its end, and never leaves it or its own children behind. */
#ifndef TANGOR_CLI_CHILD_H
#define TANGOR_CLI_CHILD_H

/* Where the last two are NULL, both streams go to our standard error. */
typedef struct {
    const char *input;
    const char *output;
    const char *errors;
} ChildFiles;

/* Hold interrupts around the call. Returns an error number; with 0, `*status` is as from waitpid.
 */
int child_run(const char *path, char **arguments, ChildFiles files, int *status);

#endif
