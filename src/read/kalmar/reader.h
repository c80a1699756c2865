/* What the parts of the Kalmar reader share. It checks all of the language's rules itself, and
   makes each script and thread a resumable function that calls runtime/kalmar. */
#ifndef TANGOR_READ_KALMAR_READER_H
#define TANGOR_READ_KALMAR_READER_H

#include "base/diag.h"
#include "read/compose.h"
#include "read/syntax.h"

/* The grammar's rules that the reader tells apart. The expressions come last, from NUMBER on. */
#define KALMAR_KINDS(X)               \
    X(BLOCK, "block")                 \
    X(SCRIPT, "script")               \
    X(LABEL, "label")                 \
    X(GOTO, "goto")                   \
    X(JUMP, "jump")                   \
    X(RETURN, "return")               \
    X(BLOOP, "bloop")                 \
    X(BCASE, "bcase")                 \
    X(THREAD, "thread")               \
    X(CTHREAD, "cthread")             \
    X(LOOP, "loop")                   \
    X(IF, "if")                       \
    X(SWITCH, "switch")               \
    X(ASSIGNMENT, "assignment")       \
    X(POP, "pop")                     \
    X(NUMBER, "number")               \
    X(TRUE, "true")                   \
    X(FALSE, "false")                 \
    X(IDENTIFIER, "identifier")       \
    X(VARIABLE, "variable")           \
    X(CALL, "call")                   \
    X(PARENTHESISED, "parenthesised") \
    X(PREFIX, "prefix")               \
    X(BINARY, "binary")

#define KALMAR_FIELDS(X)      \
    X(BODY, "body")           \
    X(LEFT, "left")           \
    X(NAME, "name")           \
    X(OPERATOR, "operator")   \
    X(OTHERWISE, "otherwise") \
    X(RIGHT, "right")         \
    X(VALUE, "value")

enum {
    KIND_OTHER,
#define X(name, text) KIND_##name,
    KALMAR_KINDS(X)
#undef X
};

enum {
    FIELD_NONE,
#define X(name, text) FIELD_##name,
    KALMAR_FIELDS(X)
#undef X
};

/* A script or a thread. */
typedef struct {
    const char *name;
    Span span;
    int32_t number;
    const Syntax *syntax; /* NULL for a thread, and for a main that has no `scr` */
    Ast *function;
    NamedNumber constant; /* what the C calls `number` */
    unsigned threads;
} Script;

typedef struct Loop {
    const struct Loop *outer;
    Span span;
    bool is_counted;
} Loop;

/* A label or a goto. */
typedef struct {
    const Name *name;
    Span span;
    const Loop *loop;
} JumpSite;

/* The script or thread being read. */
typedef struct {
    Script *owner; /* the `scr` that it is, or is in */
    bool is_thread;
    Table labels;
    LIST(JumpSite *) marks, gotos;
    const Loop *loop;
    bool is_in_switch;
    const char *switch_end; /* the label that `bcase` goes to, once one has */
    unsigned switch_ends;
    unsigned entries; /* the labels and pauses so far, at which control may come in */
} Routine;

typedef struct {
    Unit *unit;
    const SyntaxTree *tree;
    Ast *module;
    LIST(Script *) scripts;
    Table script_names;
    Table host_functions;
    Routine *routine;
    Ast *block; /* takes statements */
} KalmarReader;

typedef enum {
    OPERAND_ERROR, /* an error has been reported */
    OPERAND_INTEGER,
    OPERAND_REAL,
    OPERAND_WHOLE,     /* `ast` gives an int32 */
    OPERAND_REFERENCE, /* `ast` gives a Value */
    OPERAND_SCRIPT,    /* `ast` gives its number */
    OPERAND_ANY        /* `ast` gives a Value */
} OperandKind;

typedef struct {
    OperandKind kind;
    Span span;
    int32_t bits; /* an integer, or a real in 1024ths */
    double exact; /* a constant before it is rounded */
    Ast *ast;
} Operand;

typedef enum { HOLDS_WORDS, HOLDS_REALS, HOLDS_FLAGS, HOLDS_BYTES } ElementKind;

typedef struct {
    const char *name;
    ElementKind holds;
    int32_t size; /* 0 for a view, which must be assigned */
    bool is_local;
} Bank;

typedef struct {
    const Bank *bank; /* NULL if an error has been reported */
    Span span;
    Ast *index;
} Place;

/* reader.c */
const char *kalmar_text(KalmarReader *reader, const Syntax *node);
const char *kalmar_field_text(KalmarReader *reader, const Syntax *node, unsigned field);
bool kalmar_has_operator(const KalmarReader *reader, const Syntax *node, const char *symbol);
const Syntax *kalmar_unwrap(const Syntax *node);
void kalmar_emit(KalmarReader *reader, Ast *statement);
Ast *kalmar_int32(KalmarReader *reader, Span span, int32_t value);
/* A field of the running script's own variables. */
Ast *kalmar_local(KalmarReader *reader, Span span, const char *field);

/* constants.c */
Operand kalmar_read_constant(KalmarReader *reader, const Syntax *node);
/* Whether an expression has only numbers in it. */
bool kalmar_is_constant(const Syntax *node);
/* The comparison that a token stands for, or OP_NONE. */
Op kalmar_comparison(const KalmarReader *reader, const Syntax *token);

/* operands.c. Each conversion reports an operand that can never suit; `what` names its use. */
Operand kalmar_read_operand(KalmarReader *reader, const Syntax *node);
Operand kalmar_computed(OperandKind kind, Ast *ast);
bool kalmar_is_integer(Operand operand);
void kalmar_refuse(KalmarReader *reader, Operand operand, const char *what, const char *wanted);
Operand kalmar_number(KalmarReader *reader, Operand operand, const char *what);
Ast *kalmar_value(KalmarReader *reader, Operand operand);
Ast *kalmar_whole(KalmarReader *reader, Operand operand, const char *what);
/* Calls the runtime's `_NAME_integer` if the operand is known to be one, and else `general`. */
Ast *kalmar_call_with(KalmarReader *reader, const char *name, const char *general, Ast *first,
                      Operand last);

/* banks.c */
const Bank *kalmar_bank(const KalmarReader *reader, const Syntax *identifier);
void kalmar_offer_banks(Suggestion *suggestion);
Place kalmar_read_place(KalmarReader *reader, const Syntax *node);
/* The variable of a bank of words, or NULL where the runtime has to find it. */
Ast *kalmar_direct(KalmarReader *reader, Place place);
Operand kalmar_load(KalmarReader *reader, Place place);
Ast *kalmar_store(KalmarReader *reader, Place place, Operand operand);
Operand kalmar_reference(KalmarReader *reader, Place place);

/* assignments.c */
void kalmar_read_assignment(KalmarReader *reader, const Syntax *node);
void kalmar_read_pop(KalmarReader *reader, const Syntax *node);

/* conditions.c */
Ast *kalmar_read_condition(KalmarReader *reader, const Syntax *node);
Ast *kalmar_read_case_test(KalmarReader *reader, Operand subject, const Syntax *node);

/* control.c */
void kalmar_read_statement(KalmarReader *reader, const Syntax *node);
/* Pauses the script until its next turn, if `condition` holds or is NULL. */
void kalmar_pause(KalmarReader *reader, Span span, Ast *condition);
Ast *kalmar_return(KalmarReader *reader, Span span, bool has_ended);
/* Gives a loop, whose BLOCK takes the statements from now on. */
Ast *kalmar_open_loop(KalmarReader *reader, Span span, Ast *condition);
void kalmar_check_gotos(KalmarReader *reader);

/* calls.c */
/* Whether this is a call that only answers yes or no, and so may stand wherever a value does. */
bool kalmar_is_predicate(KalmarReader *reader, const Syntax *node);
Operand kalmar_read_call(KalmarReader *reader, const Syntax *node, bool is_used);

/* A built-in function as a manual would show it, or NULL if there is none of that name. */
const char *kalmar_builtin_heading(KalmarReader *reader, const char *name);

/* glossary.c */
void kalmar_write_glossary(KalmarReader *reader);

/* host.c */
Operand kalmar_call_host(KalmarReader *reader, const Syntax *node);

/* scripts.c */
Ast *kalmar_read_file(Unit *unit, const SyntaxTree *tree);
/* NULL if there is none. */
Script *kalmar_find_script(const KalmarReader *reader, const Syntax *identifier);
Ast *kalmar_script_number(KalmarReader *reader, Script *script, Span span);
/* The number of the script that an expression names or holds. */
Ast *kalmar_read_script_number(KalmarReader *reader, const Syntax *node, const char *what);
void kalmar_offer_scripts(const KalmarReader *reader, Suggestion *suggestion);
Script *kalmar_read_thread(KalmarReader *reader, const Syntax *node);
/* Adds a function to the module. `result` names a type of the library. */
Ast *kalmar_function(KalmarReader *reader, Span span, const char *name, const char *result);
/* `wrapper` is the kind of type around the library's, or AST_TYPE_NAME for none. */
void kalmar_parameter(KalmarReader *reader, Ast *function, const char *name, const char *type,
                      AstKind wrapper);
/* A function's name that C can spell. */
const char *kalmar_c_name(KalmarReader *reader, const char *prefix, const char *name);

/* syntax_errors.c */
void kalmar_explain(const struct Failure *failure);

#endif
