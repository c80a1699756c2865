/* Generated values of any type, for `tangor laws`. */
#ifndef TANGOR_CHECK_OPERATIONS_SAMPLES_H
#define TANGOR_CHECK_OPERATIONS_SAMPLES_H

#include "check/context.h"

/* `_sample(random, like)`: a generated value of the type that `like` has. */
Node *check_sample(Context *context, Call *call);

#endif
