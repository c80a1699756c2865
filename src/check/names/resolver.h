/* What the files of name resolution share. resolve.c walks the tree. */
#ifndef TANGOR_CHECK_NAMES_RESOLVER_H
#define TANGOR_CHECK_NAMES_RESOLVER_H

#include "check/names/foreign_names.h"

typedef struct LabelledLoop {
    const Ast *ast;
    const Definition *function;
    const struct LabelledLoop *outer;
} LabelledLoop;

typedef struct {
    Program *program;
    Unit *unit;
    Names *names;
    SymbolList innermost; /* by name id */
    SymbolList declared;  /* every visible symbol, outermost first */
    uint32_t scope;
    uint32_t scope_count;
    uint32_t top_scope; /* of the module */
    Definition *function;
    Definition *generic; /* the innermost definition, whose type parameters can be used */
    Definition *module;
    DefinitionList nested; /* every function that may capture */
    unsigned loops;
    Position loop_start;          /* of the outermost one */
    const LabelledLoop *labelled; /* the innermost, even of another function */
    unsigned suggestions;
    const Ast *around; /* the node whose first child is being resolved */
    bool is_in_prelude;
} Resolver;

typedef struct {
    uint32_t scope;
    uint32_t declared;
} ScopeMark;

/* definitions.c */
Definition *definition_new(Resolver *resolver, Ast *ast);
void declare_definitions(Resolver *resolver, const AstList *statements);
void report_twice(Resolver *resolver, const Ast *ast, Span earlier);
/* Functions of one name are overloads, which the checker tells apart. */
void require_distinct(Resolver *resolver, const AstList *items);

/* labels.c */
void resolve_loop_jump(Resolver *resolver, const Ast *jump);

/* precedence.c */
/* Takes a BINARY whose names are resolved. */
void regroup_coalesce(Ast *ast);

/* scopes.c */
ScopeMark scope_open(Resolver *resolver);
void scope_close(Resolver *resolver, ScopeMark mark);

/* A symbol that is in no scope. */
Symbol *symbol_new(Resolver *resolver, SymbolKind kind, const Name *name, Span span);
Symbol *scope_declare(Resolver *resolver, SymbolKind kind, const Name *name, Span span);
void scope_declare_builtins(Resolver *resolver);

/* Searches outward, so an inner name hides an outer one. NULL means undeclared. */
Symbol *scope_find(const Resolver *resolver, const Name *name);
/* Records that the current function uses a symbol, and gives the one that it must use: a nested
   function sees a snapshot in place of a variable that may change. */
Symbol *scope_use(Resolver *resolver, Symbol *symbol);
/* Passes captures on to the functions that mention, or enclose, a capturing one. */
void scope_settle_captures(Resolver *resolver);
/* Records that the current function may change a place. */
void scope_change(Resolver *resolver, const Ast *place);

/* Takes the names that start with `_` or `tg_` out of the library's scope. */
void scope_hide_private_names(Resolver *resolver);
/* Leaves in scope only the names that the rules list. */
void scope_narrow_library(Resolver *resolver, const FileRules *rules);
void scope_import_unqualified(Resolver *resolver, const Ast *import);

void scope_report_unknown(Resolver *resolver, const Ast *ast, bool wants_type);

/* attributes.c: takes them out of the comment. */
void read_attributes(Unit *unit, Definition *function);

/* c_names.c */
void declare_c_types(Resolver *resolver);
void declare_c_names(Resolver *resolver, const AstList *statements);
void settle_c_functions(Resolver *resolver, const AstList *statements);

/* type_names.c */
/* Declares a definition's own in the current scope, after those that it shares. */
void declare_type_parameters(Resolver *resolver, Definition *definition);
void resolve_type_name(Resolver *resolver, Ast *ast);

#endif
