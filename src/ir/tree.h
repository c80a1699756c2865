/* The tree that the checker builds for each specialisation of a function, and that lowering
   narrows, pass by pass, to a form that maps onto C. verify.h says what holds at each stage. */
#ifndef TANGOR_IR_TREE_H
#define TANGOR_IR_TREE_H

#include "base/buffer.h"
#include "ir/types.h"

/* Each kind, with its operands in order and the members that it uses. */
#define NODE_KINDS(X)                                                                              \
    /* Constants. */                                                                               \
    X(NUMBER) /* number; also a bool */                                                            \
    X(TEXT)   /* bytes, length */                                                                  \
    X(ZERO)   /* the zero value of any type */                                                     \
    /* Places. */                                                                                  \
    X(VARIABLE)    /* variable */                                                                  \
    X(FIELD)       /* record; index */                                                             \
    X(INDEX)       /* array or string, position; NODE_CHECKED */                                   \
    X(ENTRY)       /* map, key; function finds the entry's position */                             \
    X(PAYLOAD)     /* enum or optional; index of the case, NODE_CHECKED, bytes? (its message) */   \
    X(DEREFERENCE) /* pointer */                                                                   \
    X(LENGTH)      /* array or string; NODE_CAPACITY */                                            \
    /* Values. */                                                                                  \
    X(ADDRESS)  /* place */                                                                        \
    X(IS)       /* enum or optional; index of the case */                                          \
    X(OPERATOR) /* one or two numbers or bools; op, NODE_CHECKED */                                \
    X(CONVERT)  /* number; NODE_SATURATES, NODE_OPAQUE */                                          \
    X(MAKE)     /* the parts of a record or a fixed array; order */                                \
    X(WRAP)     /* payload; index of the case, or for a function type the adapter in function */   \
    X(ARRAY)    /* elements. Before desugaring also a map's or a set's, with function to put */    \
    X(SLICE)    /* array or string, start, end?; NODE_CHECKED, NODE_INCLUSIVE */                   \
    X(JOIN)     /* a first value for variable, then calls that each add their last argument */     \
    X(PRINT)    /* calls that each write their last argument, once all of those are evaluated */   \
    X(CALL)     /* arguments; function */                                                          \
    X(EITHER)   /* a chain of calls, and one loop that does the same if their effects allow */     \
    /* Control. */                                                                                 \
    X(BLOCK)    /* statements; a scope, with the value of the last; index is its depth */          \
    X(SEQUENCE) /* likewise, but its variables belong to the scope around it */                    \
    X(IF)       /* condition, then, else */                                                        \
    X(LOOP)     /* body; ends only by a jump. The IR may add a condition */                        \
    X(FOR)      /* first, limit, body, in the IR perhaps a flag; variable, NODE_INCLUSIVE */       \
    X(BREAK)    /* nothing */                                                                      \
    X(CONTINUE) /* nothing */                                                                      \
    X(RETURN)   /* value; in the IR only a scalar one, or none */                                  \
    X(LABEL)    /* label */                                                                        \
    X(GOTO)     /* label */                                                                        \
    X(SUSPEND)  /* frame, then a RETURN; the next call goes on from here */                        \
    X(TRY)      /* body, then CATCHes. From catches.c on: body, handler; index is a TryEnd */      \
    X(CATCH)  /* body, then a WRAP for each type that converts; variable; index is a CatchKind */  \
    X(RAISE)  /* the value to fail with; function gives its text, unless it is a string */         \
    X(UNWIND) /* takes the failure in flight to the nearest handler, or out of the function */     \
    X(LOCATE) /* place: sets that string to the location of this statement */                      \
    X(LET)    /* value; variable */                                                                \
    X(ASSIGN) /* place, value; before desugaring, function puts an ENTRY */                        \
    X(UPDATE) /* place, value; variable stands in the value for the old one; NODE_POSTFIX */       \
    /* In the typed tree only: what the source says in fewer words. */                             \
    X(INCOMPLETE)    /* operands, of which one is an error or leaves; NODE_AT_PLACE */             \
    X(APPLY)         /* lambda or section, the call that it makes; variable? holds the first */    \
    X(ORDERED)       /* call; order: its operands as they run, from index on the defaults */       \
    X(BARE_CASE)     /* arguments; call. The context turns it into a WRAP */                       \
    X(RECEIVER)      /* what a method is called on; variable is the method's `self` */             \
    X(ISOLATED)      /* call, then the places that are put back after it */                        \
    X(INTERPOLATION) /* SHOWs and INTERPOLATIONs; also `+` of strings */                           \
    X(OUTPUT)        /* likewise, but they are printed */                                          \
    X(SHOW)          /* value; function adds its text */                                           \
    X(CONCATENATION) /* two collections; function adds the second */                               \
    X(GET)           /* map, key; function finds the entry's position */                           \
    X(OR_ELSE)       /* optional, fallback */                                                      \
    X(COALESCE)      /* optional, the result in terms of variable (its value), fallback */         \
    X(IF_PRESENT)    /* a chain, in which each `?.` is a PAYLOAD with NODE_LINK */                 \
    X(ASSERT)        /* condition, message */                                                      \
    X(UNWRAP)        /* pattern, optional; the condition of an IF or a WHILE */                    \
    X(WHILE)         /* condition, body */                                                         \
    X(FOR_EACH)      /* pattern, collection, body; function is the `next` of an iterator */        \
    X(MEMBERS)  /* what `fields` or `cases` is of; index is a MemberKind. Only a `for` takes it */ \
    X(UNROLLED) /* MEMBERS, then a TURN for each; variable? holds what they are of */              \
    X(TURN)     /* whether it runs, the DESTRUCTURE of its name and value, body */                 \
    X(GENERATOR)    /* body, which runs when the frame that this gives is resumed */               \
    X(YIELD)        /* item */                                                                     \
    X(MATCH)        /* subject, then CLAUSEs */                                                    \
    X(CLAUSE)       /* patterns, perhaps a GUARD, then the body */                                 \
    X(GUARD)        /* condition */                                                                \
    X(DESTRUCTURE)  /* pattern, value */                                                           \
    X(ASSIGN_PARTS) /* pattern with ASSIGNs for leaves, value; function? swaps two places */       \
    X(SUBSCRIPTS)   /* `index` LETs of calls of `[]`, a change, calls of `[]=`; see below */       \
    /* Patterns. Each has the type of what it matches. */                                          \
    X(WILDCARD) /* nothing */                                                                      \
    X(TARGET)   /* the SUBJECT, perhaps converted; variable */                                     \
    X(PARTS)    /* a pattern for each part of a tuple */                                           \
    X(ELEMENTS) /* patterns for an array; index is 0, or 1 + the position of the `..` */           \
    X(CASE)     /* a pattern for each part of the case, or none; index, also of a bool */          \
    X(TESTS)    /* conditions on the SUBJECT */                                                    \
    X(SUBJECT) /* what the pattern around it matches; in a default, the call's operand at index */ \
    /* What the library is built on. */                                                            \
    X(INIT)    /* place, value: a store into a place that holds nothing */                         \
    X(SET)     /* place, value: the bytes alone, with no change of owner */                        \
    X(TAKE)    /* place: its value, leaving the place to be overwritten */                         \
    X(RESERVE) /* array, count: makes room for that many more elements */                          \
    X(PANIC)   /* message, then perhaps a location to report in place of its own */                \
    /* In the IR only. */                                                                          \
    X(DECLARE)     /* variable, until the end of the block */                                      \
    X(CHECK)       /* condition, then up to three numbers that the message in bytes shows */       \
    X(CHECK_INDEX) /* position, length */                                                          \
    X(CHECK_SLICE) /* start, end, length; NODE_INCLUSIVE */                                        \
    X(NEARER)      /* counter, end, count: the end, or the counter plus the count if sooner */     \
    X(DEEPEN)      /* adds the frame to the depth of recursion, and checks that */                 \
    X(STEP)        /* spends one step of the budget */                                             \
    X(ATTEMPT)     /* statement, then the GOTO or FAIL to take if it fails: its failing edge */    \
    X(FAIL)        /* leaves the function with a failure, which its caller's ATTEMPT sees */       \
    X(UNREACHABLE) /* follows a call that does not return */                                       \
    X(EXPIRE)      /* a ZERO of a type: a variable of it may be dropped here */                    \
    X(BIND)        /* place; variable becomes a reference to it */                                 \
    X(COPY)        /* place, place */                                                              \
    X(MOVE)        /* place, place; becomes SET, and CLEAR where that is needed */                 \
    X(TRIM)        /* place, a view of a slice of it: keeps only that slice */                     \
    X(CLEAR)       /* place: zeroes it */                                                          \
    X(DROP)        /* place: releases what it owns, and leaves it safe to drop again */            \
    X(SET_CASE)    /* place; index. Allocates a boxed payload */                                   \
    X(POINT_CASE)  /* place, payload; index. A view whose box is the payload itself */             \
    X(TABLE)       /* place, then the constants that fill its elements */                          \
    X(SWITCH)      /* subject, then ARMs */                                                        \
    X(ARM)         /* body, then its labels (NUMBER or IS); with none it is the default */

typedef enum {
#define X(kind) NODE_##kind,
    NODE_KINDS(X)
#undef X
        NODE_KIND_COUNT
} NodeKind;

enum {
    NODE_CHECKED = 1 << 0,  /* a bad operand is a run-time error */
    NODE_FLEXIBLE = 1 << 1, /* made of numbers without a suffix, so the context picks its type */
    NODE_LITERAL = 1 << 2,  /* a NUMBER not yet known to fit its type; see `literal` */
    NODE_CAPACITY = 1 << 3,
    NODE_SATURATES = 1 << 4,
    NODE_OPAQUE = 1 << 5, /* hides a value from the C compiler's warnings */
    NODE_INCLUSIVE = 1 << 6,
    NODE_POSTFIX = 1 << 7,
    NODE_INFERRED = NODE_POSTFIX, /* a MAKE or WRAP whose context may choose its type arguments */
    NODE_NARROWED = NODE_POSTFIX, /* a PAYLOAD that a test must vouch for; see rules/presence.h */
    NODE_LINK = NODE_INCLUSIVE,   /* a PAYLOAD that is written `?.`; `literal` tells which */
    NODE_MATCHED = NODE_POSTFIX,  /* an INDEX that a pattern has found to be inside its array */
    NODE_WALKED = NODE_POSTFIX,   /* MEMBERS that a `for` has taken */
    NODE_UNROLLS = NODE_POSTFIX,  /* a FOR that the C compiler is told to unroll */
    NODE_REPEATED = 1 << 8,       /* an ARRAY of a count and a value: `array(n, value)` */
    NODE_LAST_USE = 1 << 9,  /* a TAKE that ownership chose; the place is dropped later as usual */
    NODE_ALIASED = 1 << 10,  /* an ASSIGN whose value may read its place */
    NODE_IN_BLOCK = 1 << 11, /* a LET that lasts for its block, even if it has no name */
    NODE_FIRST_VALUE = 1 << 12, /* a store into a variable that had no value before */
    NODE_EMPTY = 1 << 13, /* a ZERO written as `null`, `[]` or `[:]`, which suits any of its kind */
    NODE_BORROWED = 1 << 14,   /* a TABLE whose place is a view of it; an ASSIGN that is a TRIM */
    NODE_EXACT = 1 << 15,      /* signed arithmetic that cannot wrap */
    NODE_IN_CHAIN = 1 << 16,   /* a call that is a stage of the plain form of an EITHER */
    NODE_KNOWN_TO_C = 1 << 17, /* an UNREACHABLE after a piece that is declared not to return */
    NODE_AT_PLACE = 1 << 18    /* the first operand is a place that is never looked up */
};

/* `catch e: T`, `catch e` and `catch`. */
typedef enum { CATCH_TYPE, CATCH_TEXT, CATCH_ANY } CatchKind;
/* Whether control can reach the end of a TRY's body. */
typedef enum { TRY_GOES_ON, TRY_LEAVES } TryEnd;

typedef enum { MEMBERS_FIELDS, MEMBERS_CASES } MemberKind;

typedef struct Node Node;
typedef struct Variable Variable;
typedef struct Path Path;
typedef LIST(Node *) NodeList;
typedef LIST(Variable *) VariableList;
typedef LIST(Function *) FunctionList;
typedef LIST(Path *) PathList;

typedef struct {
    const Name *name;
    bool is_used;
    uint32_t step;      /* in the flow graph */
    VariableList scope; /* the variables there that own memory */
} Label;

struct Node {
    unsigned kind : 7; /* NodeKind */
    unsigned op : 6;   /* Op */
    unsigned flags : 19;
    uint32_t index;
    Span span;
    Type *type;
    NodeList operands;
    union {
        Number number;
        const struct Ast *literal;
        const struct Call *call;
        const char *bytes; /* `index` holds the length */
        Variable *variable;
        Function *function;
        Label *label;
        const uint32_t *order; /* the field that each operand fills; NULL means in order */
    };
};

/* In a SUBSCRIPTS, each call of `[]=` has the position of its LET for `index`, a copy of what that
   indexes for its first operand, and the SUBJECT for the key. */

#define OPERAND(node, position) ((node)->operands.items[position])
#define LOOP_BODY(loop) OPERAND(loop, (loop)->kind == NODE_FOR ? 2 : 0)

typedef enum {
    STORAGE_VALUE,     /* holds its value, and owns it */
    STORAGE_VIEW,      /* holds the bytes of a value that something else owns */
    STORAGE_REFERENCE, /* in C, a const pointer to a value that something else owns */
    STORAGE_INDIRECT   /* in C, a pointer to a value that it owns: a result or a taken argument */
} Storage;

struct Variable {
    const Name *name; /* NULL for a temporary */
    Type *type;
    Span span;
    Function *owner;
    bool is_constant;
    bool is_declared_constant; /* alone in a `const`, so that one LET gives its value */
    bool is_volatile;
    bool is_parameter;
    bool is_capture;
    bool is_self;
    bool is_bound;    /* by a pattern that is matched, not by a declaration */
    bool is_owner;    /* of a resource, which stays in it until its end or a move in the source */
    bool is_element;  /* of the collection that a `for` walks */
    bool is_iterator; /* that a `for` advances */
    bool is_tested;   /* it, or a part of it, is compared with null; see narrowing.h */
    bool is_top_level;
    bool is_global;     /* top-level, and seen by a function other than its owner */
    bool spans_pause;   /* used after a SUSPEND; see suspension.h */
    bool is_pointed_at; /* by a pointer variable */
    bool may_alias;     /* a pointer parameter whose target the function may reach another way */
    uint32_t position;  /* among the parameters */
    uint32_t depth;     /* of its block in its function */
    Path *path;         /* of the variable; for a pointer, see paths.h */
    Path *target_path;  /* of what a pointer points at */
    PathList targets;   /* all that a pointer variable may point at */
    Variable *same_as;  /* a temporary that turned out to be another */
    Node *rom; /* of a constant in read-only memory, its value. It is a global, but in no list */
    Node *replacement;   /* while a tree is being cloned */
    struct Local *local; /* the notes of the lowering pass that is running */

    /* Set by lowering. */
    Storage storage;
    bool is_guarded;   /* starts zeroed and is always safe to drop, as a failure or a jump needs */
    bool holds_views;  /* an array that owns its block, but not its elements */
    bool is_static;    /* too large for the stack, or quicker off it */
    bool is_stored;    /* never read, but given the result of a call */
    bool is_mentioned; /* a global that is still in the code */
    uint32_t reads;
};

typedef enum { ACCESS_READ, ACCESS_COPY, ACCESS_WRITE, ACCESS_KINDS } AccessKind;

typedef struct {
    Path *path;
    AccessKind kind;
} Access;

enum {
    EFFECT_OUTSIDE = 1 << 0,   /* input or output */
    EFFECT_FAILS = 1 << 1,     /* a check or a panic */
    EFFECT_RECURSES = 1 << 2,  /* may run too deep */
    EFFECT_ALLOCATES = 1 << 3, /* may run out of memory */
    EFFECT_WRITES = 1 << 4,    /* some access is a write */
    EFFECT_JUMPS = 1 << 5,     /* may not go on to what follows */
    EFFECT_RAISES = 1 << 6     /* a `fail` may come out of it */
};

typedef struct {
    LIST(Access) accesses;
    unsigned flags;
} Effects;

/* A type that some code can fail with, and one way in which it does. */
typedef struct {
    Type *type;
    Function *text;         /* as in a RAISE */
    Span span;              /* of the `fail`, or of a call */
    const Function *callee; /* of that call; or NULL */
} Failure;
typedef LIST(Failure *) FailureList;

/* What a body holds, so that a pass with no work in it can skip it. */
enum {
    HOLDS_POINTER = 1 << 0,
    HOLDS_AGGREGATE = 1 << 1, /* a value that is not a number, bool or () */
    HOLDS_UPDATE = 1 << 2,
    HOLDS_LOOP = 1 << 3,
    HOLDS_SUSPEND = 1 << 4,
    HOLDS_FAILURE = 1 << 5 /* a TRY or a RAISE */
};

typedef enum {
    FUNCTION_ORDINARY,
    FUNCTION_TOP_LEVEL,  /* a module's statements */
    FUNCTION_DISPATCHER, /* calls a function value, its first parameter */
    FUNCTION_EXTERN,     /* the user's C */
    FUNCTION_PIECE       /* the runtime's C */
} FunctionKind;

/* What the compiler may assume of a function of the library, as its `@role` declares. */
/* clang-format off */
#define ROLES(X)                                                         \
    X(MAP, "map")                                                        \
    X(FILTER, "filter")                                                  \
    X(FOLD, "fold")                                                      \
    X(ANY, "any")                                                        \
    X(ALL, "all")                                                        \
    X(RANGE, "range")   /* the array of first, limit, is_inclusive */    \
    X(REPEAT, "repeat") /* the array of count, value */                  \
    X(PART, "part")     /* a place inside its first argument */          \
    X(PUSH, "push")                                                      \
    X(PUT_ALL, "put_all")                                                \
    X(FIND, "find") /* the position of a key in a map, or less than 0 */ \
    X(LOCATE, "locate") /* likewise, but the key must be there */        \
    X(EVICT, "evict") /* replaces or removes a key's value, unread */    \
    X(CONTAINS, "contains") /* calls only a `find`, and tests that */ \
    X(INLINE, "inline") /* gains by inlining, as the look-ups do */ \
    X(BRANCHLESS, "branchless") /* 1 or 0, for a bool */ \
    X(MERGE, "merge") /* of two runs; any one may stand for another */ \
    X(CUT, "cut") /* copies the parts that its call of `views` gives */ \
    X(PIECES, "pieces") /* like a cut, it has a generator `_each_of_NAME` */ \
    X(VIEWS, "views") /* parts of a text, as views; same arguments */ \
    X(VALUES, "values")                                                  \
    X(VOLATILE, "volatile") /* loads through a pointer, or stores */ \
    X(ROW, "row") /* the address of a row, from start, columns, row */   \
    X(INDEXED, "indexed") /* loads or stores at an address plus a byte */ \
    X(STRING_EQUAL, "string_equal")                                      \
    X(STRING_COMPARE, "string_compare")
/* clang-format on */

typedef enum {
    ROLE_NONE,
#define X(role, word) ROLE_##role,
    ROLES(X)
#undef X
} Role;

typedef enum { HINT_NONE, HINT_SMALL, HINT_INLINE, HINT_APART, HINT_RUNS_ONCE } Hint;

struct Function {
    FunctionKind kind;
    const Name *name;
    const Name *qualifier; /* its class, or the function around it; or NULL */
    const Name *module;    /* NULL in the main one */
    Op op;                 /* that it overloads */
    Role role;
    Span span;
    Span extent; /* of all its text, if it has any */
    Span origin; /* of a library function: the user's code that first led to it */
    const char *comment;
    const char *header;      /* of an extern */
    const struct Glue *glue; /* of an extern that the checker made; see glue.h */
    const char *c_name;      /* of a plain export */
    /* Of an export, each parameter's type and then the result's, where it is one of C's own. */
    const struct CShape **c_shapes;
    VariableList parameters;
    Type *result;
    Node *body;
    bool is_library;  /* its run-time errors belong to its caller's line */
    bool is_standard; /* of a standard module */
    bool is_specialised;
    bool is_drop; /* of a resource */
    bool has_labels;
    bool is_generator; /* a call only makes its frame */
    bool resumes;      /* the `next` of a generator, which its one parameter points at */
    bool is_exported;
    bool is_hook;      /* see AST_HOOK */
    bool is_outermost; /* see AST_OUTERMOST */
    bool calls_back;   /* an extern that may call the exports */
    struct Instance *instance;

    /* The call graph. A function without a body stands for a call of any of its callees. */
    FunctionList callees;
    uint32_t visit, lowest, component;
    bool is_recursive;
    unsigned holds;
    Effects effects;             /* on globals, and through pointer parameters */
    Effects *without_calls_back; /* of a library's `drop`; see effects_of_drop */
    FailureList failures;        /* see analysis/failures.h */

    /* Set by lowering. */
    struct Variants *variants;
    Variable *result_variable; /* where a result that is no scalar goes */
    bool takes_more;           /* a variant that owns parameters which the plain one borrows */
    bool lends;                /* a variant whose result is a view */
    Hint hint;
    bool is_reentered;   /* an export or a callback leads to it, so a call may interrupt another */
    bool is_repeated;    /* may be called from a loop or a recursion */
    bool can_fail;       /* it may end in a FAIL, so each call of it is an ATTEMPT */
    bool returns_errors; /* a run-time error is among the reasons */
    bool needs_state;
    bool needs_context;
    bool needs_depth;
    bool needs_location;
    bool has_loop;
    uint32_t statements;
    uint32_t weight; /* its statements, with those of the functions that may be inlined in it */
    uint32_t copies; /* of its body, if it were inlined in each of its callers */
    uint64_t frame_bytes;
    uint64_t needed_bytes; /* of stack, to be checked for before it recurses */
    uint64_t reach_bytes;  /* of stack that a call may use without a check */
    bool has_plain_frames; /* it and all that it calls hold only scalars, so estimates are safe */
    bool checks_entry;     /* the host calls it, and its reach is too large to take on trust */
};

/* The stack that a host is taken to use between an extern and its call back. */
enum { HOST_FRAME = 512 };

/* What every library's header declares, after its prefix. */
extern const char *const library_own_names[4];

typedef struct {
    Unit *unit;
    Arena *arena;
    Types types;
    const Source *source; /* the main file */
    const char *prefix;   /* of its names in C */
    Function *main;
    Function *finisher; /* drops the top-level resources; or NULL */
    bool has_resources;
    bool has_volatiles;
    FunctionList exports;              /* in a program, only the plain ones */
    LIST(const char *) omissions;      /* for the header: each function not exported, and why */
    LIST(struct Callback *) callbacks; /* that C may be given */
    Variable *c_mode; /* of a library with callbacks: see TG_C_IDLE in the runtime */
    TypeList exported_types;
    FunctionList checked;   /* all that have a typed tree */
    FunctionList functions; /* all that can be reached, each after its callees */
    VariableList globals;
    uint32_t visit;
    Buffer last_join; /* the last constant string that was joined, in the arena */
    size_t joined_bytes;
    Path *any_global;
    Variable *failure;   /* the one in flight, an enum whose first case is none; see catches.c */
    Variable *failed_at; /* its location, if it may go uncaught */
    bool narrows;        /* some node has NODE_NARROWED */
    bool watches_stack;  /* some function checks it; set by lowering */
} Program;

/* Whether it is neither the library's nor a standard module's. */
bool function_is_users(const Function *function);

bool node_is_bool(const Node *node, bool value);
/* A call that gives the position of a key, its second operand, in a map, its first. */
bool node_is_look_up(const Node *node);
/* A MAKE, WRAP or ARRAY: a value that is built from its operands. */
bool node_is_constructor(const Node *node);
/* A TAKE that leaves its place safe to drop. */
bool node_is_move(const Node *node);
/* The type of a value that may come to be dropped because of this node; or NULL. */
const Type *node_dropped_type(const Node *node);
/* The operand of a MAKE that fills this field. */
Node *node_made_field(const Node *made, uint32_t field);
/* A variable, what a pointer points at, or a part of one of those. */
bool node_is_place(const Node *node);
/* The first argument of a call, less the address or the conversion that it is passed by. */
Node **node_receiver(Node *call);
/* What is left when the selections of parts are taken off. */
Node *node_base(Node *node);
/* The VARIABLE that a place starts at, through any pointer; or NULL. */
const Node *node_root(const Node *node);
/* A place that takes no work to find: a variable, its fields and unchecked payloads. */
bool node_is_simple_place(const Node *node);
/* Whether two expressions without effects are written alike. */
bool node_same(const Node *a, const Node *b);
/* The operands that give a node its value: the last of a block, or each branch of a choice. */
uint32_t node_branch_count(const Node *node);
Node **node_branch(const Node *node, uint32_t index);
/* The GUARD of a CLAUSE, or NULL. */
Node *clause_guard(const Node *clause);
/* The first node of this kind in a tree, at its root or below; or NULL. */
Node *node_find(const Node *node, NodeKind kind);
bool node_holds(const Node *node, NodeKind kind);
/* Whether a tree has a BREAK, or a CONTINUE, that belongs to a loop around it. */
bool node_leaves_by(const Node *node, NodeKind jump);
bool node_mentions(const Node *node, const Variable *variable);
bool node_has_variable(const Node *node);
/* Whether a jump from elsewhere may land in a tree. */
bool node_has_label(const Node *node);
uint32_t count_mentions(const Node *node, const Variable *variable);

static inline bool node_is_constant(const Node *node)
{
    return node->kind == NODE_NUMBER || node->kind == NODE_TEXT || node->kind == NODE_ZERO;
}

/* Whether the node is a call of a function with this role. */
static inline bool node_has_role(const Node *node, Role role)
{
    return node->kind == NODE_CALL && node->function->role == role;
}

static inline bool node_is_loop(const Node *node)
{
    return node->kind == NODE_LOOP || node->kind == NODE_FOR;
}

/* Whether the node selects a part of its first operand. */
static inline bool node_is_part(const Node *node)
{
    return node->kind == NODE_FIELD || node->kind == NODE_INDEX || node->kind == NODE_ENTRY ||
           node->kind == NODE_PAYLOAD || node->kind == NODE_LENGTH;
}

#endif
