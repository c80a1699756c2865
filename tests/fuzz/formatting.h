/* The formatter's promises, as the fuzzer and tests/formatting hold it to them. */
#ifndef TANGOR_TESTS_FUZZ_FORMATTING_H
#define TANGOR_TESTS_FUZZ_FORMATTING_H

#include "base/unit.h"

typedef struct {
    bool is_formatted; /* false for a text with a syntax error */
    const char *fault; /* the promise that is broken, or NULL */
} Verdict;

Unit *fuzz_new_unit(void);
Verdict fuzz_format(const char *text, size_t length);

#endif
