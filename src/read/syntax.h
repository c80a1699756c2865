/* The concrete tree, which the parser builds and the readers roam. */
#ifndef TANGOR_READ_SYNTAX_H
#define TANGOR_READ_SYNTAX_H

#include "read/language.h"
#include "read/loader.h"

/* A named node, or a token that fills a field. Other tokens and comments are left out. */
typedef struct Syntax Syntax;
struct Syntax {
    const Syntax *first; /* child */
    const Syntax *next;  /* sibling */
    Span span;
    uint16_t kind;  /* the position in the language's kinds, or 0 */
    uint16_t field; /* likewise, of the field that it fills in its parent */
};

typedef struct SyntaxTree {
    const Source *source;
    const Syntax *root;
    LIST(Span) comments; /* in order */
    LIST(Span) repairs;  /* of syntax errors, each from the edit to the fault, in order */
    Arena arena;
    Module *module;   /* the one being read; it has no body yet */
    const File *file; /* NULL where imports are not followed */
} SyntaxTree;

/* Reports and repairs syntax errors. False means that there is no tree, and nothing to release. */
bool syntax_parse(Unit *unit, const Language *language, const Source *source, SyntaxTree *tree);
void syntax_release(SyntaxTree *tree);

/* Whether a repair inserted it, so that it has no text. */
bool syntax_is_missing(const Syntax *node);

/* The first child in that field, or NULL. */
const Syntax *syntax_field(const Syntax *parent, unsigned field);
/* The next sibling in the same field, or NULL. */
const Syntax *syntax_next(const Syntax *child);
uint32_t syntax_count(const Syntax *parent, unsigned field);

/* The source from that place on. */
const char *syntax_text(const SyntaxTree *tree, Position position);
/* True if the node holds exactly that text. */
bool syntax_reads(const SyntaxTree *tree, const Syntax *node, const char *text);
/* A missing node gets MISSING_NAME. */
const Name *syntax_name(Unit *unit, const SyntaxTree *tree, const Syntax *node);
/* The keyword that a node starts with. */
Span syntax_keyword(const SyntaxTree *tree, const Syntax *node);

/* Walks the children in a field. Field 0 holds those that the grammar puts in none. */
#define SYNTAX_EACH(child, parent, field) \
    for (const Syntax *child = syntax_field(parent, field); child; child = syntax_next(child))

#endif
