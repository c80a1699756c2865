/* Runs the C compiler. Its scratch folder never outlives the call. */
#ifndef TANGOR_CLI_BUILD_H
#define TANGOR_CLI_BUILD_H

#include "base/buffer.h"
#include "cli/compiler.h"

/* Fills `program` with what the compiler made. False means that the trouble was reported. The
   compiler's side files are named as for a program at `place`, which is left as it was; with NULL
   they are dropped. Without a `text`, it only links the files among its extras. */
bool build_program(const Compiler *compiler, const Buffer *text, const char *place,
                   Buffer *program);
/* Takes what `child_run` gave. False means that the compiler's failure was reported. */
bool build_judge(const Compiler *compiler, int error, int status);
/* Where the C stays when flags ask for side files. */
const char *build_kept_source(const Compiler *compiler, const char *place);

/* A temporary folder, or NULL after an error. Signals wait until it has been closed, which removes
 * it. */
const char *build_open_scratch(const Compiler *compiler);
void build_close_scratch(const char *folder);
/* Writes a new file for the compiler to read, or reports why not. */
bool build_write_input(const char *path, const Buffer *text);

#endif
