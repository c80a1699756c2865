/* The values that names have. */
#ifndef TANGOR_CHECK_OPERATIONS_VALUES_H
#define TANGOR_CHECK_OPERATIONS_VALUES_H

#include "check/context.h"

Node *folded_constant(Checker *checker, Symbol *symbol);
Variable *declare_variable(Context *context, Symbol *symbol, Type *type);
Node *symbol_value(Context *context, Symbol *symbol, Span span);

#endif
