/* What must hold of a whole program. */
#ifndef TANGOR_CHECK_RULES_RULES_H
#define TANGOR_CHECK_RULES_RULES_H

#include "check/context.h"

/* declarations.c */
void check_declarations(Context *context);
/* Of every map and set type that has been written. */
void require_comparable_keys(Context *context);

/* exports.c */
const char *choose_prefix(Unit *unit, const Module *main);
void check_exports(Context *context, Definition *module);

/* generators.c */
void check_generators(Program *program);

/* implied_exports.c */
void imply_exports(Checker *checker, const Definition *module, const FunctionList *checked);

/* notations.c */
void check_notations(Program *program);

/* resources.c */
/* Checks the `drop` of each resource that these functions make, and adds it to them. */
void check_resources(Context *context, FunctionList *checked);

/* receivers.c */
/* Decides which methods change `self`, and so take it by pointer. */
void settle_receivers(Program *program, const FunctionList *functions);

/* volatiles.c */
void check_volatiles(Program *program);

#endif
