/* What decides a build, apart from its C and its flags. */
#ifndef TANGOR_CLI_TOOLCHAIN_H
#define TANGOR_CLI_TOOLCHAIN_H

#include "base/buffer.h"
#include "cli/compiler.h"

/* Both add text that changes whenever their subject does. False means that they cannot. */
bool toolchain_describe_file(Buffer *description, const char *path);
/* The programs that may run, the variables that they read, and the folders that those name. */
bool toolchain_describe(Buffer *description, const Compiler *compiler);

/* The folders in which the environment has the compiler look for files. */
Words toolchain_folders(const Compiler *compiler);

#endif
