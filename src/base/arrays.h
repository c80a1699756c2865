/* What the checker and the reader of C must agree on about arrays. */
#ifndef TANGOR_BASE_ARRAYS_H
#define TANGOR_BASE_ARRAYS_H

#include <stdint.h>

/* Larger fixed arrays are beyond what C compilers accept as one object. */
#define LONGEST_FIXED_ARRAY (UINT64_C(1) << 27)

#endif
