/* What a C compiler writes besides the program: coverage notes, split debugging data, maps. */
#ifndef TANGOR_CLI_SIDE_FILES_H
#define TANGOR_CLI_SIDE_FILES_H

#include "cli/compiler.h"

/* Whether a flag asks for files that are named after the program or its C, or that refer to them.
 */
bool side_files_are_wanted(const Compiler *compiler);
/* Copies what else the compiler left beside `output` to the same names beside `place`. False means
   that the trouble was reported. */
bool side_files_rescue(Arena *arena, const char *source, const char *output, const char *place);

#endif
