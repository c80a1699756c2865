/* The library functions that Tangor cannot express, and the ones that the rest are built on. */
#ifndef TANGOR_CHECK_OPERATIONS_BUILTINS_H
#define TANGOR_CHECK_OPERATIONS_BUILTINS_H

#include "check/context.h"

Node *convert_explicitly(Context *context, Type *type, Call *call);
void builtins_offer(Arena *arena, Names *names);

#endif
