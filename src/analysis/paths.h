/* Paths: which storage a place may be, such as `world.items[].name`. All elements of an array
   share one path. Equal paths are the same pointer. */
#ifndef TANGOR_ANALYSIS_PATHS_H
#define TANGOR_ANALYSIS_PATHS_H

#include "ir/build.h"

/* Other steps are the numbers of fields and cases. */
#define STEP_ELEMENT UINT32_MAX
#define STEP_SHAPE (UINT32_MAX - 1) /* a length, or which case a value is */

struct Path {
    Variable *root; /* NULL in the paths that stand for many globals at once */
    bool is_target; /* starts at what the root points at, not at the root */
    bool has_element;
    uint32_t depth;
    uint32_t step;
    Type *type;
    Path *parent;
    Path *container; /* the innermost array or optional that holds this, or NULL */
    Path *first_child, *next_sibling;
    Table more_children; /* by their steps, once that list is long */
    uint32_t stamps[ACCESS_KINDS];
};

Path *path_of_variable(Program *program, Variable *variable);
Path *path_of_target(Program *program, Variable *pointer);
/* NULL means that the expression is not a place, or a part of one. */
Path *path_of(Program *program, const Node *place);
Path *path_step(Program *program, Path *path, uint32_t step);
/* The path that starts at `base` and takes the steps of `path`. */
Path *path_rebase(Program *program, const Path *path, Path *base);
/* Stands for any global that is a number or a bool. Its parent stands for any global at all. */
Path *path_any_scalar_global(Program *program);

/* Adds the path, or all that it stands for if it is indirect, unless they are there. */
void path_add_direct(Program *program, Path *path, PathList *targets);
/* Adds every path that a pointer expression may point at. */
void path_add_targets(Program *program, const Node *pointer, PathList *targets);
/* Whether the path goes through a pointer variable, and so stands for that variable's targets. */
bool path_is_indirect(const Path *path);
/* Nothing can change such a place, so it overlaps none. */
bool path_is_in_rom(const Path *path);
/* Whether the storage outlives a call of the function. */
bool path_is_outside(const Path *path);

/* As a user would write it. */
const char *path_text(Program *program, const Path *path);

/* Whether `inner` is `outer` or a part of it, for certain. */
bool path_starts_with(const Path *inner, const Path *outer);
/* Whether `inner` may be `outer` or a part of it. */
bool path_may_be_within(Program *program, const Path *inner, const Path *outer);
bool paths_overlap(Program *program, const Path *a, const Path *b);

#endif
