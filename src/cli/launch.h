/* Becomes the user's program, which so inherits our input, signals and exit status. */
#ifndef TANGOR_CLI_LAUNCH_H
#define TANGOR_CLI_LAUNCH_H

#include "cli/compiler.h"
#include "cli/translation.h"

/* Builds the translation unless the cache has it. `arguments` starts with the program's name. This
   returns only after reporting trouble. */
void launch_program(const Translation *translation, const Words *arguments, bool is_quick);
/* Builds as that does, with no cache, and runs nothing. False means that trouble was reported. */
bool launch_build(const Translation *translation, bool is_quick, Buffer *program);
/* Gives this process, and so the programs that it starts, the stack that scripts get. */
void launch_raise_stack_limit(void);

#endif
