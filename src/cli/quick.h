/* Chooses how to build a program that is to start soon, rather than to run fast. */
#ifndef TANGOR_CLI_QUICK_H
#define TANGOR_CLI_QUICK_H

#include "base/buffer.h"
#include "cli/linkage.h"

typedef LIST(Compiler) Compilers;

/* The compilers to try in turn. The last is the linkage's own, as for a full build. */
Compilers quick_compilers(const Linkage *linkage, const Buffer *text);

#endif
