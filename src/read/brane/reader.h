/* What the parts of the BraneScript reader share. A part that meets an error reports it and still
   gives a node, so that the rest of the file is read too. */
#ifndef TANGOR_READ_BRANE_READER_H
#define TANGOR_READ_BRANE_READER_H

#include "read/compose.h"
#include "read/failure.h"
#include "read/syntax.h"

/* The grammar's rules that the reader tells apart. Expressions come last, from IDENTIFIER on. */
#define BRANE_KINDS(X)                \
    X(SHEBANG, "shebang")             \
    X(ATTRIBUTE, "attribute")         \
    X(IMPORT, "import")               \
    X(BLOCK, "block")                 \
    X(LET, "let")                     \
    X(ASSIGNMENT, "assignment")       \
    X(RETURN, "return")               \
    X(JUMP, "jump")                   \
    X(IF, "if")                       \
    X(WHILE, "while")                 \
    X(FOR, "for")                     \
    X(ON, "on")                       \
    X(PARALLEL, "parallel")           \
    X(FUNCTION, "function")           \
    X(CLASS, "class")                 \
    X(ARRAY_TYPE, "array_type")       \
    X(VERSION, "version")             \
    X(IDENTIFIER, "identifier")       \
    X(INTEGER, "integer")             \
    X(REAL, "real")                   \
    X(STRING, "string")               \
    X(TRUE, "true")                   \
    X(FALSE, "false")                 \
    X(NULL, "null")                   \
    X(PARENTHESISED, "parenthesised") \
    X(ARRAY, "array")                 \
    X(NEW, "new")                     \
    X(LOCATED, "located")             \
    X(CALL, "call")                   \
    X(INDEX, "index")                 \
    X(PROJECTION, "projection")       \
    X(UNARY, "unary")                 \
    X(BINARY, "binary")

#define BRANE_FIELDS(X)       \
    X(ARGUMENT, "argument")   \
    X(BODY, "body")           \
    X(CONDITION, "condition") \
    X(LEFT, "left")           \
    X(MEMBER, "member")       \
    X(NAME, "name")           \
    X(OPERATOR, "operator")   \
    X(OTHERWISE, "otherwise") \
    X(PARAMETER, "parameter") \
    X(RIGHT, "right")         \
    X(START, "start")         \
    X(STEP, "step")           \
    X(STRATEGY, "strategy")   \
    X(TYPE, "type")           \
    X(VALUE, "value")

enum {
    KIND_OTHER,
#define X(name, text) KIND_##name,
    BRANE_KINDS(X)
#undef X
};

enum {
    FIELD_NONE,
#define X(name, text) FIELD_##name,
    BRANE_FIELDS(X)
#undef X
};

/* What the reader knows of a variable. */
typedef struct Local Local;
struct Local {
    const Name *name;
    Local *hidden;
    const struct Body *body; /* that declares it */
    bool is_parameter;
    bool is_untyped; /* Brane's compiler would not know its type */
    bool is_changed;
    bool is_captured;
};

/* The top level, or the statements of a function or of a branch of `parallel`. */
typedef struct Body {
    const Syntax *block;
    bool returns_value;
} Body;

typedef struct {
    Unit *unit;
    const SyntaxTree *tree;
    Ast *file;
    Body *body;
    LIST(Local *) innermost; /* by name id */
    LIST(Local *) declared;
    Table resized;      /* by name id; see brane_may_resize */
    bool has_other_len; /* something but the built-in function has that name */
    bool sees_unit;     /* a function of that name is in scope */
    bool changes_self;  /* some method may, here or in a package */
    bool forks;         /* each branch of `parallel` is a process */
} BraneReader;

/* reader.c */
/* A node with the name in the syntax's name field, and its mark there. */
Ast *brane_named(BraneReader *reader, AstKind kind, const Syntax *node);
/* A node with the name that is the identifier's text. */
Ast *brane_identifier(BraneReader *reader, AstKind kind, const Syntax *identifier);
Local *brane_declare(BraneReader *reader, const Name *name, bool is_untyped);
/* NULL where no variable has the name. */
Local *brane_find(const BraneReader *reader, const Name *name);
/* Ends the scope of all but the first `count` variables. */
void brane_close_scope(BraneReader *reader, uint32_t count);
/* Records a change to the variable that a place is part of. False means that it is no place. */
bool brane_change(BraneReader *reader, const Ast *place);
/* Whether anything in the file could change the length of a variable of this name. */
bool brane_may_resize(const BraneReader *reader, const Name *name);
/* Whether one of a block's own statements defines a function of this name. */
bool brane_defines(const BraneReader *reader, const Syntax *block, const char *name);

/* statements.c */
/* Adds what a statement comes to, which may be nothing, to a block. */
void brane_read_statement(BraneReader *reader, Ast *block, const Syntax *node);
Ast *brane_read_block(BraneReader *reader, const Syntax *node);
/* Checks the site of an `on`, and gives its block. */
const Syntax *brane_placed_block(BraneReader *reader, const Syntax *node);

/* declarations.c */
Ast *brane_read_function(BraneReader *reader, const Syntax *node);
Ast *brane_read_class(BraneReader *reader, const Syntax *node);
/* The library's name for one of the built-in types, or NULL. */
const char *brane_library_type(const char *name);
Ast *brane_read_import(BraneReader *reader, const Syntax *node);

/* parallel.c */
Ast *brane_read_parallel(BraneReader *reader, const Syntax *node, bool is_used);

/* expressions.c */
Ast *brane_read_expression(BraneReader *reader, const Syntax *node);
/* Likewise, where `null` may stand too. */
Ast *brane_read_nullable(BraneReader *reader, const Syntax *node);

/* syntax_errors.c */
void brane_explain(const Failure *failure);

/* wording.c */
extern const Wording brane_wording;

#endif
