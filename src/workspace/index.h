/* What each name in a program's own files stands for, even if the program has errors.

   A function is checked once for each set of types, so one name may stand for several things:
   `shape.area()` in a function without written types is a method of each class that it is given. */
#ifndef TANGOR_WORKSPACE_INDEX_H
#define TANGOR_WORKSPACE_INDEX_H

#include "check/names/symbols.h"
#include "workspace/sites.h"
#include "workspace/translate.h"

typedef struct {
    Term term;
    const Ast *ast;   /* that declares it; or NULL */
    const Ast *owner; /* of a member, its type or case; of a parameter, its function */
    const Ast *scope; /* the block, function or type that it is declared in, if in a user's file */
    const Symbol *symbol; /* of a variable, or of what is built in */
    const Module *module; /* that it names */
    uint32_t number;      /* from 1, in the order of first mentions; or 0 */
} Entity;

typedef LIST(Entity *) EntityList;

/* In `new P { x }`, one word names both a field and a value. */
typedef enum { WRITTEN_OUT, SHORTHAND_FIELD, SHORTHAND_VALUE } Spelling;

typedef struct {
    Span span;
    Entity *entity;
    const Ast *ast; /* NULL where a glossary gave it */
    Spelling spelling;
    uint32_t order;
} Mention;

typedef LIST(Mention *) MentionList;

typedef struct {
    Unit *unit;
    Arena *arena;
    const Language *language;
    const Source *source; /* the file that is asked about */
    const Module *module; /* its module, or NULL */
    Analysis analysis;
    MentionList mentions; /* in source order */
    AstList unknown;      /* each MEMBER of a value whose type is not known */
    bool knows_failures;
    Table entities, value_types, variable_types, case_types, calls, versions;
} Index;

/* The analysis must have been made for an editor. The source is its main file, or one that that
   imports. The index lives in the unit. */
Index *index_new(Unit *unit, const Language *language, const Source *source, Analysis analysis);

/* Those of the name at the position, or just before it. */
MentionList index_mentions_at(const Index *index, Position position);
/* The nodes of the file around a position, the outermost first. Both ends of one count. */
AstList index_path_to(const Index *index, Position position);
/* Likewise, down to the node that has CURSOR_NAME. It is empty if none does. */
AstList index_path_to_cursor(const Index *index);

#endif
