/* What checking has found out about the syntax tree, gathered from every version of each function.
 */
#ifndef TANGOR_WORKSPACE_FACTS_H
#define TANGOR_WORKSPACE_FACTS_H

#include "workspace/index.h"

void facts_gather(Index *index);

/* No list holds the error type. */
TypeList types_of_value(const Index *index, const Ast *expression);
/* Of the variable that is declared at the span. */
TypeList types_of_variable(const Index *index, Span name);
/* The enums of the case that is made or matched at the span. */
TypeList enums_at(const Index *index, Span name);
FunctionList functions_called_at(const Index *index, Span name);
/* Those that the program uses. */
FunctionList versions_of(const Index *index, const Ast *function);
/* The functions that nothing calls. The analysis must have a program. */
const FunctionList *sketches_of(const Index *index);

void types_add(Arena *arena, TypeList *types, Type *type);

#endif
