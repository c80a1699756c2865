/* A text whose line breaks are yet to be chosen: the groups of Oppen and Wadler, in a flat list.

   A group that fits on its line is flat, and takes none of its breaks. In any other, each break
   follows its rule. A new line is indented from the line on which the break's group starts. */
#ifndef TANGOR_FORMAT_DOCUMENT_H
#define TANGOR_FORMAT_DOCUMENT_H

#include "base/buffer.h"

#include <stdbool.h>

/* In characters. Indentation stops growing at its limit, so that the result stays linear in size.
 */
enum { PAGE_WIDTH = 100, INDENT_WIDTH = 4, DEEPEST_INDENT = 40 * INDENT_WIDTH };

typedef enum { GROUP_UNDECIDED, GROUP_FLAT, GROUP_BROKEN, GROUP_IN_ROWS } GroupState;

typedef struct {
    uint32_t start, end; /* its pieces */
    uint32_t measured;   /* it is flat if all fits up to the first break from this piece on */
    bool is_forced;      /* it is never flat */
    bool keeps_rows;     /* its items stay in the author's rows, if all of those fit */
    bool has_breaks;
    /* The printer's. */
    GroupState state;
    unsigned indent;
} Group;

typedef enum {
    BREAK_NEVER,
    BREAK_TOGETHER, /* with the group's others */
    BREAK_FILL,     /* if what follows, up to the group's next break, does not fit */
    BREAK_HANG,     /* likewise, unless that cannot be whole on the next line and can start here */
    BREAK_WRAP,     /* if what follows does not fit up to the next break of any group */
    BREAK_ALWAYS
} BreakRule;

typedef struct {
    Group *group;
    BreakRule rule;
    uint8_t depth;    /* levels of indentation */
    char flat_mark;   /* a comma or semicolon where the line goes on, or 0 */
    char broken_mark; /* likewise, where it ends */
    bool has_space;   /* where the line goes on */
    bool is_blank;    /* an empty line follows */
    bool is_in_row;   /* it lies between two items that the author wrote on one line */
} Break;

typedef enum {
    PIECE_TEXT,
    PIECE_STARRED,        /* a comment whose further lines start with stars, to be lined up */
    PIECE_COMMENT,        /* one that ends its line, and may pass the margin */
    PIECE_PADDED_COMMENT, /* likewise, and lined up with those of the neighbouring lines */
    PIECE_BREAK
} PieceKind;

typedef struct {
    PieceKind kind;
    uint16_t width; /* of its first line, as far as that matters */
    bool is_multiline;
    union {
        struct {
            const char *text;
            uint32_t length;
        };
        Break line_break;
    };
} Piece;

typedef struct {
    Arena *arena;
    LIST(Piece) pieces;
    LIST(Group *) groups; /* in the order of their starts */
} Document;

/* The text must outlive the document. */
void document_add(Document *document, PieceKind kind, const char *text, size_t length);
void document_break(Document *document, Break line_break);

Group *document_open(Document *document);
/* Leaves what follows out of the group's measure, from its first break on. */
void document_end_measure(const Document *document, Group *group);
void document_close(const Document *document, Group *group);

size_t count_characters(const char *text, size_t length);

/* Breaks that come before any text are dropped. */
void document_print(Document *document, Buffer *out);

#endif
