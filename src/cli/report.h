/* The command's own complaints, and its exit statuses. */
#ifndef TANGOR_CLI_REPORT_H
#define TANGOR_CLI_REPORT_H

#include "base/arena.h"

#include <stdbool.h>

typedef enum {
    STATUS_OK = 0,
    STATUS_BAD_SOURCE = 1,
    STATUS_TROUBLE = 2 /* wrong usage, or a file or the C compiler failed */
} Status;

bool report_is_on_terminal(void);
/* Whether standard error is a terminal on which the user wants colour. */
bool report_in_colour(void);

/* Both write one line to standard error. */
void report_error(const char *format, ...) PRINTF_LIKE(1, 2);
void report_hint(const char *format, ...) PRINTF_LIKE(1, 2);

#endif
