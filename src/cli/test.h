/* `tangor test`. */
#ifndef TANGOR_CLI_TEST_H
#define TANGOR_CLI_TEST_H

#include "cli/options.h"
#include "cli/report.h"

Status test_command(const Options *options, Arena *arena);

#endif
