/* `tangor fmt`: files, folders and standard input, through the formatter. */
#ifndef TANGOR_CLI_FORMATTING_H
#define TANGOR_CLI_FORMATTING_H

#include "cli/options.h"
#include "cli/report.h"

/* Goes on after a file that fails, and gives the worst status. */
Status formatting_run(const Options *options);

#endif
