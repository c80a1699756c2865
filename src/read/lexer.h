/* Runs a generated parser's lexer and scanner over a source. */
#ifndef TANGOR_READ_LEXER_H
#define TANGOR_READ_LEXER_H

#include "read/grammar.h"

typedef struct {
    TSSymbol symbol;
    Span span;
} Token;

typedef struct {
    TSLexer calls; /* first, so that the callbacks can find the rest */
    const Grammar *grammar;
    const Source *source;
    void *scanner;
    uint32_t at;    /* the offset of the lookahead character */
    uint32_t width; /* of that character */
    uint32_t start; /* of the token being read */
    uint32_t end;   /* likewise, once it is marked */
    uint64_t characters_read;
} Lexer;

void lexer_open(Lexer *lexer, const Grammar *grammar, const Source *source);
/* Which tokens are looked for depends on the parser's state. */
Token lexer_next(Lexer *lexer, TSStateId state);
/* The scanners keep no state, so a lexer can go on from anywhere. */
void lexer_seek(Lexer *lexer, Position position);
void lexer_close(Lexer *lexer);

/* Whether a program in that language could write the text as a name. */
bool lexer_is_name(const Grammar *grammar, const char *text);

#endif
