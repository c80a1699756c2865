/* The things that names stand for, and which of them a name could mean. */
#ifndef TANGOR_WORKSPACE_ENTITIES_H
#define TANGOR_WORKSPACE_ENTITIES_H

#include "workspace/index.h"

/* Each gives the one entity that is defined at that place. */
Entity *entity_of_term(Index *index, Term term);
Entity *entity_of_declaration(Index *index, const Ast *ast, const Ast *owner);
Entity *entity_of_symbol(Index *index, const Symbol *symbol);
Entity *entity_of_function(Index *index, const Definition *function);

TermKind term_kind_of(const Ast *declaration, const Ast *owner);
void entities_add(Index *index, EntityList *list, Entity *entity);

/* In these, a NULL name stands for any. */

/* Adds the fields, cases and methods that a type declares. */
void add_members_of_type(Index *index, EntityList *list, const Type *type, const Name *name);
/* Likewise for what the symbol of a module or a type offers after a dot. */
void add_members_of_scope(Index *index, EntityList *list, const Symbol *scope, const Name *name);
/* Adds the functions that come along with a type: its module's, and those for iterators. */
void add_companions(Index *index, EntityList *list, const Type *type, const Name *name);

/* The types whose members a MEMBER selects from. */
TypeList receivers_of(const Index *index, const Ast *member);
/* The classes that a NEW makes. */
TypeList types_made_by(const Index *index, const Ast *made);

/* How well a function's first parameter suits a value. */
typedef enum { FIT_NONE, FIT_UNTYPED, FIT_TYPED } Fit;
Fit entity_fit(const Entity *function, const Type *first);

/* All that a CALL could be calling, whatever its arguments. */
EntityList candidates_of(Index *index, const Ast *call);
/* What it does call, or else the likeliest of those. */
EntityList callees_of(Index *index, const Ast *call);
/* What a NAME or a MEMBER stands for where it is not called. */
EntityList meanings_of(Index *index, const Ast *ast);

#endif
