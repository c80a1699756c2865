#include "cli/diagnostics.h"

#include "base/diag_json.h"
#include "base/diag_print.h"
#include "cli/report.h"
#include "system/process.h"

#include <string.h>

#define ALLOW_VARIABLE "TANGOR_ALLOW"

bool diagnostics_set_format(DiagnosticOptions *options, const char *name)
{
    options->as_json = strcmp(name, "json") == 0;
    if (options->as_json || strcmp(name, "text") == 0)
        return true;
    report_error("--diagnostics takes text or json, not '%s'", name);
    return false;
}

void diagnostics_report_unknown(const char *code)
{
    Arena arena = {0};
    const char *nearest = diag_code_near(&arena, code);
    report_error("no error or warning is called '%s'", code);
    if (nearest)
        report_hint("did you mean '%s'?", nearest);
    else
        report_hint("'tangor explain' lists the codes");
    arena_release(&arena);
}

static bool choose_one(WarningSettings *warnings, const char *name, WarningChoice choice)
{
    DiagCode code = diag_code_named(name);
    if (strcmp(name, "all") == 0) {
        memset(warnings->choices, choice, sizeof warnings->choices);
    } else if (code == CODE_COUNT) {
        diagnostics_report_unknown(name);
        return false;
    } else if (diag_code_severity(code) == SEVERITY_ERROR) {
        report_error("'%s' is an error, and only a warning can be turned on or off", name);
        return false;
    } else {
        warnings->choices[code] = (uint8_t)choice;
    }
    return true;
}

bool diagnostics_choose(WarningSettings *warnings, const char *codes, WarningChoice choice)
{
    Arena arena = {0};
    bool is_right;
    do {
        size_t length = strcspn(codes, ",");
        is_right = choose_one(warnings, arena_text(&arena, codes, length), choice);
        codes += length;
    } while (is_right && *codes++ == ',');
    arena_release(&arena);
    return is_right;
}

bool diagnostics_settle(const DiagnosticOptions *options, WarningSettings *warnings,
                        bool runs_program)
{
    WarningSettings inherited = {0};
    const char *allowed = system_variable(ALLOW_VARIABLE);
    if (allowed && *allowed && !diagnostics_choose(&inherited, allowed, WARNING_OFF)) {
        report_hint("that is from the variable " ALLOW_VARIABLE);
        return false;
    }
    bool are_asked_for = options->as_json || options->denies_warnings;
    for (size_t code = 0; code < CODE_COUNT; code++) {
        are_asked_for |= warnings->choices[code] == WARNING_ON;
        if (warnings->choices[code] == WARNING_DEFAULT)
            warnings->choices[code] = inherited.choices[code];
    }
    warnings->are_skipped = runs_program && !are_asked_for && !report_is_on_terminal();
    return true;
}

bool diagnostics_print(const DiagnosticOptions *options, const Unit *unit)
{
    if (unit->diagnostics.count == 0)
        return true;
    bool are_denied = options->denies_warnings && !diag_failed(unit);
    if (options->as_json) {
        diag_print_json(unit, stderr);
        return !are_denied;
    }
    diag_print(unit, stderr, report_in_colour());
    if (are_denied)
        report_error("there are warnings, and --deny-warnings is given");
    return !are_denied;
}
