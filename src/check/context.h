/* The checker's state, and its errors.

   A function is checked once for each set of argument types, bottom-up. Literals keep a
   provisional type until `convert` gives them the one that their context wants, and `finish_body`
   settles them when the function is done. */
#ifndef TANGOR_CHECK_CONTEXT_H
#define TANGOR_CHECK_CONTEXT_H

#include "base/diag.h"
#include "check/names/symbols.h"

typedef struct Checker Checker;
typedef struct Context Context;
typedef struct Instance Instance;

/* What the type parameters in scope stand for. One that is NULL is not known. A length, as in
   `T[N]`, stands as a fixed array of (). */
typedef struct {
    Type *of[MOST_TYPE_PARAMETERS];
} Bindings;

/* Makes the body of a function that has no source. */
typedef Node *BodyBuilder(Context *context);

typedef enum { UNCHECKED, CHECKING, TENTATIVE, CHECKED } InstanceState;

typedef enum { SIGHT_VALUE, SIGHT_VARIABLE, SIGHT_CALLEE, SIGHT_CASE } SightKind;

/* Something that a check has found out about the source, kept for an editor. */
typedef struct {
    SightKind kind;
    Span span;        /* of the name that is declared, called or matched */
    const Ast *ast;   /* the expression that is a value */
    const Node *node; /* that value, or the call */
    Type *type;       /* of the variable, or the case's enum */
} Sighting;

/* An expression that has a value, and stands where none is wanted. */
typedef struct {
    const Ast *ast;
    const Node *node;
} Discard;
typedef LIST(Discard) DiscardList;

/* The checker's notes on a Function. */
struct Instance {
    Definition *definition;
    BodyBuilder *builder;
    const Bindings *bindings;
    InstanceState state;
    bool infers_result;
    bool guess_was_used;
    bool is_reported;
    bool is_probe;           /* see warnings/latent.c */
    Type *guess;             /* of the result, for recursive calls */
    TypeList other_guesses;  /* still to be tried, the last first */
    TypeList offered;        /* all the guesses that were ever listed, from the first on */
    TypeList clues;          /* the types that this check's errors were about */
    Table filled;            /* the types that gaps.c has found, by declaration */
    bool has_gaps;           /* in the type of some parameter */
    bool has_open_variables; /* whose first values leave gaps */
    bool has_filled;         /* in this round */
    bool is_last_round;      /* a gap that is still open is an error */
    uint32_t height;         /* on the stack of functions being checked */
    uint32_t lowest;         /* height of the lowest function whose guess this one relied on */
    Type *open_type;         /* whose cases it chooses among; see dispatch.h */
    uint32_t cases_seen;
    Function *caller;
    Span call;
    LIST(Diagnostic *) errors; /* held back, since a wrong guess withdraws them */
    FunctionList uses;
    DiscardList discards;
    LIST(Sighting) sightings;
    const struct CShape *c_result; /* of a callback's entry */
};

/* The walk over expressions is the top layer. Those below it come back to it only through these,
   when they need a body, a constant, a default or a top-level variable ahead of its turn. */
typedef struct {
    Node *(*check_body)(Context *context);
    /* The value of a constant expression, or NULL. A NULL type leaves it its own. */
    Node *(*constant_value)(Checker *checker, Ast *ast, Type *type);
    Node *(*check_value)(Context *context, Ast *ast);
} Walk;

/* Counts distinct things, against a limit. */
typedef struct {
    Table members;
    uint32_t count;
} Census;

struct Checker {
    Program *program;
    Walk walk;
    Names names;
    AstList function_keys; /* the written key types that hold a function */
    Table generic_types;
    uint32_t generic_count;
    TypeList unsettled;  /* the classes and enums that are not yet known to be finite */
    uint32_t open_types; /* how many are having their members made */
    Table instances;
    Table callables;
    Table case_numbers; /* the first conversion of each type to each open type */
    FunctionList tentative;
    uint32_t height;
    uint32_t lowest;
    uint32_t nesting;
    uint32_t specialisations; /* of the user's functions, beyond the first of each */
    NodeList operands;        /* of the expressions being checked, so far */
    uint64_t copied_bytes;    /* these three are for budgets.c */
    Census failure_types, callbacks;
    bool has_run_away;
    bool guess_changed;
    Table unions;
    Table c_structs, c_shelves;
    uint32_t c_typedefs;                    /* how many are being worked out, one inside another */
    Table learnt_types;                     /* the types that variables have learnt */
    Table filled;                           /* like an instance's, for the modules' top levels */
    bool has_open_variables, is_last_round; /* likewise */
    bool is_inferring;
    bool has_learnt;
    Function *shown; /* prints the top-level variables, for --show-vars */
};

/* A loop whose body is being checked. */
typedef struct OpenLoop {
    struct OpenLoop *outer;
    const Name *name;  /* its label, or NULL */
    Label *next, *end; /* for a `continue` and a `break` from an inner loop; or NULL */
    bool is_left;      /* by a `break` of its own */
} OpenLoop;

/* The state of checking one function. */
struct Context {
    Checker *checker;
    Program *program;
    Types *types;
    Unit *unit;
    Function *function;
    Definition *definition; /* NULL in a function without source */
    const FileRules *rules;
    Variable **slots;
    NodeList returns;
    NodeList yields;
    NodeList undecided; /* collections of functions that wait to be given a type */
    const struct Assumption *assumptions; /* see interfaces.c */
    Table labels;
    uint32_t labels_passed;
    uint32_t depth;
    uint32_t tries;   /* how many `try` blocks are open */
    uint16_t checks;  /* NODE_CHECKED, where run-time checks are wanted */
    OpenLoop *loop;   /* the innermost */
    const Ast *chain; /* the last link of the innermost chain with a `?.` */
    bool narrows;     /* a conversion has failed, and is tried with tested optionals opened */
};

typedef enum { CALLABLE_LAMBDA, CALLABLE_NAMED, CALLABLE_OPERATOR, CALLABLE_CASE } CallableKind;

typedef struct Callable {
    CallableKind kind;
    const Name *name;
    Definition *lambda;
    Symbol *symbol;
    Op op;
    Type *enumeration;
    uint32_t index; /* of the case */
    SymbolList captures;
    const Bindings
        *bindings; /* of the function that a lambda or a nested function is in; or NULL */
} Callable;

typedef struct Call {
    const Name *name;
    Span span;
    Span mark;
    NodeList arguments;
    bool has_receiver;        /* the first argument stood before a dot */
    Type *result;             /* that a function type asks of a lambda, or NULL */
    Node *closure;            /* holds the captured variables; NULL when they are in scope */
    AstList named;            /* an ARGUMENT for each of the last arguments */
    const Bindings *bindings; /* of the callee's class or function, if the caller knows; or NULL */
} Call;

/* A function of the checker's own. NULL means that it does not take such arguments. */
struct Builtin {
    const char *name;
    const char *usage;
    uint32_t least, most;
    Node *(*check)(Context *context, Call *call);
};

Context context_new(Checker *checker, Function *function);
/* A context whose errors and functions count for nothing unless `context_commit` is called. */
Context context_scratch(Checker *checker, Definition *definition);
void context_commit(Context *context);
#define error_at(context, code, ...) \
    error_add(context, CHECKED_CODE(code, __VA_ARGS__), __VA_ARGS__)
Diagnostic *error_add(Context *context, DiagCode code, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* The files of the prelude share one scope, and have no members of their own. */
bool module_is_standard(const Definition *module);
/* NULL for the main module. */
const Name *module_name(const Checker *checker, const Definition *module);
/* Does nothing unless the program is checked for an editor. */
void context_sight(Context *context, Sighting sighting);
Node *error_node(Context *context, Span span);
/* For a value that is sound, but does not suit its use. */
Node *error_around(Context *context, Node *value);
bool context_is_library(const Context *context);
uint16_t program_checks(const Program *program);
/* If an operand is an error or leaves, the node that stands for the whole expression; else NULL. */
Node *incomplete(Context *context, Node *const *operands, uint32_t count, Span span);
/* Likewise, where the first operand is a place that is looked up only after the others. */
Node *incomplete_at_place(Context *context, Node *const *operands, uint32_t count, Span span);
Instance *instance_new(Program *program, Function *function, Definition *definition);

#endif
