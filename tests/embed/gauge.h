/* A header of the host's own, which a script names. It uses the script's types. */
#ifndef TANGOR_TESTS_GAUGE_H
#define TANGOR_TESTS_GAUGE_H

#include "externs.h"

#define gauge_twice(n) (2 * (n))

static inline void gauge_widen(externs_Range *range, int32_t by)
{
    range->low -= by;
    range->high += by;
}

#endif
