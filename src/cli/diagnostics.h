/* What the command does with errors and warnings: its options for them, and printing them. */
#ifndef TANGOR_CLI_DIAGNOSTICS_H
#define TANGOR_CLI_DIAGNOSTICS_H

#include "base/diag.h"

typedef struct {
    bool as_json;
    bool denies_warnings;
} DiagnosticOptions;

/* In these three, false means that the mistake was reported. */

bool diagnostics_set_format(DiagnosticOptions *options, const char *name);
/* Takes the value of --warn or --allow: codes, or `all`, with commas between them. */
bool diagnostics_choose(WarningSettings *warnings, const char *codes, WarningChoice choice);
/* Follows the last option. A command that runs the program leaves standard error to it, unless
   that is a terminal or an option asks for warnings. */
bool diagnostics_settle(const DiagnosticOptions *options, WarningSettings *warnings,
                        bool runs_program);

/* Writes them to standard error. False means that there are warnings, and that they are denied. */
bool diagnostics_print(const DiagnosticOptions *options, const Unit *unit);
void diagnostics_report_unknown(const char *code);

#endif
