/* Runs a generated parser's lexer and scanner over a source, for the recogniser. */
#ifndef TANGOR_READ_LEXER_H
#define TANGOR_READ_LEXER_H

#include "base/source.h"

/* The layout of generated parsers, which is the same for every grammar of one ABI version. */
#include "grammar/tangor/src/tree_sitter/parser.h"

/* What a lexer gives where no token starts. */
#define SYMBOL_NONE ts_builtin_sym_error

typedef struct {
    TSSymbol symbol;
    Span span;
} Token;

typedef struct {
    TSLexer calls; /* first, so that the callbacks can find the rest */
    const TSLanguage *grammar;
    const Source *source;
    void *scanner;
    uint32_t at;    /* the offset of the lookahead character */
    uint32_t width; /* of that character */
    uint32_t start; /* of the token being read */
    uint32_t end;   /* likewise, once it is marked */
} Lexer;

void lexer_open(Lexer *lexer, const TSLanguage *grammar, const Source *source);
/* Which tokens are looked for depends on the parser's state. A keyword is never a name. */
Token lexer_next(Lexer *lexer, TSStateId state);
void lexer_close(Lexer *lexer);

#endif
