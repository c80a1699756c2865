/* Where in its header an extern is declared. */
#ifndef TANGOR_READ_C_ORIGINS_H
#define TANGOR_READ_C_ORIGINS_H

#include "read/ast.h"

typedef struct {
    const char *path;    /* NULL if it is not found */
    uint32_t line;       /* from 1 */
    const char *name;    /* as C spells it */
    const char *comment; /* or NULL */
} Origin;

/* `field` is NULL, or a member of the declaration. The header is read again. */
Origin c_origin_of(Unit *unit, const Ast *declaration, const Ast *field);

#endif
