/* What is known about integers at one point of a function. */
#ifndef TANGOR_LOWER_OPTIMISE_FACTS_H
#define TANGOR_LOWER_OPTIMISE_FACTS_H

#include "lower/passes.h"

typedef struct {
    int64_t low, high;
} Range;

/* `left + gap <= right`, in true arithmetic. Without `right`, `left` is a condition that holds. */
typedef struct {
    const Node *left, *right;
    int64_t gap;
    bool is_stale;
    bool defines; /* `left` is a temporary, and equals `right` */
} Fact;

typedef struct {
    Program *program;
    LIST(Fact) facts;
    uint32_t first;  /* older ones are given up, to bound the work */
    uint32_t kept;   /* how many belong to the blocks further out */
    uint32_t loops;  /* around this point */
    bool has_labels; /* a jump may then go round whatever would be learnt */
    Effects change;
} Facts;

/* None of the expressions given to these may hold a call. */
void facts_learn(Facts *facts, const Node *condition, bool holds);
void facts_learn_order(Facts *facts, const Node *left, int64_t gap, const Node *right);
void facts_learn_equal(Facts *facts, const Node *place, const Node *value);

/* Forgets whatever an action may make untrue. */
void facts_forget_changed(Facts *facts, const Node *action);
void facts_forget_variable(Facts *facts, const Variable *variable);
void facts_forget_all(Facts *facts);

/* Gives a mark, for `facts_leave` to forget all that was learnt since. */
uint32_t facts_enter(Facts *facts);
void facts_leave(Facts *facts, uint32_t mark);

/* Whether a type is an integer whose values all fit a Range. */
bool has_range(const Type *type);
/* Moves the constants that either side of `left + gap <= right` adds into the gap. */
void strip_offsets(const Node **left, int64_t *gap, const Node **right);

Range facts_range(const Facts *facts, const Node *value);
/* Whether a signed operator's true result always fits its type. */
bool facts_show_exact(const Facts *facts, const Node *operation);
bool facts_show_order(const Facts *facts, const Node *left, int64_t gap, const Node *right);
bool facts_show(const Facts *facts, const Node *condition);

#endif
