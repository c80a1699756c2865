/* Functions as values. A lambda, section or function name has a type to itself, which records
   what it captured, so a call of it is as direct as any. Only a written function type needs a
   choice at run time. */
#ifndef TANGOR_CHECK_OPERATIONS_CALLABLES_H
#define TANGOR_CHECK_OPERATIONS_CALLABLES_H

#include "check/context.h"

Node *callable_value(Context *context, Callable callable, Span span);
/* A shared variable goes to the function that captures it by pointer. */
Node *lend_capture(Context *context, const Symbol *symbol, Node *value);
Node *captured_value(Context *context, const Call *call, Symbol *symbol);
/* The name in C of the plain export that a value of this type is, or NULL. */
const char *callable_c_name(const Type *type);
/* The function type of a callable whose parameters all have written types, or NULL. */
Type *callable_signature(Context *context, Type *type, Span span);
/* The written type of a function value's parameter, or NULL. */
Type *callable_parameter(Context *context, const Type *type, uint32_t position);
bool callable_may_suit(const Type *callable, const Type *function);
/* Whether its parameters are written, and are just those of the function type. */
bool callable_takes_just(Context *context, const Type *callable, const Type *function);
Node *convert_callable(Context *context, Node *value, Type *function);
/* Turns a callable into a function value where its signature is known. */
Node *widen_callable(Context *context, Node *value);
Function *dispatcher_of(Context *context, Type *function);

#endif
