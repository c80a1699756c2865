/* The tangor command. All of its logic is in the library, where tests can reach it. */
#include "cli/command.h"

int main(int argc, char **argv)
{
    return command_main(argc, argv);
}
