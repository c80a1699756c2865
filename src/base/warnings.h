/* Which warnings the user hears of: the settings choose for the program, and comments for lines. */
#ifndef TANGOR_BASE_WARNINGS_H
#define TANGOR_BASE_WARNINGS_H

#include "base/codes.h"

#include <stdbool.h>
#include <stdint.h>

/* By default a `W_` code is on, and an `A_` code is off. */
typedef enum { WARNING_DEFAULT, WARNING_ON, WARNING_OFF } WarningChoice;

typedef struct {
    uint8_t choices[CODE_COUNT]; /* WarningChoice */
    bool are_skipped;            /* nobody would see them, so none is looked for */
    bool cover_library;          /* for the library's own tests */
} WarningSettings;

#endif
