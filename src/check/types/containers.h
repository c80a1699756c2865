/* The members of classes and enums. */
#ifndef TANGOR_CHECK_TYPES_CONTAINERS_H
#define TANGOR_CHECK_TYPES_CONTAINERS_H

#include "check/context.h"

/* Gives every declared class, enum and alias its meaning. */
void containers_complete(Checker *checker);
/* A generic class or enum with these arguments, of which any may be unknown; any other as it is. */
Type *container_instance(Checker *checker, Definition *container, const Bindings *arguments,
                         Span span);
Bindings container_arguments(const Type *type);
/* Whether both come from one definition, perhaps with different type arguments. */
bool containers_are_kin(const Type *a, const Type *b);

#endif
