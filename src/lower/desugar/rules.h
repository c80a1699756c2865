/* The rewriting rules that desugar.c applies. Each takes a node of the typed tree, and gives what
   stands in its place, or the node itself. A rule calls only functions that the checker chose. */
#ifndef TANGOR_LOWER_DESUGAR_RULES_H
#define TANGOR_LOWER_DESUGAR_RULES_H

#include "ir/build.h"

typedef Node *Rewrite(Program *program, Node *node);

Rewrite desugar_incomplete;                                                   /* incomplete.c */
Rewrite desugar_apply, desugar_isolated;                                      /* sections.c */
Rewrite desugar_ordered;                                                      /* arguments.c */
Rewrite desugar_self, desugar_receiver, desugar_address, desugar_dereference; /* pointers.c */
Rewrite desugar_interpolation, desugar_output, desugar_assert;                /* interpolation.c */
Rewrite desugar_array, desugar_concatenation;                                 /* collections.c */
Rewrite desugar_get, desugar_or_else, desugar_coalesce, desugar_if;           /* optionals.c */
Rewrite desugar_if_present;                                                   /* links.c */
Rewrite desugar_destructure, desugar_match;                                   /* patterns.c */
Rewrite desugar_assign, desugar_subscripts, desugar_assign_parts;             /* assignments.c */
Rewrite desugar_unrolled;                                                     /* unrolled.c */
Rewrite desugar_while, desugar_for_each;                                      /* loops.c */

/* chains.c: offers a fused form of each chain in a tree. It reads the typed trees of the library's
   functions, so it runs before any is desugared. */
void desugar_chains(Program *program, Node *node);

/* volatiles.c: each takes a whole tree. Loads go first, before a rule can repeat a variable, and
   stores last, once each stands alone. */
Rewrite desugar_volatile_loads, desugar_volatile_stores;

/* rom.c: takes the constants whose values are known out of the code. */
void rom_find_declarations(Program *program, const Function *function, NodeList *declarations);
void desugar_rom(Program *program, const NodeList *declarations);
/* flash.c: gives a function a version for each table that it is passed. */
void bind_constants(Program *program);

/* parts.c: reads in place what functions with the role `part` give. It too needs their typed trees.
 */
Rewrite desugar_parts;

/* generators.c: splits each generator, once all else is desugared. */
void desugar_generators(Program *program);
/* yields.c: gives a generator's body as a block in which no expression yields. */
Node *yields_as_statements(Program *program, Node *body);

/* unfold.c: puts the statements of generators in place of the loops over them. */
void unfold_generators(Program *program);

/* A copy of a tree that declares variables of its own. */
Node *copy_with_new_variables(Program *program, const Node *node);
/* Gives a whole tree one span. */
Node *respan(Node *node, Span span);
Node *break_unless(Program *program, Node *condition, Span span);
/* Evaluates the indexes and keys of a place now, for a use that comes later. */
void hold_operands(Program *program, Node *sequence, Node *place);
/* Whether nobody could tell if the value is worked out, or when. */
bool value_is_pure(const Node *node);
/* Whether a node is a variable that never changes. A method's `self` may, behind its pointer. */
bool names_constant(const Node *node);
/* Gives the test of whether a value fits a pattern, or NULL if all do. The declarations of the
   pattern's variables go in `bindings`. Only a pattern that all fit takes a value with effects. */
Node *pattern_apply(Program *program, const Node *pattern, Node *value, Node *bindings);
/* An operand of a pattern, with the value in place of its SUBJECT. */
Node *pattern_fill(Program *program, Node *operand, Node *value);
/* Gives the test for whether an optional has a value, and that value's place in `content`. The
   steps that come first go in `sequence`. */
Node *optional_open(Program *program, Node *sequence, Node *optional, Node **content);
/* Likewise for an IF_PRESENT that only selects fields, and so need make no optional. */
Node *fields_open(Program *program, Node *before, Node *chain, Node **content);
bool selects_only_fields(Node *chain);
/* Gives the test of a condition. What comes before the test goes in `before`, and what an UNWRAP
   binds in `bindings`. */
Node *condition_open(Program *program, Node *condition, Node *before, Node *bindings);

#endif
