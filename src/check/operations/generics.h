/* Infers type arguments: from the values that are given, and then from the type that is wanted. */
#ifndef TANGOR_CHECK_OPERATIONS_GENERICS_H
#define TANGOR_CHECK_OPERATIONS_GENERICS_H

#include "check/context.h"

/* A value for a parameter or a field, whose written type may be NULL. */
typedef struct {
    const Ast *written;
    Node *value;
} Given;

/* Adds to the bindings. False means that some value has the wrong shape. */
bool infer_arguments(Context *context, Bindings *bindings, const Given *given, uint32_t count);
/* The class or enum of a new value. `type` has the arguments that were written, if any were. */
Type *infer_container(Context *context, Type *type, const Given *given, uint32_t count, Span span);

/* Whether the node is a call that waits for its context to tell a type argument. */
bool is_open_call(const Node *node);
/* These convert such a call, and a value that lacks some type arguments. NULL means that they
   cannot. With `commits` false they change nothing. */
Node *close_call(Context *context, Node *call, Type *to, bool commits);
Node *complete_arguments(Context *context, Node *value, Type *to, bool commits);

#endif
