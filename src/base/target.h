/* The families of C toolchains that --target names, and what is known of each. */
#ifndef TANGOR_BASE_TARGET_H
#define TANGOR_BASE_TARGET_H

#include <stdbool.h>

#define TARGET_NAMES "desktop, unix, windows, wasm, avr, z80 or 6502"

typedef struct {
    const char *name;
    unsigned systems;     /* a bit for each */
    unsigned int_bits;    /* by default; 0 leaves it to the language */
    const char *compiler; /* by default; NULL leaves it at cc */
    const char *mismatch; /* a C condition that holds under the compilers of the other families */
} Target;

typedef enum { TRUTH_FALSE, TRUTH_TRUE, TRUTH_OPEN } Truth;

/* NULL if there is none of that name. */
const Target *target_named(const char *name);
/* Whether its programs can run where Tangor does. */
bool target_is_native(const Target *target);
/* What all the family's compilers make of a test such as `defined(_WIN32)`. A NULL target stands
   for every family. */
Truth target_judge(const Target *target, const char *test);

#endif
