/* Runs a generated parser's lexer and scanner over a source, for the recogniser. */
#ifndef TANGOR_READ_LEXER_H
#define TANGOR_READ_LEXER_H

#include "read/language.h"

/* The layout of generated parsers, which is the same for every grammar of one ABI version. */
#include "grammar/tangor/src/tree_sitter/parser.h"

/* What a lexer gives where no token starts. */
#define SYMBOL_NONE ts_builtin_sym_error

enum { START_STATE = 1 };

typedef struct {
    TSSymbol symbol;
    Span span;
} Token;

typedef struct {
    TSLexer calls; /* first, so that the callbacks can find the rest */
    const TSLanguage *grammar;
    const char *const *contextual_keywords;
    const Source *source;
    void *scanner;
    uint32_t at;    /* the offset of the lookahead character */
    uint32_t width; /* of that character */
    uint32_t start; /* of the token being read */
    uint32_t end;   /* likewise, once it is marked */
} Lexer;

void lexer_open(Lexer *lexer, const Language *language, const Source *source);
/* Which tokens are looked for depends on the parser's state. */
Token lexer_next(Lexer *lexer, TSStateId state);
void lexer_close(Lexer *lexer);

/* Whether a program in that language could write the text as a name. */
bool lexer_is_name(const Language *language, const char *text);

#endif
