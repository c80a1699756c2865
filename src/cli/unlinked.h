/* Turns a linker's complaint of a missing symbol into an error at the import that declared it. */
#ifndef TANGOR_CLI_UNLINKED_H
#define TANGOR_CLI_UNLINKED_H

#include "cli/linkage.h"

/* True means that the messages were such complaints, which have been reported. */
bool unlinked_report(const Linkage *linkage, const char *messages);

#endif
