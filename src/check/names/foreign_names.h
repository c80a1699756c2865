/* Advice on the names that people bring from other languages. */
#ifndef TANGOR_CHECK_NAMES_FOREIGN_NAMES_H
#define TANGOR_CHECK_NAMES_FOREIGN_NAMES_H

#include "check/names/symbols.h"

typedef enum { USED_AS_VALUE, USED_AS_TYPE, USED_AS_FUNCTION /* or as a member */ } NameUse;

/* A name that another language has. */
typedef struct ForeignName ForeignName;

/* NULL for any other name. */
const ForeignName *foreign_name_find(const char *name, NameUse use);
void foreign_name_advise(Unit *unit, Diagnostic *error, Span name, const ForeignName *foreign);
/* Advice for a function of the library that does not take such a first argument, or NULL. */
const char *misuse_hint(const char *name, const Type *type);
/* For a function of the library that works in place, the one that gives a new array; or NULL. */
const char *copying_twin(const char *name);

#endif
