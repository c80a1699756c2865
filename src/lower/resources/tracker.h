/* What the files of the resources pass share: the state of following one function.

   A *holder* is a value that is a resource or has one in it. A variable of such a type owns its
   value, or borrows it. A loan that turns out not to work is made an owner, and the function is
   followed again, so every mistake is reported as a move that cannot be made. */
#ifndef TANGOR_LOWER_RESOURCES_TRACKER_H
#define TANGOR_LOWER_RESOURCES_TRACKER_H

#include "base/diag.h"
#include "lower/passes.h"

/* A variable that borrows. If its value is a place, that place is written wherever it is used.
   Otherwise it is left to become a view. */
typedef struct {
    Variable *variable;
    Node *value;
    bool is_refused; /* it must own its value after all */
    Span disturbed;  /* if that is because its source changes here */
    bool is_paused;  /* or may change, while a generator is paused there */
} Loan;

typedef enum { FACT_MOVED, FACT_STALE, FACT_PAUSED } FactKind;

/* Something that holds on at least one way to a point. */
typedef struct {
    FactKind kind;
    Path *path; /* that was moved from; or the loan whose source has changed */
    Span span;
    const Loan *by;       /* the refused loan that made the move, or NULL */
    const Function *into; /* the callee that keeps it, or NULL */
} Fact;

/* States share a list as far as they agree. Only one that reaches its end may add to it. */
typedef struct {
    LIST(Fact) facts;
    uint32_t *end; /* how many facts the list has been given; or NULL */
    bool is_reached;
} State;

typedef struct {
    State broken, continued;
} LoopExits;

typedef struct {
    Program *program;
    Function *function;
    Table loans_by_variable;
    LIST(Loan *) loans;
    Table labels; /* the State at each */
    State state;
    LoopExits *loop;
    State *handler; /* where a failure goes; NULL if it leaves the function */
    const Loan *by; /* these two are for the moves being made */
    const Function *into;
    LIST(Node **) moves;
    Effects effects;
    bool must_restart; /* a loan was refused */
    bool must_repeat;  /* a label learnt something */
    bool keeps_more;   /* a parameter turned out to be kept */
    bool reports;
} Tracker;

/* holders.c */
/* The generators are the `next` of each frame that lacks its fields as yet. */
void holders_mark(Program *program, const FunctionList *generators);
/* Tells whether the whole learnt anything. */
bool holder_inherit(Program *program, Type *whole, const Type *part);

/* frames.c */
bool resumes_frame(const Function *function);
/* Likewise, from the variables that a generator has while it is paused. */
bool frame_inherit(Program *program, Function *next);
void frame_own_arguments(Function *next);
void frame_park_resources(Program *program, Function *next);

/* loans.c */
/* Gives names to the positions in each place that a variable may borrow. */
void loans_prepare(Program *program, Node *node);
/* Decides which variables borrow, among those that have not been refused. */
void loans_choose(Tracker *tracker, Node *node);
/* NULL if the variable never tried to borrow. */
Loan *loan_tried(Tracker *tracker, const Variable *variable);
/* The loan that a path starts at, or NULL. */
Loan *loan_at(Tracker *tracker, const Path *path);
void loan_refuse(Tracker *tracker, Loan *loan);
/* The same storage, named through one loan less; or NULL. */
Path *loan_source(Tracker *tracker, const Path *path);
/* Likewise, through none. */
Path *loan_resolve(Tracker *tracker, Path *path);
/* Whether a value can be had with no new owner. */
bool can_be_lent(Tracker *tracker, const Node *value);
/* A tuple, an optional, a closure and the like only wrap their parts, and so may borrow them. */
bool only_wraps(const Node *value);
/* The resource that a path leads into, or NULL. */
Type *resource_around(const Path *path);
/* Writes each borrowed place in place of its variable. */
Node *loans_substitute(Tracker *tracker, Node *node);

/* facts.c. Each of these is an event at the tracker's point. */
void state_join(Program *program, State *state, const State *other);
void on_declaration(Tracker *tracker, Variable *variable);
void on_read(Tracker *tracker, Path *path, Span span);
/* A change in place. One that `replaces` makes good what was moved from there. */
void on_write(Tracker *tracker, Path *path, Span span, bool replaces);
void on_move(Tracker *tracker, Node **slot);
/* What a call, or the dropping of a value, does: the tracker's `effects`. */
void on_effects(Tracker *tracker, const Function *callee, Span span);
void on_pause(Tracker *tracker, Span span);
/* Control leaves the function, by a return or by a failure. */
void on_leaving(Tracker *tracker, Span span, bool is_failure);

/* uses.c: follows the function once, from its entry. */
void uses_follow(Tracker *tracker);

/* reports.c */
void report_use(Tracker *tracker, const Fact *moved, Span span, const Function *callee);
void report_gap(Tracker *tracker, const Fact *moved, Span exit, bool is_failure);
void report_part_of_resource(Tracker *tracker, Type *resource, Span span);
void report_element(Tracker *tracker, Path *path, Span span);
void report_guard(Tracker *tracker, const Node *element);
void report_stored(Tracker *tracker, const Node *store);
void report_slice(Tracker *tracker, const Node *slice);

/* drops.c */
/* Turns each call of a `drop` into the end of its receiver's life. */
void drops_replace_calls(Program *program, Node *node);
/* Reports what a `drop` may not do. Needs the effects. */
void drops_check(Program *program, const Function *drop);
/* Makes the function that drops the top-level variables. */
void drops_add_finisher(Program *program);

#endif
