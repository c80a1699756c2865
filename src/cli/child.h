/* Runs another program to its end, and never leaves it or its own children behind. */
#ifndef TANGOR_CLI_CHILD_H
#define TANGOR_CLI_CHILD_H

/* The child reads `input`, and its output goes to standard error. Hold interrupts around the call.
   Returns an error number; with 0, `*status` is as from waitpid. */
int child_run(const char *path, char **arguments, const char *input, int *status);

#endif
