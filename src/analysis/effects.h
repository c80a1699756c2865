/* What code reads, writes and risks. The whole program is in view, so a call's effects are known
   down to the fields that it touches. */
#ifndef TANGOR_ANALYSIS_EFFECTS_H
#define TANGOR_ANALYSIS_EFFECTS_H

#include "analysis/paths.h"

/* A pass that asks for each loop's effects assumes the worst of a loop that lies in more others
   than this, or else its work would grow with the square of the depth. */
enum { DEEPEST_STUDIED_LOOP = 16 };

/* Works out the targets of pointer variables, each function's effects, and which pointer
   parameters may have a second name. Needs the call graph. */
void effects_analyse(Program *program);

/* Adds the effects of evaluating a tree. */
void effects_add(Program *program, Effects *effects, const Node *node);
/* Adds those of finding a place, without reading it. */
void effects_add_operands(Program *program, Effects *effects, const Node *place);
/* Adds those of a call itself, once its arguments are evaluated. */
void effects_add_call(Program *program, Effects *effects, const Node *call);
/* What a `drop` does when a value is dropped. */
const Effects *effects_of_drop(const Function *drop);
/* Adds those of dropping a value of this type. */
void effects_add_drops(Program *program, Effects *effects, const Type *type);
void effects_clear(Effects *effects);

bool effects_write(Program *program, const Effects *effects, const Path *path);
bool effects_touch(Program *program, const Effects *effects, const Path *path);
/* Whether it matters which of the two happens first. */
bool effects_conflict(Program *program, const Effects *a, const Effects *b);

#endif
