/* What an editor asks about a place in a file, even one with errors. An answer lasts until the
   project is used again. */
#ifndef TANGOR_WORKSPACE_QUERY_H
#define TANGOR_WORKSPACE_QUERY_H

#include "workspace/describe.h"
#include "workspace/project.h"

/* hover.c. Any text but the heading may be NULL. */
typedef struct {
    const char *heading; /* code */
    const char *comment;
    const char *uses;     /* code: a line for each set of types that a function is used with */
    const char *failures; /* the types that a call can fail with */
} Description;

typedef struct {
    Range range;
    LIST(Description) descriptions;
} Hover;

Hover query_hover(Index *index, Position position);

/* definition.c */
SiteList query_definitions(Project *project, Index *index, Position position);
/* Where a C header declares it, with the comment there. The path is NULL if none does. */
Site query_c_origin(const Index *index, const Entity *entity, const char **comment);

/* hints.c */
typedef struct {
    Point point;
    const char *label;
    bool names_parameter; /* and else it gives a type */
} InlayHint;

typedef LIST(InlayHint) InlayHints;

InlayHints query_hints(Index *index, Span span);

/* completion.c */
typedef struct {
    TermKind kind;
    const char *name;
    const char *heading, *comment; /* or NULL */
    unsigned rank;                 /* the likeliest have the lowest */
} Completion;

typedef struct {
    Range range; /* of the word that one would replace */
    LIST(Completion) items;
} Completions;

/* This and the next release the index. */
Completions query_completions(Project *project, Index *index, Position position);

/* signatures.c */
typedef struct {
    Heading heading;
    const char *comment; /* or NULL */
    uint32_t parameter;  /* at the position; past the last if there is none */
} Signature;

typedef struct {
    LIST(Signature) items;
    uint32_t likeliest;
} Signatures;

Signatures query_signatures(Project *project, Index *index, Position position);

/* outline.c */
typedef struct OutlineItem OutlineItem;
typedef LIST(OutlineItem *) Outline;

struct OutlineItem {
    TermKind kind;
    const char *name;
    Range range, extent; /* of its name, and of all of it */
    Outline members;
};

Outline query_outline(Project *project, const char *path);

/* formatting.c */
typedef struct {
    Range range;
    const char *text;
} TextEdit;

typedef LIST(TextEdit) TextEdits;

/* False means that the file is in another language, or that the formatter refuses it. */
bool query_formatting(Project *project, const char *path, TextEdits *edits);

/* excerpt.c. The C of each version of the function at the position, or else of the file's top
   level. On NULL, `*problem` says why there is none. Both are in the arena. */
const char *query_c(Project *project, Arena *arena, Index *index, Position position,
                    const char **problem);
/* The innermost named function there, or NULL. */
const Ast *query_function_at(const Index *index, Position position);

#endif
