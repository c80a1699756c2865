/* The limits on what a whole program may have, where a short text could ask for work without
   bound. Each is reported once, whatever becomes of the guess that is being tried. */
#ifndef TANGOR_CHECK_INFER_BUDGETS_H
#define TANGOR_CHECK_INFER_BUDGETS_H

#include "check/context.h"

/* Tells whether so many bytes of source may be checked once more, for another type. */
bool budget_copy(Checker *checker, uint32_t bytes, Span span);
void budget_failure(Checker *checker, const Type *type, Span span);
void budget_callback(Checker *checker, Span span);

#endif
