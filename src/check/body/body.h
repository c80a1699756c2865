/* The walk over statements and expressions, which gives each its typed node. Its files call each
   other as the grammar nests. */
#ifndef TANGOR_CHECK_BODY_BODY_H
#define TANGOR_CHECK_BODY_BODY_H

#include "check/context.h"
#include "check/operations/generics.h"

/* assertions.c */
bool is_telling_assert(const Context *context, const Ast *call);
Node *check_telling_assert(Context *context, Ast *call);

/* assignments.c */
/* Checks an expression that must be a place that can change. */
Node *check_target(Context *context, Ast *ast, const char *verb);
Node *check_assign(Context *context, Ast *ast, bool is_used);
Node *check_update(Context *context, Ast *ast, bool is_used);

/* c_stores.c */
Node *assign_c_place(Context *context, Ast *ast, Node *place, bool is_used);
Node *update_c_place(Context *context, Ast *ast, Node *place, Node *operand, bool is_used);
Node *new_c_struct(Context *context, const Ast *ast, Type *type, const Given *values);

/* calls.c */
Node *check_call(Context *context, Ast *ast);
Node *check_in(Context *context, Ast *ast);
/* Whether it could matter when a value is evaluated. */
bool has_effects(const Node *node);

/* catches.c */
Node *check_try(Context *context, Ast *ast, bool is_used);
/* Gives each clause that names an interface a conversion from every type that the program fails
   with and that has its methods. Tells whether any was new. */
bool widen_catches(Checker *checker, const FunctionList *checked);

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

/* expressions.c */
/* `is_used` tells whether anything wants the value. */
Node *check_node(Context *context, Ast *ast, bool is_used);
Node *check_value(Context *context, Ast *ast);
/* The two steps of checking a UNARY or a BINARY. False means that an error was reported. */
bool check_operands(Context *context, Ast *ast, Node *values[2]);
Node *apply_operator(Context *context, const Ast *ast, Node *values[2]);

/* finish.c */
/* Settles an expression, and gives its value if it is a constant. */
Node *finish_constant(Context *context, Node *node);
/* Settles a whole function, and reports a collection that was left undecided. */
void finish_body(Context *context, Node *body);
/* Whether this is a written collection of functions that still have no type in common. */
bool is_undecided(const Node *node);
/* The value of a constant expression, or NULL. */
Node *constant_value(Checker *checker, Ast *ast, Type *type);

/* functions.c */
/* Checks a function that nothing may call, as far as its written types allow. */
Function *check_uncalled(Context *context, Definition *definition);
Node *check_nested_function(Context *context, Ast *ast);
Node *check_body(Context *context);

/* generators.c */
Node *check_generator(Context *context, Ast *ast);

/* isolation.c */
Node *check_isolated_call(Context *context, Ast *ast);

/* labels.c */
void loop_enter(Context *context, OpenLoop *loop, const Name *name);
/* After each copy of the body, which is the last operand of `node`. */
void loop_end_turn(Context *context, OpenLoop *loop, Node *node);
/* Takes the loop's node, whose last operand is its body, and adds the labels that it needs. */
Node *loop_leave(Context *context, OpenLoop *loop, Node *node);
Node *check_loop_jump(Context *context, const Ast *jump);

/* laws.c */
bool module_has_laws(const Context *context);
Node *test_laws(Context *context);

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
/* Drops all that a trial made, except what was learnt. */
void forget_trial(Checker *checker);

/* match.c */
Node *check_match(Context *context, Ast *ast, bool is_used);

/* modules.c */
Node *check_import(Context *context, Ast *ast);
Node *check_module_body(Context *context);
/* A `return` outside any function. Its value is shown only by `eval` and with --show-vars. */
Node *leave_top_level(Context *context, Node *value, Span span);
Function *check_top_level(Checker *checker, Definition *module);
bool wants_variables_shown(const Checker *checker);
Node *show_variables_at_exit(Context *context);

/* optionals.c */
/* Notes that an expression is compared with null. */
void note_null_test(const Context *context, const Ast *operand);
/* Adds to an error about this operand, if it is an `x.value` that may have meant a field. */
void hint_at_hidden_field(Context *context, Diagnostic *error, Node *operand);
bool ends_optional_chain(const Context *context, const Ast *ast);
Node *check_optional_chain(Context *context, Ast *ast);
/* What stands before the `.` or `?.` of a MEMBER or an ELEMENT. */
Node *check_receiver(Context *context, const Ast *link);
Node *check_coalesce(Context *context, Ast *ast, bool is_used);

/* places.c */
Node *check_dereference(Context *context, Ast *ast);
Node *check_address(Context *context, Ast *ast);
Node *check_index(Context *context, Ast *ast, bool is_target);
Node *check_member(Context *context, Ast *ast);
/* Reports a script's use of a hidden field of the library's. */
bool require_public_field(Context *context, const Type *type, const Ast *member);
Node *check_element(Context *context, Ast *ast);
/* NULL unless a number's type or a type parameter stands before the dot. */
Node *check_limit(Context *context, const Ast *member);
/* The type that a name stands for, if it is a number's or a type parameter's. */
Type *type_named(const Context *context, const Symbol *symbol);
void report_no_member(Context *context, Type *type, const Ast *member, bool is_method);
/* For an error about the `e` of `catch e`. False means that the value is anything else. */
bool hint_at_failure_text(Context *context, Diagnostic *error, const Ast *value);
Symbol *scope_member(Context *context, Symbol *scope, const Ast *member);

/* records.c */
Node *check_new(Context *context, Ast *ast);

/* subscripts.c */
/* The elements that a change reaches through a script's `[]`. */
typedef struct {
    NodeList reads; /* a LET for each */
    bool are_apart; /* else each lies within the one before */
} Subscripts;

/* A target stands only for its two operands, and must go to `assign_subscript` or be opened. */
Node *check_subscript(Context *context, Node *whole, Ast *ast, bool is_target);
bool is_subscript_target(const Node *place);
Node *assign_subscript(Context *context, Node *target, Ast *ast);
/* Whether this is a part of what `[]` gave, which `[]=` could put back. */
bool can_put_back(Context *context, Node *place);
/* Gives the place with a variable for each element on the way to it. */
Node *open_subscripts(Context *context, Subscripts *opened, Node *place);
/* Gives the change, with the reads before it and the writes after it. */
Node *close_subscripts(Context *context, const Subscripts *opened, Node *change);

/* tests.c */
/* For each of the main file's statements, whether it runs before a test. */
const bool *statements_for_tests(Context *context);
Node *run_tests(Context *context);

/* unrolled.c */
Node *check_unrolled(Context *context, Ast *ast, Node *members);

/* variables.c */
Node *check_var(Context *context, Ast *ast);
/* The pattern of a declaration, which takes this value apart. */
Node *check_binding(Context *context, Ast *ast, const Node *value);
/* A SUBJECT for a part of a tuple, or of a value that never comes. */
Node *subject_part(Context *context, const Node *whole, uint32_t index);

#endif
