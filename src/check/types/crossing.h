/* The types and names that can cross between Tangor and C. */
#ifndef TANGOR_CHECK_TYPES_CROSSING_H
#define TANGOR_CHECK_TYPES_CROSSING_H

#include "check/context.h"

bool is_c_scalar(Types *types, Type *type);
void hint_at_crossing(Context *context, Diagnostic *error, const Type *type, const char *allowed);
void require_crossing(Context *context, Type *type, Span span, bool is_result);
bool require_signature(Context *context, const Definition *function);
void require_c_name(Context *context, const Name *name, Span span, bool is_prefixed);

#endif
