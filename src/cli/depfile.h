/* Dependency files, as Make, Ninja and CMake read them. */
#ifndef TANGOR_CLI_DEPFILE_H
#define TANGOR_CLI_DEPFILE_H

#include "base/buffer.h"
#include "cli/words.h"

#define DEPFILE_READERS "make, ninja or cmake"

typedef struct DepfileReader DepfileReader;

/* NULL if there is none of that name. */
const DepfileReader *depfile_reader_named(const char *name);
/* A NULL reader stands for both Make and Ninja. False means that a name which the reader would get
   wrong was reported. */
bool depfile_write(Buffer *out, const DepfileReader *reader, const char *target,
                   const Words *sources);

#endif
