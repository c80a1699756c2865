/* Every place that names one thing, in all the programs that it is a part of; and renaming it. */
#ifndef TANGOR_WORKSPACE_REFERENCES_H
#define TANGOR_WORKSPACE_REFERENCES_H

#include "workspace/project.h"

typedef struct Meaning Meaning;

typedef struct {
    Site site;
    uint32_t offset; /* in its file's text */
    Spelling spelling;
    bool is_definition;
    Meaning *meaning;
} Reference;

typedef LIST(Reference *) ReferenceList;

/* A main file that was looked through, and how its program was. */
typedef struct {
    const char *path;
    uint32_t errors;
    uint64_t bindings; /* as `index_bindings` gives them */
} Visit;

typedef struct {
    const char *name; /* NULL if there is no name at the position */
    TermKind kind;
    /* By file, and then in order. They include those of whatever must have the same name: the
       methods that implement an interface, and the members that one function's versions use. */
    ReferenceList references;
    const char *obstacle; /* to renaming it; or NULL */
    LIST(Visit) visits;
    Table texts; /* of the files, by identity */
} Search;

/* The result is in the arena, and the index is released. */
Search references_find(Project *project, Arena *arena, Index *index, Position position);

/* rename.c */

/* Why the entity cannot be renamed, whatever its new name; or NULL. */
const char *rename_obstacle(const Index *index, Arena *arena, const Entity *entity);
/* A hash of which of a program's names stand for the same things. */
uint64_t index_bindings(const Index *index);

typedef struct {
    Site site;
    const char *text;
} Replacement;

typedef struct {
    LIST(Replacement) replacements; /* by file, and then in order */
    const char *refusal;            /* or NULL */
} Renaming;

/* Each program is checked as it would be afterwards. It may have no new error, and each of its
   names must mean what it did. The result is in the arena, and the index is released. */
Renaming rename_at(Project *project, Arena *arena, Index *index, Position position,
                   const char *name);

#endif
