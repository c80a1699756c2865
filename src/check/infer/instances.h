/* Specialisations of functions: making them, checking them, and inferring their results.

   A recursive call is given a guess at the result, at first "does not return". The outermost
   function of a cycle is checked again, with all that relied on a guess, until no guess changes. */
#ifndef TANGOR_CHECK_INFER_INSTANCES_H
#define TANGOR_CHECK_INFER_INSTANCES_H

#include "check/context.h"

/* `parameters` starts with the captured variables. `result` stands for a written one, unless it is
   NULL. A NULL function means that an error was reported. */
Function *instantiate(Context *context, Definition *definition, const TypeList *parameters,
                      const Bindings *bindings, Type *result, Span call);
/* A version for no call. Untyped parameters have the error type, and type parameters this one. */
Function *instantiate_uncalled(Context *context, Definition *definition, Type *argument);
/* A type parameter that no argument has told, or NULL. Such a version is never checked: the
   context of the call must choose another. */
const Symbol *instance_open_parameter(const Function *function);
/* The function that `builder` makes for these parameters and result. */
Function *instantiate_built(Context *context, const char *name, BodyBuilder *builder,
                            Type *const *parameters, uint32_t count, Type *result, Span call);
/* For a builder: names a parameter, and gives its value. */
Node *built_parameter(Context *context, uint32_t index, const char *name);
/* The type of a call's result, which may be a guess while recursion is being worked out. */
Type *instance_result(Context *context, Function *function);
void instance_check(Checker *checker, Function *function);
/* Checks all that a function uses, reports their errors, and lists them. */
void instance_report(Checker *checker, Function *function, FunctionList *checked);

#endif
