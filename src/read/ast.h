/* The syntax tree that every reader builds. It holds no trace of the language it came from. */
#ifndef TANGOR_READ_AST_H
#define TANGOR_READ_AST_H

#include "base/buffer.h"
#include "base/operators.h"
#include "base/source.h"
#include "read/glossary.h"
#include "read/rules.h"

/* Each kind, with the members that it uses. A member marked ? may be NULL.

   An ARM's pattern is an expression, a RANGE, a WILDCARD or a TYPED; or a CALL, TUPLE or ARRAY of
   patterns. Three FUNCTIONs with AST_OPERATOR are known by name and parameter count: `$` with one
   (printing), `[]` with two and `[]=` with three (indexing). */
#define AST_KINDS(X)                                                                              \
    X(ERROR)          /* nothing: it stands for what a reported error has left out */             \
    X(INTEGER)        /* integer (the magnitude), suffix, AST_NEGATIVE; also 'a' */               \
    X(REAL)           /* real, single (the same digits rounded once, to a float), suffix */       \
    X(BOOL)           /* integer */                                                               \
    X(STRING)         /* bytes, length */                                                         \
    X(INTERPOLATION)  /* list: the parts, with plain text as STRING */                            \
    X(FORMAT)         /* left, format: `${x:>8}`, only as a part of an INTERPOLATION */           \
    X(NULL)           /* nothing */                                                               \
    X(NAME)           /* name */                                                                  \
    X(WILDCARD)       /* `_` in a pattern, or in a tuple that is assigned to */                   \
    X(TUPLE)          /* list; empty for (). In a pattern: of NAME, WILDCARD and TUPLE */         \
    X(ARRAY)          /* list; `[a..b]` has one RANGE. In an ARM: of patterns, and one REST? */   \
    X(REST)           /* pattern? (a NAME or WILDCARD): `..rest`, anywhere in an array pattern */ \
    X(TYPED)          /* pattern (a NAME or WILDCARD), annotation: `c: Circle`, in an ARM */      \
    X(MAP)            /* list of PAIR */                                                          \
    X(PAIR)           /* left, right */                                                           \
    X(RANGE)          /* left, right, AST_INCLUSIVE; only in FOR, ARRAY, INDEX and ARM */         \
    X(SECTION)        /* name (the symbol), op (OP_NONE for a user's operator) */                 \
    X(UNARY)          /* name, op, left */                                                        \
    X(BINARY)         /* name, op (OP_NONE for a user's operator and for `??`), left, right */    \
    X(IN)             /* left, right: `x in xs` */                                                \
    X(ASSIGN)         /* left, right */                                                           \
    X(COMPOUND)       /* name and op (of `+` for `+=`), left, right */                            \
    X(INCREMENT)      /* op (OP_ADD or OP_SUB), left, AST_POSTFIX */                              \
    X(ADDRESS)        /* left */                                                                  \
    X(DEREFERENCE)    /* left */                                                                  \
    X(CALL)           /* left, list; `x.f(y)` has a MEMBER on the left */                         \
    X(ARGUMENT)       /* name, value: `width: 3`, in a CALL's list after all that have no name */ \
    X(INDEX)          /* left, right; only here may a RANGE lack either end, or both */           \
    X(MEMBER)         /* left, name, AST_OPTIONAL */                                              \
    X(ELEMENT)        /* left, integer, AST_OPTIONAL: `t.0` */                                    \
    X(NEW)            /* type (a TYPE_NAME), list of FIELD with name, value, AST_SHORTHAND */     \
    X(BLOCK)          /* list; a file's has its module */                                         \
    X(IF)             /* condition, then, otherwise? (a BLOCK or an IF) */                        \
    X(WHILE)          /* condition, body, name? (its label, with which its span starts) */        \
    X(BINDING)        /* pattern, value: `var x = opt`, only as a condition */                    \
    X(FOR)            /* pattern, value, body, name? (likewise) */                                \
    X(MATCH)          /* value, list of ARM */                                                    \
    X(ARM)            /* list of patterns, condition? (the guard), body */                        \
    X(TRY)            /* body, list of CATCH (at least one) */                                    \
    X(CATCH)          /* name? (none for `_` too), type?, body */                                 \
    X(BREAK)          /* name? (a loop's label, with which its span ends) */                      \
    X(CONTINUE)       /* name? (likewise) */                                                      \
    X(RETURN)         /* value? */                                                                \
    X(LABEL)          /* name; only in a BLOCK, and in no FOR that a GOTO is outside of */        \
    X(GOTO)           /* name, of a LABEL that the reader has seen in this function */            \
    X(SUSPEND)        /* left (the frame), value: see lower/resumable.c */                        \
    X(VAR)            /* pattern, value?, annotation?, AST_CONST; `a, b: A, B` makes tuples */    \
    X(FUNCTION)       /* name, op, list of PARAMETER, type? (the result), body?, declaration */   \
    X(LAMBDA)         /* list of PARAMETER, type?, body; also what a `_` operand makes */         \
    X(PARAMETER)      /* name?, type?, value? (the default), body? (the NAME after `for`) */      \
    X(CLASS)          /* name, list of FIELD and FUNCTION, declaration, AST_RESOURCE */           \
    X(FIELD)          /* name, type?, value?, declaration (in a class) */                         \
    X(ENUM)           /* name, list of CASE and FUNCTION, declaration */                          \
    X(CASE)           /* name, list of FIELD */                                                   \
    X(INTERFACE)      /* name, list of FUNCTION (with no body, and `self` first), declaration */  \
    X(TYPE_ALIAS)     /* name, type, declaration: `type Grid = int[][]` */                        \
    X(C_TYPE)         /* name, type?, declaration: `extern type`. That type may have AST_CONST */ \
    X(C_STRUCT)       /* name, list of FIELD, declaration, AST_OPAQUE: `extern class` */          \
    X(C_NAME)         /* name, type?, value?, declaration, AST_CONST: `extern var` and `const` */ \
    X(GENERICS)       /* list of TYPE_PARAMETER: `<K, V>`; see Ast's `generics` */                \
    X(TYPE_PARAMETER) /* name */                                                                  \
    X(IMPORT)         /* value (a STRING, or a standard NAME), list? (choices), name, module */   \
    X(TYPE_NAME)      /* name, left? (the module's NAME), list (the arguments in < >) */          \
    X(TYPE_ARRAY)     /* type, value? (a fixed length) */                                         \
    X(TYPE_OPTIONAL)  /* type */                                                                  \
    X(TYPE_POINTER)   /* type */                                                                  \
    X(TYPE_TUPLE)     /* list */                                                                  \
    X(TYPE_FUNCTION)  /* list, type (the result) */

typedef enum {
#define X(kind) AST_##kind,
    AST_KINDS(X)
#undef X
} AstKind;

enum {
    AST_NEGATIVE = 1 << 0, /* a minus sign stands directly before an INTEGER's digits */
    AST_INCLUSIVE = 1 << 1,
    AST_POSTFIX = 1 << 2,
    AST_CONST = 1 << 3,
    AST_YIELDS = 1 << 4, /* a function's body gives its result: it has `=` or `->` */
    AST_EXPORT = 1 << 5,
    AST_EXTERN = 1 << 6,
    AST_OPERATOR = 1 << 7, /* a FUNCTION whose name is an operator's symbol */
    AST_ALIAS = 1 << 8,    /* `(<>) = f`, read as `fun (<>)(lhs, rhs) = f(lhs, rhs)` */
    AST_PARENTHESISED = 1 << 9,
    AST_LIBRARY = 1 << 10,    /* a NAME or TYPE_NAME of the library, private ones included */
    AST_TOP_LEVEL = 1 << 11,  /* a NAME at the top level of `module`, whatever else has that name */
    AST_UNNAMED = 1 << 12,    /* an IMPORT that runs its module, and declares no name for it */
    AST_SHOWS_VARS = 1 << 13, /* a module's BLOCK that does the work of --show-vars itself */
    AST_UNQUALIFIED = 1 << 14, /* an IMPORT whose functions and types need no prefix */
    AST_ISOLATED = 1 << 15,    /* a CALL of a LAMBDA, after which every variable is as it was */
    AST_UNTYPED = 1 << 16,     /* an operand whose type the source does not show; see coerce.c */
    AST_HOOK = 1 << 17, /* an extern whose C name takes the prefix, and that is handed the state */
    AST_OUTERMOST = 1 << 18, /* an export that does nothing but fail if an extern calls it */
    AST_WEAK_NAME = 1 << 19, /* an IMPORT whose name is made up, and so hides no other */
    AST_CONTESTED = 1 << 20, /* likewise, and another IMPORT has it, so that this has none */
    AST_RESOURCE = 1 << 21,  /* a CLASS that is declared with `resource` */
    AST_OPTIONAL = 1 << 22,  /* `a?.b`; it is set only on the link that has the `?.` */
    AST_SHORTHAND = 1 << 23, /* `new P { text }`: the FIELD's value is a NAME with the same span */
    AST_VOLATILE = 1 << 24,  /* a VAR */
    AST_VARIADIC = 1 << 25,  /* an extern FUNCTION that ends in `...` */
    AST_OPAQUE = 1 << 26,    /* a C_STRUCT whose fields C keeps to itself */
    AST_BIT_FIELD = 1 << 27, /* a FIELD of a C_STRUCT */
    AST_SCOPED = 1 << 28,    /* a PARAMETER that takes a callback, which C does not keep */
    AST_TEST = 1 << 29,      /* a FUNCTION written `test "name" { }`, which no name stands for */
};

/* The name where an error has left none, as after the dot of `xs.`. No program can write it. */
#define MISSING_NAME "<missing>"
/* What an editor puts at its cursor, to learn what could stand there. */
#define CURSOR_NAME "tangor0cursor"

/* A test's name is its title between this and a quote, so that it is the name of nothing else. */
#define TEST_OPENING "test \""

typedef struct Ast Ast;
typedef struct Module Module;
typedef LIST(Ast *) AstList;

/* What few externs say. Each member may be NULL. */
typedef struct {
    const char *c_name;  /* after `as` */
    const char *reason;  /* after `unavailable` */
    const char *release; /* after `drop` */
} Foreign;

typedef struct {
    const char *comment; /* the lines directly above, without their markers; or NULL */
    union {
        const char *header; /* the string after `extern`, or NULL */
        const char *c_name; /* the string after `export`, or NULL */
    };
    const Foreign *foreign; /* of an extern or one of its fields; or NULL */
} Declaration;

/* [[fill]align][+][0][width][,][.digits][style]. Whether it suits the value is not yet checked. */
typedef struct {
    uint32_t fill;  /* a code point; ' ' unless one is given */
    uint16_t width; /* 0 for none */
    int16_t digits; /* -1 for none */
    char align;     /* '<', '^', '>' or 0 */
    char style;     /* 'x', 'X', 'b', 'o', 'e' or 0 */
    bool has_plus, has_zeros, has_commas;
} Format;

struct Ast {
    uint8_t kind;   /* AstKind */
    uint8_t op;     /* Op */
    uint8_t suffix; /* NumberType */
    uint32_t flags;
    Span span;
    Span mark; /* where a caret belongs: the operator, name, keyword or `[`; else the span */
    const Name *name;
    /* The children, under the names that suit each kind. */
    union {
        Ast *child[3];
        struct {
            Ast *left, *right;
        };
        struct {
            Ast *condition, *then, *otherwise;
        };
        struct {
            Ast *pattern, *value;
            union {
                Ast *body, *annotation;
            };
        };
        struct {
            Ast *libraries, *imported,
                *packages; /* an IMPORT's ARRAYs of STRING, or NULL, around its value */
        };
        struct {
            Ast *type;     /* shares the first place: no kind has both this and a pattern */
            Ast *generics; /* of a FUNCTION, CLASS, ENUM, INTERFACE or TYPE_ALIAS; or NULL */
        };
    };
    AstList list;
    union {
        uint64_t integer;
        struct {
            double real;
            float single;
        };
        struct {
            const char *bytes; /* ends in a NUL, and may hold others */
            uint32_t length;
        };
        Format format;
        Declaration declaration;
        Module *module;
        /* The checker's notes on a NAME, MEMBER, TYPE_NAME, PARAMETER or operator. */
        struct Symbol *symbol;
    };
    /* The checker's notes on a FUNCTION, LAMBDA, CLASS or ENUM. */
    struct Definition *definition;
};

/* Operator characters in a row that were read as several operators. */
typedef struct {
    const Name *symbol;
    Span run;
    Span operation;
} SplitRun;

struct Module {
    const Source *source;
    const Name *name;    /* the file's name, less its folder and extension */
    const char *library; /* the part of the library that only such modules need, or that it is in */
    const FileRules *rules;
    Ast *body;                    /* a BLOCK */
    uint32_t index;               /* in the list of modules */
    LIST(const Name *) operators; /* that it defines */
    LIST(SplitRun) split_runs;
    Glossary *glossary; /* for an editor, if its reader binds names itself; else NULL */
    LIST(Span) damage;  /* the parts that were read with errors; see damage.h */
};

typedef LIST(Module *) ModuleList;

/* The mark starts as the span. */
Ast *ast_new(Unit *unit, AstKind kind, Span span);
void ast_dump(Buffer *out, const Ast *ast);
/* The name that C has for what an extern or one of its fields declares. */
const char *c_spelling(const Ast *declaration);

#endif
