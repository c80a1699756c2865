/* `tangor lsp`: the language server, on the standard streams and the disk. */
#ifndef TANGOR_CLI_SERVE_H
#define TANGOR_CLI_SERVE_H

#include "cli/options.h"
#include "cli/report.h"

/* Whether standard input and output are both pipes, as an editor makes them. */
bool serve_is_piped(void);
Status serve_editor(const Options *options, Arena *arena);

#endif
