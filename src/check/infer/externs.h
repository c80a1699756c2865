/* Functions that are written in C. */
#ifndef TANGOR_CHECK_INFER_EXTERNS_H
#define TANGOR_CHECK_INFER_EXTERNS_H

#include "check/context.h"

void check_extern(Context *context, Function *function);

#endif
