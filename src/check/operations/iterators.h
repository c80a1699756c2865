/* Iterators: generators, and values with a method `next(self) -> T?`. The frame of each generator
   has a type to itself, so resuming it is a direct call. Only `Generator<T>` needs a choice at run
   time. */
#ifndef TANGOR_CHECK_OPERATIONS_ITERATORS_H
#define TANGOR_CHECK_OPERATIONS_ITERATORS_H

#include "check/context.h"

/* The type of the frame of the generator that is being checked. */
Type *frame_type(Context *context, Type *element);
/* `generator.next()`, where the generator is the call's first argument. */
Node *call_next(Context *context, Call *call);

/* What a `for` gets from a value of this type, or NULL. For an iterator, `*next` is the function
   that gives each item. */
Type *item_type(Context *context, Type *type, Span span, Function **next);
/* What a function of the library is for this call, if its first argument is an iterator; or NULL.
 */
Symbol *iterator_function(Context *context, const Symbol *symbol, Call *call);

/* Built-in functions. */
Node *check_yield(Context *context, Call *call);
Node *check_array_for(Context *context, Call *call);
Node *check_zero_sum(Context *context, Call *call);

#endif
