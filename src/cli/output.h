/* The files that a command writes: all of them, or none. */
#ifndef TANGOR_CLI_OUTPUT_H
#define TANGOR_CLI_OUTPUT_H

#include "base/buffer.h"
#include "cli/words.h"

typedef struct Output Output;
typedef LIST(Output *) Outputs;

/* Whether the path is a device, a pipe or the like, which is written and not replaced. */
bool output_is_stream(const char *path);

/* A `path` of "-" is standard output. `contents` is not read before `outputs_write`. */
void outputs_add(Outputs *outputs, Arena *arena, const char *path, const Buffer *contents,
                 bool is_program);
/* Those added so far are left alone, with their times, if they would not change. */
void outputs_spare_unchanged(const Outputs *outputs);

/* For both, false means that the trouble was reported. */
bool outputs_avoid(const Outputs *outputs, Arena *arena, const Words *inputs);
bool outputs_write(const Outputs *outputs, Arena *arena);

#endif
