/* A program in several C files: what they are called, and building them side by side. */
#ifndef TANGOR_CLI_UNITS_H
#define TANGOR_CLI_UNITS_H

#include "cli/output.h"
#include "cli/translation.h"

/* Checks the options of a command with --units or -j, and names its shared header. False means that
   the mistake was reported. */
bool units_settle(Options *options, Arena *arena);
/* Adds the numbered files, which go beside the C at `path`. */
void units_add_outputs(Outputs *outputs, Arena *arena, const Unit *unit, const char *path);
/* As `build_program`, with at most `jobs` compilers at once, or for 0 one for each processor. */
bool units_build(const Translation *translation, unsigned jobs, const char *place, Buffer *program);
/* Likewise for a program in one file, which is cut in two so that an edit leaves one half as it
   was. False means that this does not apply or did not work, and nothing has been reported. */
bool units_build_halves(const Translation *translation, const Compiler *compiler, Buffer *program);

#endif
