/* What the parts of the sharkC64 reader share.

   The reader applies all of the language's rules for names and types, so the tree that it builds
   has no errors left for the checker. A part that meets an error reports it and gives a value of
   SHARK_UNKNOWN, about which nothing more is said. */
#ifndef TANGOR_READ_SHARK_READER_H
#define TANGOR_READ_SHARK_READER_H

#include "base/diag.h"
#include "read/compose.h"
#include "read/syntax.h"

/* The grammar's rules that the reader tells apart. The sections are in the order that a module
   must have them. */
#define SHARK_KINDS(X)                \
    X(MODULE, "module")               \
    X(USE, "use")                     \
    X(OWN, "own")                     \
    X(VAL, "val")                     \
    X(DAT, "dat")                     \
    X(VAR, "var")                     \
    X(TABLE, "table")                 \
    X(ASSIGNMENT, "assignment")       \
    X(CHAIN, "chain")                 \
    X(IF, "if")                       \
    X(WHILE, "while")                 \
    X(FOR, "for")                     \
    X(NUMBER, "number")               \
    X(TRUE, "true")                   \
    X(FALSE, "false")                 \
    X(NAME, "name")                   \
    X(ELEMENT, "element")             \
    X(CALL, "call")                   \
    X(PARENTHESISED, "parenthesised") \
    X(PREFIX, "prefix")               \
    X(CAST, "cast")

#define SHARK_FIELDS(X)           \
    X(ADDRESS, "address")         \
    X(ARGUMENT, "argument")       \
    X(BODY, "body")               \
    X(CONDITION, "condition")     \
    X(DECLARATION, "declaration") \
    X(DIRECTION, "direction")     \
    X(FUNCTION, "function")       \
    X(INDEX, "index")             \
    X(INIT, "init")               \
    X(KEYWORD, "keyword")         \
    X(LEFT, "left")               \
    X(MODULE, "module")           \
    X(NAME, "name")               \
    X(OPERATOR, "operator")       \
    X(OTHERWISE, "otherwise")     \
    X(PARAMETER, "parameter")     \
    X(RIGHT, "right")             \
    X(SECTION, "section")         \
    X(TYPE, "type")               \
    X(VALUE, "value")

enum {
    KIND_OTHER,
#define X(name, text) KIND_##name,
    SHARK_KINDS(X)
#undef X
};

enum {
    FIELD_NONE,
#define X(name, text) FIELD_##name,
    SHARK_FIELDS(X)
#undef X
};

typedef enum { SHARK_UNKNOWN, SHARK_BOOLEAN, SHARK_BYTE, SHARK_WORD, SHARK_INT } SharkType;

/* A Value's `effects`. */
enum { DOES_PEEK = 1 << 0, DOES_CALL = 1 << 1 };

typedef struct {
    SharkType type;
    Span span;
    unsigned effects;
    Ast *ast;                     /* NULL for a constant, which is in `bits` */
    uint16_t bits;                /* 0 or 1 for a boolean */
    Span written;                 /* a constant's digits, whose base the C keeps */
    const Name *untyped_constant; /* if it is just the name of one that is a plain number */
    /* An untyped value is made of plain numbers, and takes any type that holds them all. Until then
       it is computed in 16 bits, and `type` is the one that it favours. */
    bool is_untyped;
    int32_t lowest, highest; /* of those numbers */
} Value;

typedef struct Entity Entity;
typedef struct Interface Interface;
typedef LIST(Entity *) EntityList;

typedef struct {
    Table by_name;
    EntityList entities; /* in order */
} Scope;

typedef struct {
    Entity *callee;
    Span span;
} CallSite;

typedef enum { ENTITY_CONSTANT, ENTITY_VARIABLE, ENTITY_FUNCTION } EntityKind;

/* What a name stands for. */
struct Entity {
    EntityKind kind;
    const Name *name;
    const Name *core_name; /* in the tree that is built */
    Span span;
    const Interface *module;
    bool is_own;
    SharkType type; /* of an array's elements, or a function's result */

    /* Constants and variables. */
    Value value; /* the fixed or initial one; of SHARK_UNKNOWN if there is none */
    Ast *table;  /* an array's initial values, or NULL */
    unsigned dimensions;
    unsigned lengths[2];
    Value address; /* of SHARK_UNKNOWN if there is none */
    bool is_data;  /* a constant that is the address of some */
    bool is_parameter;
    bool is_assigned;

    /* Functions. */
    Scope locals;
    EntityList parameters;
    Entity *result;
    LIST(CallSite *) calls;
    enum { CALLS_UNSEEN, CALLS_OPEN, CALLS_FOLLOWED } search;
};

/* One element of a `dat` section. */
typedef struct {
    Entity *constant;
    AstList bytes;
} Data;

/* What the modules that use a module can know of it. */
struct Interface {
    Module *module;
    Scope scope;
    Table owned; /* the Span of each name in its `own` section */
};

/* All the modules of a program. A module sees each one that was read before it, whichever module
   has the `use` for it. */
typedef struct {
    LIST(Interface *) modules;
    LIST(Data *) data;   /* not loaded yet */
    const Data **owners; /* of each address; NULL until there is data */
    /* It has no `init`, and so is a part of a program, whose other modules lie beside it. */
    bool is_part;
} Project;

typedef struct {
    Unit *unit;
    const SyntaxTree *tree;
    Project *project;
    Interface *module;
    Ast *body;        /* the module's BLOCK */
    Entity *function; /* the one being read, or NULL */
    bool uses_faulty_module;
    bool is_declaring;
    bool sees_initial_values; /* a variable stands for its initial value */
    unsigned cycles;          /* about what a 6510 takes for the current block so far */
} SharkReader;

/* A variable, or an element of one. */
typedef struct {
    Entity *variable; /* NULL after an error */
    Span span;
    Value indexes[2];
} Place;

/* `target := source`, of two one-dimensional arrays. */
typedef struct {
    Entity *target, *source;
    bool is_down;
    Span span;
} ArrayCopy;

/* reader.c */
/* Reads the module that the identifier names. Gives false if it has errors. */
bool shark_use_module(SharkReader *reader, const Syntax *identifier);
/* Whether a `use` of that name would find a file. */
bool shark_has_module_file(SharkReader *reader, const Name *name);

/* nodes.c */
/* With no `right`, it is a prefix. */
Ast *shark_operator(SharkReader *reader, Span span, Op op, Ast *left, Ast *right);
Ast *shark_number(SharkReader *reader, Span span, SharkType type, unsigned bits);
Ast *shark_convert(SharkReader *reader, SharkType type, Ast *value);
Ast *shark_type_node(SharkReader *reader, Span span, SharkType type);
Ast *shark_array_type(SharkReader *reader, Ast *element, unsigned length);
Ast *shark_local_name(SharkReader *reader, Span span, const char *name);
Ast *shark_entity_name(SharkReader *reader, Span span, const Entity *entity);
/* A VAR. Its `type` or `value` may be NULL. */
Ast *shark_variable(SharkReader *reader, Span span, const Name *name, Ast *type, Ast *value);

/* names.c */
/* Declares the identifier in the current function, or else in the module. */
Entity *shark_declare(SharkReader *reader, EntityKind kind, const Syntax *identifier);
Entity *shark_scope_find(const Scope *scope, const Name *name);
Interface *shark_visible_module(const SharkReader *reader, const Name *name);
/* These two report what they cannot find, and then give NULL. */
Entity *shark_find(SharkReader *reader, const Syntax *name, bool is_called);
Entity *shark_find_member(SharkReader *reader, const Interface *module, const Syntax *identifier);
/* "a constant", "an array" and so on. */
const char *shark_describe(const Entity *entity);

/* glossary.c */
void shark_write_glossary(SharkReader *reader, const Syntax *module);

/* recursion.c */
void shark_refuse_recursion(SharkReader *reader);

/* values.c */
SharkType shark_read_type(const SharkReader *reader, const Syntax *node);
/* "a byte", "an int" and so on. */
const char *shark_a_type(SharkType type);
NumberType shark_number_type(SharkType type);
Value shark_constant(Span span, SharkType type, unsigned bits);
/* Of SHARK_UNKNOWN if no type holds both ends. */
Value shark_untyped(Span span, unsigned bits, int32_t lowest, int32_t highest);
bool shark_fits(Value value, SharkType type);
/* Gives an untyped value that type, and leaves any other as it is. */
Value shark_with_type(Value value, SharkType type);
/* The value as that type, or an error that says that `role` needs one. */
Value shark_require(SharkReader *reader, Value value, SharkType type, const char *role);
/* For a value that does not fit the type. */
const char *shark_describe_value(SharkReader *reader, Value value, SharkType wanted);
void shark_hint_at_cast(SharkReader *reader, Diagnostic *error, Value value, SharkType wanted);
Ast *shark_value_node(SharkReader *reader, Value value);

/* expressions.c */
Value shark_read_expression(SharkReader *reader, const Syntax *node);
Value shark_read_as(SharkReader *reader, const Syntax *node, SharkType type, const char *role);
/* `node` holds the arguments. */
Value shark_read_call(SharkReader *reader, Entity *function, const Syntax *node, Span name);

/* places.c */
bool shark_has_address(const Entity *variable);
/* In bytes. */
unsigned shark_size_of(const Entity *variable);
/* Reads a name or an element that must be one value, which can be assigned. */
Place shark_read_place(SharkReader *reader, const Syntax *node);
/* Likewise, for a name that has been found. */
Place shark_whole_place(SharkReader *reader, Entity *entity, Span span);
Value shark_load(SharkReader *reader, const Place *place);
/* Reports a value of the wrong type. */
Ast *shark_store(SharkReader *reader, const Place *place, Value value, Span span);

/* declarations.c */
void shark_read_declarations(SharkReader *reader, const Syntax *section);
/* Reports the sections of a module or a function that are repeated or out of order. */
void shark_check_sections(SharkReader *reader, const Syntax *parent);
/* Gives a variable its storage and its first value. */
void shark_define_variable(SharkReader *reader, Entity *variable);

/* copies.c */
/* NULL if the copy has to be a loop. */
Ast *shark_quick_copy(SharkReader *reader, const ArrayCopy *copy);

/* statements.c */
/* Reads the statements in a field. */
Ast *shark_read_block(SharkReader *reader, const Syntax *node, unsigned field);
Ast *shark_return(SharkReader *reader, Span span);

/* program.c */
/* Puts before all that the module holds what must precede every module of the program. */
void shark_start_program(SharkReader *reader, Span span);
/* What follows the main module's `init`. */
void shark_end_program(SharkReader *reader, Span span);

/* syntax_errors.c */
/* Whether the source may be a lone expression, as the code for `eval` may. */
bool shark_takes_expression(const Unit *unit, const Source *source);
void shark_report_no_module(Unit *unit, Span span);
void shark_explain(const struct Failure *failure);

#endif
