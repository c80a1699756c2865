/* What the files of the ownership pass share: a function's statements as a graph.

   Every value has one owner. A variable that only names a part of something else is a view, and
   owns nothing. A value that is stored is moved if its place is never read again, and copied
   otherwise. */
#ifndef TANGOR_LOWER_OWNERSHIP_FLOW_H
#define TANGOR_LOWER_OWNERSHIP_FLOW_H

#include "lower/passes.h"

#define NO_STEP UINT32_MAX
enum { FAILING_EDGE = 2, EDGE_COUNT };

typedef struct {
    Node *node;
    Node *place;               /* that it stores into, or NULL */
    Path *path;                /* of that place */
    Effects effects;           /* all but the store */
    uint32_t next[EDGE_COUNT]; /* the last is the failing edge, to a handler in this function */
    uint32_t loop;             /* the head of the innermost loop around it */
    uint32_t end;              /* of a loop's head: the loop's last step */
    uint32_t visit;
} Step;

#define STORED_VALUE(flow, step) OPERAND((flow)->steps.items[step].node, 1)

/* What a view takes its bytes from, or with `by_address` points at. */
typedef struct {
    Path *path;
    Node *place; /* that is or holds that path; NULL where a callee finds it by itself */
    uint32_t step;
    bool by_address;
} ViewSource;

/* How a borrowed value may have been made, besides by naming a place. */
enum {
    MADE_BY_SLICE = 1 << 0,
    MADE_BY_ADDRESS = 1 << 1, /* it points at a place's own bytes */
    MADE_OF_TABLE = 1 << 2    /* it is an array in static data */
};

typedef struct Local {
    uint32_t declared;
    uint32_t last_use; /* no later step can read it */
    LIST(uint32_t) stores;
    bool is_changed; /* in part, or through a pointer */
    bool is_owned;

    bool is_view;
    bool is_cut;         /* as a view, it owns a block of other views; see cuts.c */
    bool is_constructed; /* no value of it is a place */
    bool is_kept;        /* something stores the whole of it */
    bool is_offered;     /* to a parameter that would take it */
    Node *origin;        /* the one place that it stands for, if there is only one */
    LIST(ViewSource) sources;
    unsigned made;
    uint32_t visit;

    /* For releases.c. */
    bool is_tracked;
    bool is_live;
    bool stays_live; /* some paths move it and others do not, so it is always dropped */
    unsigned votes;  /* how many sides of an `if` changed `is_live` */
    uint32_t branch; /* how many branches were open at its declaration */
    uint32_t born;   /* how many statements that can fail came before its first value */
} Local;

typedef struct {
    Program *program;
    Function *function;
    LIST(Step) steps;
    LIST(uint32_t) writers; /* the steps that write anything but a scalar variable */
    VariableList variables;
    LIST(uint32_t) pending;
    uint32_t visit;
    bool lends; /* the function's result is a view */
} Flow;

/* All the storage that a value may be borrowed from. */
typedef struct {
    PathList paths;
    unsigned made;
} Backing;

/* Which parameters a function would rather own than borrow, and whether it can lend its result. */
typedef struct Variants {
    uint32_t wanted;
    uint32_t always;   /* stored on every path, so that a caller may as well copy for it */
    uint32_t required; /* resources that it keeps, which no variant borrows */
    bool can_lend;
    Backing lent;     /* in terms of its parameters and the globals */
    uint32_t lenders; /* the parameters among that */
    FunctionList made;
    LIST(uint32_t) masks;
} Variants;

enum { MOST_OWNED_PARAMETERS = 32 };

/* flow.c. `owned` has a bit for each parameter that the function owns. The flow is zeroed, or else
   it was built before, and its memory is used again. */
void flow_build(Flow *flow, Program *program, Function *function, uint32_t owned);
/* The notes on the variable that a path starts at; NULL for a global or a pointer's target. */
Local *flow_local(const Path *path);
/* Whether the value at a place may be read after a step, directly or through a view. */
bool flow_is_read_after(Flow *flow, uint32_t step, const Node *place);
/* Likewise, if the step raises a failure, and so stores nothing. */
bool flow_is_read_after_failure(Flow *flow, uint32_t step, const Node *place);
/* Whether a view itself is read after a step. */
bool flow_is_view_read_after(Flow *flow, uint32_t step, Variable *view);
/* Whether the function can return without passing a step whose `visit` is the flow's. */
bool flow_can_avoid_marked(Flow *flow);

/* places.c */
/* Whether two places are one when a step starts, however they were found. */
bool places_coincide(Flow *flow, uint32_t step, const Node *a, const Node *b);
/* Whether what a step stores certainly replaces a place. */
bool step_replaces(Flow *flow, const Step *step, const Node *place);
/* Whether a step's call ends the value in a map that holds a place, without reading it. */
bool step_evicts(Flow *flow, const Step *step, const Node *place);

/* sources.c */
/* Notes what a value that a step stores is borrowed from. False means that it must be owned. */
bool sources_add(Flow *flow, Local *view, uint32_t step);
/* Notes the text that an array is cut from. False means that it is no place. */
bool sources_add_cut(Flow *flow, Local *view);
/* Adds the storage behind a view's sources. */
void sources_resolve(Flow *flow, const Local *view, Backing *backing);
/* Adds the storage behind a path, which may start at a view. */
void path_resolve(Flow *flow, Path *path, Backing *backing);
/* Whether a view is a pointer, as opposed to a copy of the bytes. */
bool view_is_reference(const Flow *flow, const Variable *view);
/* Whether a path, which may start at a view, may share storage with one that does not. */
bool view_overlaps(Flow *flow, Path *path, const Path *storage);
/* The same storage, named without any view; NULL where that cannot be written. */
Node *view_unfold(Flow *flow, Node *place);
/* The place that a value is the rest of, as `s[1..]` is of `s`; or NULL. The value may be a view.
 */
Node *rest_source(Flow *flow, const Node *value);
/* Whether a step assigns a string or an array a slice of itself. */
bool step_trims(Flow *flow, uint32_t step);

/* views.c */
void views_choose(Flow *flow);
/* Records which variables are views, and of which kind. */
void views_commit(Flow *flow);

/* cuts.c */
/* The text that a statement cuts into a new variable; or NULL. */
const Node *cut_text(const Node *store);
/* Lets a temporary that is cut last as long as the array that is cut from it. */
void cuts_keep_texts(Program *program, Function *function);
/* Makes the arrays that were chosen as views be filled with views. */
void cuts_commit(Flow *flow);

/* lending.c: finds the functions that can lend their results. */
void lending_survey(Program *program);

/* moves.c */
typedef void Consumer(Flow *flow, uint32_t step, Node **slot, Node *call, uint32_t position,
                      void *data);
/* Visits each operand of a step that is stored, or passed to a parameter that would take it. */
void moves_visit(Flow *flow, uint32_t index, Consumer *consumer, void *data);
/* The place to move from, or NULL if the value is still needed. */
Node *moves_source(Flow *flow, uint32_t index, Node *place, const Node *call);
/* Finds the parameters that the function would move from, if it owned them. */
void moves_survey(Flow *flow, Variants *variants);
/* Points each call at the variant for the arguments that it hands over. */
void calls_choose_variants(Program *program, Node *node, FunctionList *pending);
/* Wraps each moved operand in a TAKE, and points each call at its variant. */
void moves_mark(Flow *flow, FunctionList *pending);

/* ownership.c: the version of a function that owns these parameters, or as many as it can. If it
   can lend its result and owns none of the lenders, it does so. */
Function *variant_of(Program *program, Function *function, uint32_t owned, FunctionList *pending);

/* stores.c: breaks each store into copies, moves and allocations. */
void stores_expand(Program *program, const Function *function, Node *block);

/* Whether an array or a record is made of constants that C can hold as static data. */
bool has_static_parts(const Node *value);

/* releases.c: drops each owned variable on every way out of its scope. */
void releases_insert(Program *program, Function *function);

#endif
