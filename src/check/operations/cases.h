/* Values of enums. A case may be written without its enum, and then waits for its context. */
#ifndef TANGOR_CHECK_OPERATIONS_CASES_H
#define TANGOR_CHECK_OPERATIONS_CASES_H

#include "check/context.h"

Node *make_case(Context *context, Type *enumeration, uint32_t index, Call *call);
Node *bare_case(Context *context, const Name *name, const Call *call);
/* NULL means that it is no case of that type. With `commits` false nothing changes. */
Node *convert_bare_case(Context *context, Node *bare, Type *to, bool commits);
/* Among values that must agree, a case that does not fit the others' type arguments is made as if
   its enum were written, and so has a say in them. Tells whether one must wait even so. */
bool qualify_bare_cases(Context *context, Node **values, uint32_t count);
/* The type that it has as a case of this generic enum, going by its arguments. */
Type *bare_case_type(Context *context, const Node *bare, Type *generic);
/* For a value that no context will convert: an error if it holds a bare case. */
Node *require_enums_known(Context *context, Node *value);
void report_bare_case(Context *context, const Node *bare);

#endif
