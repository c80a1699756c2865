/* The passes that lower.c runs, and what they share. */
#ifndef TANGOR_LOWER_PASSES_H
#define TANGOR_LOWER_PASSES_H

#include "analysis/effects.h"
#include "ir/failure.h"

/* A smaller value that owns nothing is as cheap to copy as to point at. */
enum { LARGEST_COPIED = 64 };
#define LARGEST_VALUE (UINT64_C(1) << 30)

/* closures.c: removes the cases of open types that are never made, and lists what can be reached.
 */
void lower_closures(Program *program);
/* catches.c: stores each failure in a global, and gives each TRY one handler that tests it. */
void lower_catches(Program *program);
/* resumable.c: lets a function go on from where it last suspended. */
void lower_resumable(Program *program);
/* plain_exports.c: decides whether a library has a state. It changes no tree. */
void lower_plain_exports(Program *program);
/* The first of its callees with that role, or NULL. */
Function *callee_with_role(const Function *function, Role role);

/* layout.c: decides which payloads are boxed, and which types own memory or need none. */
void lower_layout(Program *program);
/* fusion.c: picks the plain or the fused form of each chain of calls. */
void lower_fusion(Program *program, Node *node);
void lower_without_fusion(Program *program, Node *node);
/* entries.c: changes a map's value in place, where it is made from the old one. */
void lower_entries(Program *program, Function *function);
/* branches.c: lets a merge jump, where its comparison takes long. */
void choose_branches(Program *program);
/* compound.c: turns `+=` and `++` into plain assignments. */
void lower_compound(Program *program, Node *body);
/* joins.c: turns joins and prints into the calls that they are made of. */
void lower_joins(Program *program, Node *body);
/* order.c: turns expressions into statements, as far as the order of evaluation needs. */
void lower_order(Program *program, Function *function);
/* bounds.c: removes the checks that cannot fail, and marks the arithmetic that cannot wrap. */
void lower_bounds(Program *program, Function *function);
/* Takes from an inclusive FOR the flag that keeps its counter from wrapping. */
void remove_flag(Node *loop);
/* hoist.c: takes the remaining checks out of loops that count, where it can. */
void lower_hoist(Program *program, Node *body);
/* depth.c: places a recursive function's check of its depth. */
void lower_depth(Program *program, Function *function);
void lower_depth_at_start(Program *program, Function *function);
/* ownership.c: decides what is borrowed, moved and copied, and where each value is released. */
void lower_ownership(Program *program);
/* advice.c: tells of the large copies that loops repeat, if the settings ask. */
void advise_on_copies(Program *program);
/* lookups.c: keeps the position of a key in a map, in place of looking it up again. */
void lower_lookups(Program *program);
/* boxes.c: lets a call write its result straight into the box that it is for. */
void lower_boxes(Program *program, Function *function);
/* handles.c: keeps the addresses and lengths of arrays in locals, in loops that store bytes. */
void lower_handles(Program *program, Node *node);
/* inlining.c: puts the library's smallest functions in place of their calls. */
void lower_inlining(Program *program);
/* bytes.c: narrows the variables, indexes and comparisons that need no more than a byte. */
void lower_bytes(Program *program, Function *function);
/* operands.c: computes ahead the operands that cc65 would put on its stack. */
void lower_operands(Program *program, Function *function);
/* statics.c: passes arguments in static variables. */
void lower_statics(Program *program);
/* tidy.c: makes switches, and removes what C would warn about. */
void lower_tidy(Program *program, Function *function);
/* flags.c: puts `&&` and `||` together again. The reads of each variable must have been counted. */
void remove_flags(Program *program, Node *node);
/* tautologies.c: hides the comparisons that a C compiler would call pointless. */
void lower_tautologies(Program *program, Node *node);
/* hints.c: finds the functions that C should inline, keep apart, or not optimise. */
void hints_survey(Function *function);
/* Each function must have been surveyed in its last form. */
void lower_hints(Program *program);
/* unrolling.c: marks the short loops that C should unroll. */
void hint_unrolling(Program *program, Function *function);
/* signatures.c: works out the hidden parameters of each function, and its stack frame. */
bool lower_signatures(Program *program);
/* Marks all that the exports and the callbacks lead to. */
void find_reentered(Program *program);
/* After that, whether no two calls of the function can be under way at once. */
bool runs_alone(const Program *program, const Function *function);
/* failures.c: finds the functions that can fail, and where each failure goes. */
void lower_failures(Program *program);

/* For a value that holds a resource, and that the function at `span` can neither lend nor move. */
void report_copy(Program *program, const Function *function, Type *type, Span span);
bool has_call(const Node *node);
/* Whether any value in it is a resource, or has one in it. */
bool mentions_holder(const Node *node);
/* A SEQUENCE step that keeps a value in a new constant, which `*value` then names. */
void hold_in(Program *program, Node *sequence, Node **value);

#endif
