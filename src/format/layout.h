/* From a concrete tree to a document: where spaces go, and where lines may break. */
#ifndef TANGOR_FORMAT_LAYOUT_H
#define TANGOR_FORMAT_LAYOUT_H

#include "format/shapes.h"
#include "format/writer.h"

typedef struct {
    Writer writer;
    unsigned blocks;      /* around the place being written */
    uint8_t continuation; /* the depth of a line that goes on with an expression */
    /* A call whose measure is to end after the parameters of this argument. */
    Group *hugger;
    const Syntax *hugged_lambda;
} Layout;

/* A walk over the parts of a node: its children, and the tokens between them. */
typedef struct {
    const Syntax *node;
    const Syntax *child; /* the next one */
    Group *group;
} Parts;

/* The tree is one of `format_language`, without repairs. */
void layout_file(Document *document, const SyntaxTree *tree);

/* What layout.c and lists.c need of each other. */

/* The next part, if that is a child. */
const Syntax *layout_next_child(const Layout *layout, const Parts *parts);
/* The first character of the next part, if that is one of the node's own tokens; or else 0. */
char layout_next_mark(const Layout *layout, const Parts *parts);
void layout_part(Layout *layout, Parts *parts);
/* Whether it is a string too long for a line of its own, so that moving it there gains nothing. */
bool layout_is_overlong(const Layout *layout, const Syntax *node);
/* Writes the parts from an opening bracket to its partner. */
void layout_list(Layout *layout, Parts *parts, Contents contents);

#endif
