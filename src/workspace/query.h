/* What stands at a position in a checked file, even one with errors. */
#ifndef TANGOR_WORKSPACE_QUERY_H
#define TANGOR_WORKSPACE_QUERY_H

#include "workspace/translate.h"

typedef struct {
    const Ast *syntax; /* the innermost node there, or NULL */
    /* Each type that it has in some specialisation of the function around it. The name of a called
       function has that function's type. None means that it is no value, or was never checked. */
    TypeList types;
    Span definition; /* of the variable, function, field, case or type that it names; or empty */
} Finding;

Finding query_at(const Analysis *analysis, Position position);

#endif
