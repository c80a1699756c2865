/* An LR parser that runs the tables which tree-sitter generates, one token at a time.

   Tree-sitter's own runtime is made for editors that parse a text again and again. It cannot say
   where a mistake is or what would have been right, it may take very long over junk, and it bounds
   no nesting. docs/architecture.md has the figures. */
#ifndef TANGOR_READ_PARSER_H
#define TANGOR_READ_PARSER_H

#include "read/lexer.h"
#include "read/syntax.h"

/* The deepest concrete tree. A chain like `a + b + c` nests one level for each operator. */
enum { NESTING_LIMIT = 5000 };

/* A token or a finished rule, on the stack. */
typedef struct {
    TSStateId state;
    TSSymbol symbol;
    uint32_t height; /* of the tree below it */
    Span span;
    Syntax *first, *last; /* of its children */
} Frame;

typedef struct {
    const Grammar *grammar;
    Arena *arena;      /* for the stack */
    SyntaxTree *tree;  /* that is being built; NULL only to recognise */
    LIST(Frame) stack; /* the first frame stands for the start of the file */
} Parser;

typedef enum {
    STEP_SHIFTED,
    STEP_SKIPPED, /* a comment */
    STEP_ACCEPTED,
    STEP_REFUSED, /* the stack may have been reduced meanwhile */
    STEP_TOO_DEEP
} Step;

Parser parser_start(const Grammar *grammar, Arena *arena, const Source *source);
/* Gives `copy` the stack of another parser with the same grammar. */
void parser_copy(Parser *copy, const Parser *parser);

Step parser_feed(Parser *parser, Token token);

static inline TSStateId parser_state(const Parser *parser)
{
    return LIST_LAST(parser->stack).state;
}

#endif
