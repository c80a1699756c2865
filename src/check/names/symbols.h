/* Names, bound once for all specialisations. Resolving needs no types. */
#ifndef TANGOR_CHECK_NAMES_SYMBOLS_H
#define TANGOR_CHECK_NAMES_SYMBOLS_H

#include "ir/build.h"
#include "read/ast.h"

typedef struct Symbol Symbol;
typedef struct Definition Definition;
typedef LIST(Symbol *) SymbolList;
typedef LIST(Definition *) DefinitionList;

/* That can be in scope at once. */
enum { MOST_TYPE_PARAMETERS = 16 };

typedef enum {
    SYMBOL_VARIABLE,
    SYMBOL_FUNCTION,
    SYMBOL_BUILTIN, /* a function that the checker itself supplies */
    SYMBOL_C_NAME,  /* a variable or a constant of C's */
    SYMBOL_TYPE,
    SYMBOL_TYPE_PARAMETER, /* `slot` is its place in the Bindings */
    SYMBOL_MODULE,
    SYMBOL_CASE /* of whichever enum the context wants; `definition` is one that has it */
} SymbolKind;

/* What a call does to the function that it stands in. */
typedef enum { CONTROL_RETURNS, CONTROL_LEAVES, CONTROL_YIELDS } Control;

struct Symbol {
    SymbolKind kind;
    const Name *name;
    Span span;
    Symbol *outer;   /* what the name meant before: an overload, or something hidden */
    uint32_t scope;  /* equal for symbols of one block */
    bool is_prelude; /* of the part of the library that needs no import */

    /* Variables. */
    Definition *owner;
    uint32_t slot;
    bool is_constant;
    bool is_tested;       /* as a Variable is */
    bool is_failure_text; /* the `e` of a `catch e` that names no type */
    bool is_reassigned;
    Position unassigned_until; /* of one that is: no use before here can follow an assignment */
    bool is_top_level;
    bool is_shared;   /* a function other than its owner may change it; see FileRules */
    bool is_folded;   /* a constant whose value is computed at translation time */
    bool is_checking; /* its type is being worked out ahead of its turn */
    Ast *declaration;
    Symbol *original; /* of a snapshot: the variable that a nested function copied */
    Variable *global;
    Node *value; /* of a folded constant */

    Definition *definition; /* of a function, class, enum or module */
    const struct Builtin *builtin;
    Control control; /* of a builtin */
    TypeKind makes;  /* of Map, Set and Generator */
    Type *type; /* of a generic, with unknown arguments; NULL for Map, Set and a generic alias */
    uint32_t arity;             /* how many type arguments it takes */
    const struct CShape *shape; /* of a C type or name, once it is known */
    bool is_c_volatile, is_c_place;
};

/* A function, lambda, field default, class, enum or module. */
struct Definition {
    Ast *ast;
    const Name *name;
    Definition *parent; /* the function or module around it */
    Definition *module;
    const FileRules *rules; /* of its module */
    bool is_library;        /* of the prelude or a standard module */
    /* Those in scope. The first ones belong to the functions around it, and are fixed by them. The
       rest, its class's and its own, are inferred for each use. */
    SymbolList type_parameters;
    uint32_t inherited_types;

    /* Functions and modules. */
    uint32_t slot_count;
    SymbolList captures;
    SymbolList snapshots;     /* mutable variables that are copied where a function is defined */
    DefinitionList mentioned; /* nested functions whose captures it must pass on */
    Definition *container;    /* the class or enum of a method */
    bool returns_value;
    bool is_generator; /* it calls the built-in `yield` */
    bool is_unchecked; /* at run time */
    Role role;
    const char *notation; /* of its first argument; or NULL */
    uint32_t instance_count;
    bool speaks_c; /* an extern that is declared in C's terms, and called through glue */
    const struct CSignature *c_signature;

    /* Classes and enums. */
    Type *type;
    SymbolList members; /* methods; for a module, all its top-level names */
    Table last_member;  /* of a module, by name */

    SymbolList at_cursor; /* of a module: all that is visible at its CURSOR_NAME, outermost first */
    FunctionList sketches; /* of the main module, for an editor: those that nothing calls */
    Function *top_level;   /* of a module, once it has been imported */
};

/* A function that the checker itself supplies. */
typedef struct {
    const char *name;
    const struct Builtin *builtin;
    Control control;
} BuiltinName;

typedef struct {
    LIST(BuiltinName) builtins; /* given to the resolver, for the outermost scope */
    Table library;              /* the innermost symbol for each name of the library */
    SymbolList public_library;
    DefinitionList runtime; /* the library's files for the main module's language */
    DefinitionList modules;
    DefinitionList containers;
    SymbolList aliases;
    Table cases;                        /* a SYMBOL_CASE for the name of each case */
    DefinitionList functions;           /* the user's that capture nothing, and methods */
    DefinitionList overloads[OP_COUNT]; /* of the built-in operators, from every module */
} Names;

/* Binds every name in the library's modules and then the program's, and reports unknown ones. */
void resolve_program(Program *program, const ModuleList *library, const ModuleList *modules,
                     Names *names);

/* A module's top-level symbol of that name, or NULL. Its overloads follow in the same scope. */
Symbol *module_member(const Definition *module, const Name *name);
Symbol *names_in_library(const Names *names, const Name *name);
/* NULL if no enum has a case of this name. */
Symbol *case_named(const Names *names, const Name *name);
bool symbol_is_callable(const Symbol *symbol);
bool symbol_is_c_type(const Symbol *symbol);
/* Whether an annotation names one of C's types, itself or through `type` aliases. */
bool annotation_names_c_type(const Ast *type);
bool symbol_is_extern(const Symbol *symbol);
/* Whether a pattern compares with it. */
bool symbol_is_constant(const Symbol *symbol);
bool name_is_capitalised(const Name *name);
/* Whether a resolved expression is built of literals, folded constants and built-in operators. */
bool ast_is_foldable(const Ast *ast);
/* Whether this is `a ?? b`, and not known to mean a `??` that the script defines. */
bool ast_is_coalesce(const Ast *ast);
/* The last method of that name; its overloads follow it. */
Symbol *method_of(const Type *type, const Name *name);
/* The module, class or enum that an expression names, or NULL. */
Symbol *named_scope(Ast *ast);
/* What a name stands for, alone or after a module's; or NULL. */
Symbol *symbol_named(Ast *ast);
int32_t find_case(const Type *enumeration, const Name *name);
/* Whether a value can be checked where it is used: it has no effect and names no variable. */
bool ast_stands_alone(const Ast *ast);
bool ast_mentions(const Ast *ast, const Name *name);
bool definition_has_self(const Definition *definition);
bool definition_is_generic(const Definition *definition);
/* Whether it has one version only: it is not generic, and every parameter has a written type. */
bool definition_is_typed(const Definition *definition);

#endif
