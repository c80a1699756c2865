/* The commands. */
#ifndef TANGOR_CLI_COMMAND_H
#define TANGOR_CLI_COMMAND_H

/* Returns the exit status, unless the process becomes the user's program. */
int command_main(int argc, char **argv);

#endif
