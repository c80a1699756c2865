/* Interfaces. A class, an enum or another interface converts to one if it has the methods. Each
   method of an interface is a function that chooses among those of its cases; see dispatch.h. */
#ifndef TANGOR_CHECK_OPERATIONS_INTERFACES_H
#define TANGOR_CHECK_OPERATIONS_INTERFACES_H

#include "check/context.h"

bool implements(Context *context, Type *type, Type *interface);
/* Likewise, where no conversion is written: it also infers the results that methods leave unsaid.
 */
bool implements_with_results(Context *context, Type *type, Type *interface);
/* A generic type with the arguments that it lacks, as far as the namesakes of its methods in
   another type tell them. One of the two is an interface. */
Type *complete_by_methods(Context *context, Type *open, Type *known);
/* Says which method the type lacks, or how it differs. */
void report_not_implemented(Context *context, Type *type, Type *interface, Span span);
/* Like `implements`, but also through arrays and optionals, as from `Circle[]` to `Shape[]`. */
bool converts_to_interface(Context *context, Type *from, Type *to);
Node *convert_to_interface(Context *context, Node *value, Type *to);
/* Whether values that share no type might all be converted by a context that names an interface. */
bool may_share_interface(Context *context, Node *const *values, uint32_t count);
bool is_interface_method(const Definition *function);
/* The body of such a method. */
Node *build_interface_method(Context *context);

#endif
