/* Walking a type's members when translating: `fields`, `cases`, and what the library needs beside.
 */
#ifndef TANGOR_CHECK_OPERATIONS_MEMBERS_H
#define TANGOR_CHECK_OPERATIONS_MEMBERS_H

#include "check/context.h"

Node *check_fields(Context *context, Call *call);
Node *check_cases(Context *context, Call *call);
Node *check_case_name(Context *context, Call *call);
Node *check_is_enum(Context *context, Call *call);
Node *check_is_tuple(Context *context, Call *call);
Node *check_is_spelt(Context *context, Call *call);
Node *check_require_scalars(Context *context, Call *call);
Node *check_defaults(Context *context, Call *call);
Node *check_payload(Context *context, Call *call);
Node *check_blank(Context *context, Call *call);
/* The value that a field has if `new` gives it none, or NULL if it has no default. */
Node *field_default(Context *context, const Type *record, const Field *field, Span span);

#endif
