/* How a value crosses between a library and its host. */
#ifndef TANGOR_IR_BOUNDARY_H
#define TANGOR_IR_BOUNDARY_H

#include "ir/types.h"

typedef enum {
    CROSSES_FLAT,      /* the host has the same C type */
    CROSSES_CONVERTED, /* the host has a C type of its own, and the value is copied */
    CROSSES_AS_HANDLE  /* the host has a pointer to something that it cannot see into */
} Crossing;

Crossing crossing_of(Types *types, Type *type);
/* What the handle for a parameter or a result of this type holds; NULL if it takes none. */
Type *handled_type(Types *types, Type *type);
/* Whether it crosses without a copy: flat, a string, or an array of or a pointer to flat values. */
bool crosses_in_place(Types *types, Type *type);

#endif
