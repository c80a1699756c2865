/* Written types. */
#ifndef TANGOR_CHECK_TYPES_ANNOTATIONS_H
#define TANGOR_CHECK_TYPES_ANNOTATIONS_H

#include "check/context.h"

/* The type parameter that a written type or length is just the name of, or NULL. */
const Symbol *type_parameter_named(const Ast *ast);
Type *alias_type(Checker *checker, Symbol *alias, const Bindings *arguments);
/* Without bindings, every type parameter stands for the unknown type. */
Type *fixed_type(Checker *checker, Ast *length, Type *element);
Type *annotation_type(Checker *checker, const Ast *ast, const Bindings *bindings);
/* The type of a parameter, or NULL where it has no written one. */
Type *parameter_type(Checker *checker, const Definition *function, uint32_t index,
                     const Bindings *bindings);
/* Gives the error type for a pointer, which nothing may hold. */
Type *storable_type(Context *context, Type *type, Span span);
/* Likewise for a part of another value, which a pointer cannot be. */
Type *held_type(Checker *checker, const Ast *ast, const Bindings *bindings);
/* The type, or the error type if it is beyond the limits on any type. */
Type *bounded_type(Checker *checker, Type *type, Span span);

#endif
