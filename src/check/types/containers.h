/* The members of classes and enums. */
#ifndef TANGOR_CHECK_TYPES_CONTAINERS_H
#define TANGOR_CHECK_TYPES_CONTAINERS_H

#include "check/context.h"

void container_complete(Checker *checker, Definition *container);
void containers_require_finite(Checker *checker);

#endif
