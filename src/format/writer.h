/* Copies a source into a document, token by token, so that none is lost or moved. The layout says
   only how to join each token to the next; the comments between them are dealt with here. */
#ifndef TANGOR_FORMAT_WRITER_H
#define TANGOR_FORMAT_WRITER_H

#include "format/document.h"
#include "read/syntax.h"

/* What lies between two tokens: white space, comments, commas and semicolons. */
typedef struct {
    Span span;
    uint32_t first_comment, end_comment;
    Position separator; /* the first comma or semicolon, or 0 */
    bool has_newline;   /* outside its comments */
} Gap;

/* Where a joint lies in a list. An empty list has one joint, which both opens and closes it. */
enum { PLACE_OPENING = 1, PLACE_BETWEEN = 2, PLACE_CLOSING = 4 };

typedef struct {
    Break line_break;
    unsigned place;
    bool is_sticky; /* if the author ended the line here, the group is never flat */
} Joint;

typedef struct {
    Document *document;
    const SyntaxTree *tree;
    Span token;          /* the last one written */
    Gap gap;             /* after it */
    Span commented_line; /* the next line that ends in a `//` comment, up to that comment */
    uint32_t unseen;     /* the first comment after that one */
} Writer;

Writer writer_start(Document *document, const SyntaxTree *tree);

/* Writes the gap after the last token. A line that ends in a comment is never split. */
void writer_join(Writer *writer, Joint joint);
/* Likewise in a list. Items that share a line under a comment `// allow:` stay together, since it
   is about that line. `*is_allowed` starts as false, and goes from each joint to the next. */
void writer_join_item(Writer *writer, Joint joint, bool *is_allowed);
/* Writes the source from the end of the gap up to `end`, as it is. */
void writer_copy(Writer *writer, Position end);
/* Writes a keyword or a piece of punctuation. */
void writer_copy_word(Writer *writer);

/* The source from the next token on. */
const char *writer_ahead(const Writer *writer);
bool writer_wrote(const Writer *writer, const char *token);
/* Whether only white space keeps two tokens of operator characters from being read as one. */
bool writer_parts_operators(const Writer *writer);

#endif
