/* Calls of values and of the library. */
#ifndef TANGOR_CHECK_OPERATIONS_CALLS_H
#define TANGOR_CHECK_OPERATIONS_CALLS_H

#include "check/context.h"

Node *call_value(Context *context, Node *callee, Call *call);
Node *call_library(Context *context, const char *name, Node *const *arguments, uint32_t count,
                   Span span);
/* The library's function for arguments of these types. NULL means that an error was reported. */
Function *library_function(Context *context, const char *name, Type *const *types, uint32_t count,
                           Span span);
/* Gives the node, which uses the function; or an error if there is none. */
Node *with_function(Context *context, Node *node, Function *function);
bool require_argument_count(Context *context, const Call *call, uint32_t wanted);
Call call_new(Context *context, const Name *name, Node *const *arguments, uint32_t count,
              Span span);
void arguments_prepend(Context *context, NodeList *list, Node *first);
const char *describe_field(const Context *context, const Name *name);

#endif
