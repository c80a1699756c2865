/* The command's own complaints. */
#include "cli/report.h"

#include "system/files.h"
#include "system/process.h"

#include <stdio.h>
#include <string.h>

bool report_is_on_terminal(void)
{
    return system_is_terminal(SYSTEM_ERRORS);
}

bool report_in_colour(void)
{
    const char *refusal = system_variable("NO_COLOR");
    const char *terminal = system_variable("TERM");
    if ((refusal && *refusal) || (terminal && strcmp(terminal, "dumb") == 0))
        return false;
    return report_is_on_terminal() && system_has_colours();
}

PRINTF_LIKE(3, 0)
static void report(const char *label, const char *colour, const char *format, va_list arguments)
{
    if (report_in_colour())
        fprintf(stderr, "tangor: \033[%sm%s:\033[0m ", colour, label);
    else
        fprintf(stderr, "tangor: %s: ", label);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

void report_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report("error", "1;31", format, arguments);
    va_end(arguments);
}

void report_hint(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report("hint", "1;36", format, arguments);
    va_end(arguments);
}
