/* What the files of the type checker share.

   A function is checked once for each set of argument types, bottom-up. Literals keep a
   provisional type until `convert` gives them the one that their context wants, and `finish_body`
   settles them when the function is done. */
#ifndef TANGOR_CHECK_CHECKER_H
#define TANGOR_CHECK_CHECKER_H

#include "base/diag.h"
#include "check/symbols.h"

typedef struct Context Context;
typedef struct Instance Instance;

/* What the library's type variables, the single capital letters, stand for. */
typedef struct {
    Type *of['Z' - 'A' + 1];
} Bindings;

/* Makes the body of a function that has no source. */
typedef Node *BodyBuilder(Context *context);

typedef enum { UNCHECKED, CHECKING, TENTATIVE, CHECKED } InstanceState;

/* The checker's notes on a Function. */
struct Instance {
    Definition *definition;
    BodyBuilder *builder;
    const Bindings *bindings;
    InstanceState state;
    bool infers_result;
    bool guess_was_used;
    bool is_reported;
    Type *guess;            /* of the result, for recursive calls */
    TypeList other_guesses; /* still to be tried, the last first */
    TypeList offered;       /* all the guesses that were ever listed, from the first on */
    TypeList clues;         /* the types that this check's errors were about */
    Table filled;           /* the types that gaps.c has found, by declaration */
    bool has_gaps;          /* in the type of some parameter */
    bool has_filled;        /* in this round */
    uint32_t height;        /* on the stack of functions being checked */
    uint32_t lowest;        /* height of the lowest function whose guess this one relied on */
    Function *caller;
    Span call;
    LIST(Diagnostic *) errors; /* held back, since a wrong guess withdraws them */
    FunctionList uses;
};

typedef struct {
    Program *program;
    Names names;
    Table instances;
    Table callables;
    FunctionList tentative;
    uint32_t height;
    uint32_t lowest;
    uint32_t nesting;
    uint32_t specialisations; /* of the user's functions, beyond the first of each */
    NodeList operands;        /* of the expressions being checked, so far */
    bool has_run_away;
    bool guess_changed;
    Table unions;
    Table lessons; /* the types that variables have learnt */
    bool is_rehearsing;
    bool has_learnt;
    Function *shown; /* prints the top-level variables, for --show-vars */
} Checker;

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
    NodeList undecided; /* collections of functions that wait to be given a type */
    Table labels;
    uint32_t labels_passed;
    uint32_t depth;
    uint16_t checks; /* NODE_CHECKED, where run-time checks are wanted */
    bool loop_was_left;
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
} Callable;

typedef struct {
    const Name *name;
    Span span;
    Span mark;
    NodeList arguments;
    bool has_receiver; /* the first argument stood before a dot */
    Type *result;      /* that a function type asks of a lambda, or NULL */
    Node *closure;     /* holds the captured variables; NULL when they are in scope */
} Call;

/* A function of the checker's own. NULL means that it does not take such arguments. */
struct Builtin {
    const char *name;
    const char *usage;
    uint32_t least, most;
    Node *(*check)(Context *context, Call *call);
};

/* instances.c */
Context context_new(Checker *checker, Function *function);
/* A context whose errors and functions count for nothing unless `context_commit` is called. */
Context context_scratch(Checker *checker, Definition *definition);
void context_commit(Context *context);
#define error_at(context, code, ...) \
    error_add(context, CHECKED_CODE(code, __VA_ARGS__), __VA_ARGS__)
Diagnostic *error_add(Context *context, DiagCode code, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* NULL for the main module. */
const Name *module_name(const Checker *checker, const Definition *module);
Node *error_node(Context *context, Span span);
/* For a value that is sound, but does not suit its use. */
Node *error_around(Context *context, Node *value);
bool context_is_library(const Context *context);
uint16_t program_checks(const Program *program);
/* `parameters` starts with the captured variables. `result` stands for a written one, unless it is
   NULL. A NULL function means that an error was reported. */
Function *instantiate(Context *context, Definition *definition, const TypeList *parameters,
                      const Bindings *bindings, Type *result, Span call);
/* The function that `builder` makes for these parameters and result. */
Function *instantiate_built(Context *context, const char *name, BodyBuilder *builder,
                            Type *const *parameters, uint32_t count, Type *result, Span call);
/* For a builder: names a parameter, and gives its value. */
Node *built_parameter(Context *context, uint32_t index, const char *name);
/* The type of a call's result, which may be a guess while recursion is being worked out. */
Type *instance_result(Context *context, Function *function);
void instance_check(Checker *checker, Function *function);
/* Checks all that a function uses, reports their errors, and lists them. */
void instance_report(Checker *checker, Function *function, FunctionList *checked);

/* guesses.c */
/* The type with `filler` for each part that is not known. */
Type *type_filled(Types *types, Type *type, Type *filler);
/* Whether the check so far rests on a guess. */
bool is_guessing(const Context *context);
/* Notes a type that an error is about, since a wrong guess may be its cause. */
void add_clue(Context *context, Type *type);
/* After a check whose guess led to errors, takes another. False means that there is none. */
bool guess_again(Checker *checker, Function *function);

/* check.c */
Node *check_import(Context *context, Ast *ast);
Node *check_module_body(Context *context);
/* A `return` outside any function. Its value is shown only by `eval` and with --show-vars. */
Node *leave_top_level(Context *context, Node *value, Span span);
/* Checks a function that nothing may call, as far as its written types allow. */
Function *check_uncalled(Context *context, Definition *definition);

/* annotations.c */
Type *annotation_type(Checker *checker, const Ast *ast, const Bindings *bindings);
/* The type of a parameter, or NULL where it has no written one. */
Type *parameter_type(Checker *checker, const Definition *function, uint32_t index,
                     const Bindings *bindings);
void container_complete(Checker *checker, Definition *container);
void containers_require_finite(Checker *checker);
/* Gives the error type for a pointer, which nothing may hold. */
Type *storable_type(Context *context, Type *type, Span span);
bool require_key_type(Context *context, Type *key, Span span);

/* convert.c */
bool can_convert(Context *context, Node *value, Type *type);
/* `what` names the place that the value goes to, for the error. */
Node *convert(Context *context, Node *value, Type *type, const char *what);
Node *convert_number(Context *context, Node *value, Type *type);
/* An int, or else an integer of a type that has more values, which stays as it is. */
Node *convert_index(Context *context, Node *value, const char *what);
/* Any integer as the nearest int. */
Node *convert_position(Context *context, Node *value, const char *what);
void hint_at_conversion(Context *context, Diagnostic *error, Type *from, Type *to);
/* For a byte or an 'a' that stands where text is wanted. False means that it is neither. */
bool hint_at_character(Context *context, Diagnostic *error, const Node *value);
/* Sets the type of a block or `if` from its last values. */
void inherit_flexibility(Node *node);
/* What gives a block its value, looking through any blocks inside. */
const Node *last_value(const Node *node);
/* `null`, `[]` or `[:]`, which takes any type of its kind. */
bool is_empty_value(const Node *value);

/* join.c */
/* The type that all the values convert to, or NULL. */
Type *common_type(Context *context, Node *const *values, uint32_t count);
/* Converts the values to their common type, and gives it. */
Type *join_values(Context *context, Node **values, uint32_t count, const char *what);
void report_disagreement(Context *context, const Node *value, Type *earlier, const char *what);

/* coerce.c */
/* Whether a class of the library names the other type as the one that it stands in for. */
bool stands_in_for(Context *context, const Type *from, const Type *to);
bool can_coerce(Context *context, const Type *from, const Type *to);
Node *coerce(Context *context, Node *value, Type *to);
/* The first value's type, or a later real's in place of an integer, if all can be coerced to it. */
Type *coerced_type(Context *context, Node *const *values, uint32_t count);
/* Any number as an int or a double. */
Node *coerce_result(Context *context, Node *result);
/* A bool counts in arithmetic, and `+` joins an AST_UNTYPED operand to a string. */
void coerce_operands(Context *context, const Ast *ast, Node **left, Node **right);

/* learning.c */
/* The type of a variable whose first value has the type `first`. */
Type *learnt_type(Context *context, const Symbol *symbol, Type *first);
/* Gives the value to store. */
Node *learn_from_assignment(Context *context, const Ast *assignment, Node *place, Node *value);
/* A part of `null` or `[]` has no type and cannot exist, so a use of one is a run-time error. */
Node *unless_missing(Context *context, Node *part, const char *why);
Node *check_name(Context *context, const Ast *ast);
/* Like `check_value`, but a variable that started as null stays an optional. */
Node *check_unopened(Context *context, Ast *ast);
/* Drops all that a rehearsal made, except what was learnt. */
void forget_rehearsal(Checker *checker);

/* gaps.c */
bool function_has_gaps(Types *types, const Function *function);
/* The type of a variable of `function` whose first value has this one. */
Type *gaps_filled(Context *context, const Function *function, Span declaration, Type *type);
/* Notes that a value of this type is stored in the place. */
void fill_gaps(Context *context, const Node *place, Type *type);
/* Notes what a function stores through the pointers that a call hands it. */
void fill_gaps_from_callee(Context *context, const Node *call);

/* unions.c */
bool type_is_union(const Type *type);
/* The type that holds a value of either. */
Type *union_of(Context *context, Type *first, Type *second);
bool union_holds(const Type *whole, const Type *type);
/* Either type must be a union. */
bool can_coerce_union(Context *context, const Type *from, const Type *to);
Node *coerce_union(Context *context, Node *value, Type *to);
Node *show_union(Context *context, Node *out, Node *value);

/* isolation.c */
Node *check_isolated_call(Context *context, Ast *ast);

/* implied_exports.c */
void imply_exports(Checker *checker, const Definition *module, const FunctionList *checked);

/* fold.c */
bool literal_fits(const Node *literal, const Type *type);
/* Settles an expression, and gives its value if it is a constant. */
Node *finish_constant(Context *context, Node *node);
/* Settles a whole function, and reports a collection that was left undecided. */
void finish_body(Context *context, Node *body);
/* Whether this is a written collection of functions that still have no type in common. */
bool is_undecided(const Node *node);
/* The value of a constant expression, or NULL. */
Node *constant_value(Checker *checker, Ast *ast, Type *type);
Node *folded_constant(Checker *checker, Symbol *symbol);

/* expressions.c */
/* `is_used` tells whether anything wants the value. */
Node *check_node(Context *context, Ast *ast, bool is_used);
Node *check_value(Context *context, Ast *ast);
/* If an operand is an error or leaves, the node that stands for the whole expression; else NULL. */
Node *incomplete(Context *context, Node *const *operands, uint32_t count, Span span);
/* Likewise, where the first operand is a place that is looked up only after the others. */
Node *incomplete_at_place(Context *context, Node *const *operands, uint32_t count, Span span);

/* variables.c */
Variable *declare_variable(Context *context, Symbol *symbol, Type *type);
Node *symbol_value(Context *context, Symbol *symbol, Span span);
Node *check_var(Context *context, Ast *ast);
/* The pattern of a declaration, which takes this value apart. */
Node *check_binding(Context *context, Ast *ast, const Node *value);
/* A SUBJECT for a part of a tuple, or of a value that never comes. */
Node *subject_part(Context *context, const Node *whole, uint32_t index);
Node *check_nested_function(Context *context, Ast *ast);

/* places.c */
Node *look_through(Context *context, Node *value);
Node *check_dereference(Context *context, Ast *ast);
Node *check_address(Context *context, Ast *ast);
Node *check_index(Context *context, Ast *ast, bool is_target);
/* All of a fixed array, as a growable one. */
Node *whole_slice(Context *context, Node *fixed);
Node *check_member(Context *context, Ast *ast);
Node *check_element(Context *context, Ast *ast);
Node *select_field(Context *context, Node *value, const Name *name, Span span);
/* The last method of that name; its overloads follow it. */
Symbol *method_of(const Type *type, const Name *name);
void report_no_member(Context *context, Type *type, const Ast *member, bool is_method);
/* The module, class or enum that an expression names, or NULL. */
Symbol *named_scope(Ast *ast);
Symbol *scope_member(Context *context, Symbol *scope, const Ast *member);
int32_t find_case(const Type *enumeration, const Name *name);

/* assignments.c */
/* Why a place cannot be changed, or NULL. */
const char *why_immutable(Program *program, Node *place, const char **hint);
/* Offers to declare the constant that holds the place with `var`. */
void fix_constant(Unit *unit, Diagnostic *error, const Node *place);
bool require_mutable(Context *context, Node *place, const char *verb);
/* Checks an expression that must be a place that can change. */
Node *check_target(Context *context, Ast *ast, const char *verb);
Node *check_assign(Context *context, Ast *ast, bool is_used);
Node *check_update(Context *context, Ast *ast, bool is_used);

/* operators.c */
Node *apply_binary(Context *context, Op op, Node *left, Node *right, Span mark);
Node *apply_unary(Context *context, Op op, Node *operand, Span mark);
Node *check_operator(Context *context, Ast *ast);
/* Brings two numbers to one type. False means that there is none. */
bool balance_numbers(Context *context, Node **left, Node **right);
/* Whether the written type of some parameter involves a class or an enum. An overload that names
   none is open: it applies where the operator has no built-in meaning. */
bool overload_names_own_type(Context *context, const Definition *overload);
bool has_built_in_meaning(Context *context, Op op, Node *const *operands, uint32_t count);
void check_overload_definitions(Context *context);

/* text.c */
Node *concatenate(Context *context, Node *left, Node *right, Span mark);
Node *interpolate(Context *context, Node *const *values, uint32_t count, Span span);
Node *print_values(Context *context, Node *const *values, uint32_t count, bool ends_line,
                   Span span);

/* show.c */
/* `out` is () for the output, or a pointer to a string. A nested string is shown in quotes. */
Node *show_value(Context *context, Node *out, Node *value, bool is_nested);
/* Likewise, in the manner of `FileRules.shows_bare`. */
Node *show_bare(Context *context, Node *out, Node *value);

/* compare.c. `walk` is () or the work list of a deep comparison. */
Node *equal_values(Context *context, Node *left, Node *right, Node *walk);
Node *equal_parts(Context *context, Node *left, Node *right, Node *walk);
Node *compare_values(Context *context, Node *left, Node *right);
Node *hash_value(Context *context, Node *value);
/* The part that keeps a type from being compared or ordered, or NULL. */
Type *find_incomparable(Context *context, Type *type, Op op);

/* calls.c */
Node *check_call(Context *context, Ast *ast);
Node *call_value(Context *context, Node *callee, Call *call);
Node *call_library(Context *context, const char *name, Node *const *arguments, uint32_t count,
                   Span span);
/* The library's function for arguments of these types. NULL means that an error was reported. */
Function *library_function(Context *context, const char *name, Type *const *types, uint32_t count,
                           Span span);
/* Gives the node, which uses the function; or an error if there is none. */
Node *with_function(Context *context, Node *node, Function *function);
bool require_argument_count(Context *context, const Call *call, uint32_t wanted);
Node *check_new(Context *context, Ast *ast);
Node *make_case(Context *context, Type *enumeration, uint32_t index, Call *call);
Call call_new(Context *context, const Name *name, Node *const *arguments, uint32_t count,
              Span span);

/* overloads.c */
Node *call_symbol(Context *context, Symbol *first, Call *call);
Node *call_definition(Context *context, Definition *definition, Call *call);
/* The user's overload of a built-in operator for these operands, or NULL. */
Definition *find_operator(Context *context, Op op, Node *const *operands, uint32_t count);

/* attributes.c */
void read_attributes(Unit *unit, Function *function);

/* callables.c */
Node *callable_value(Context *context, Callable callable, Span span);
/* A shared variable goes to the function that captures it by pointer. */
Node *lend_capture(Context *context, const Symbol *symbol, Node *value);
Node *captured_value(Context *context, const Call *call, Symbol *symbol);
/* The function type of a callable whose parameters all have written types, or NULL. */
Type *callable_signature(Context *context, Type *type, Span span);
bool callable_may_suit(const Type *callable, const Type *function);
/* Whether its parameters are written, and are just those of the function type. */
bool callable_takes_just(Context *context, const Type *callable, const Type *function);
Node *convert_callable(Context *context, Node *value, Type *function);
/* Turns a callable into a function value where its signature is known. */
Node *widen_callable(Context *context, Node *value);
Function *dispatcher_of(Context *context, Type *function);

/* builtins.c */
Node *convert_explicitly(Context *context, Type *type, Call *call);

/* control.c */
Node *check_block(Context *context, Ast *ast, bool is_used);
Node *check_if(Context *context, Ast *ast, bool is_used);
Node *check_while(Context *context, Ast *ast);
Node *check_for(Context *context, Ast *ast);
Node *check_jump(Context *context, Ast *ast);
/* A LABEL or a GOTO. */
Node *check_label(Context *context, Ast *ast);
Node *check_suspend(Context *context, Ast *ast);
/* The type of a choice among branches, which must agree only if the value is used. */
Type *join_branches(Context *context, Node **branches, uint32_t count, bool is_used);
bool check_range(Context *context, Ast *range, Node **first, Node **limit);

/* match.c */
Node *check_match(Context *context, Ast *ast, bool is_used);

/* boundary.c */
const char *choose_prefix(Unit *unit, const Module *main);
void check_extern(Context *context, Function *function);
void check_exports(Context *context, Definition *module);
/* Prepares an argument for a C function. */
Node *argument_for_c(Context *context, Node *argument);

/* laws.c */
bool module_has_laws(const Context *context);
Node *test_laws(Context *context);
/* `_sample(random, like)`: a generated value of the type that `like` has. */
Node *check_sample(Context *context, Call *call);

/* receivers.c: decides which methods change `self`, and so take it by pointer. */
void settle_receivers(Program *program, const FunctionList *functions);

#endif
