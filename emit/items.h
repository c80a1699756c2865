/* The emitter's own C, cut into the declarations and definitions that stand at file scope. */
#ifndef TANGOR_EMIT_ITEMS_H
#define TANGOR_EMIT_ITEMS_H

#include "base/arena.h"

#include <stdbool.h>

typedef enum { ITEM_NOTHING, ITEM_TYPE, ITEM_PROTOTYPE, ITEM_FUNCTION, ITEM_VARIABLE } ItemKind;

typedef struct {
    ItemKind kind;
    const char *lead; /* the blank lines, comments and directives before it */
    const char *text; /* up to the end of its last line */
    size_t head;      /* the length of the text before a body or an initialiser; 0 if it has none */
    LIST(const char *) names; /* that it declares */
    bool is_static;
} Item;

typedef LIST(Item *) Items;

/* What follows the last declaration is the lead of an ITEM_NOTHING. */
Items items_cut(Arena *arena, const char *text);

/* Steps over comments, and over the line breaks that a backslash hides. */
const char *items_end_of_line(const char *text);
/* The next word from `text` on that could name something at file scope, or NULL. */
const char *items_next_word(const char *text);
bool item_has_word(const Item *item, const char *word);
size_t item_lines(const Item *item);
/* Whether it is a variable that can change, or a function that has a static one. */
bool item_has_state(const Item *item);
/* The text with something else, which may be nothing, for its `static `. */
const char *item_with_linkage(Arena *arena, const Item *item, const char *linkage);
/* Likewise, but without a body or an initialiser. */
const char *item_declaration(Arena *arena, const Item *item, const char *linkage);

#endif
