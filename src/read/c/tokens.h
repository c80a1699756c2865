/* The tokens of preprocessed C, and the macros that its #define lines leave. */
#ifndef TANGOR_READ_C_TOKENS_H
#define TANGOR_READ_C_TOKENS_H

#include "read/c/header.h"

typedef enum {
    C_TOKEN_END,
    C_TOKEN_NAME,
    C_TOKEN_NUMBER,
    C_TOKEN_STRING,
    C_TOKEN_CHARACTER,
    C_TOKEN_SYMBOL,
    C_TOKEN_ARGUMENT /* stands for an argument of the macro that is being examined */
} CTokenKind;

typedef struct {
    uint8_t kind;     /* CTokenKind */
    bool is_spent;    /* a macro's name within its own expansion */
    uint8_t argument; /* which one */
    bool is_literal;  /* an argument that has had a number's suffix pasted on it */
    uint32_t reach;   /* how far on an opening bracket's partner is; 0 if it has none */
    CWord *word;
    CPlace place;
} CToken;

typedef LIST(CToken) CTokens;

struct CMacro {
    CWord *name;
    CPlace place;
    bool takes_arguments;
    bool is_variadic; /* the last parameter takes the rest */
    bool is_expanding;
    LIST(const CWord *) parameters;
    CTokens body;
    CDeclaration *meaning; /* NULL if it stands for nothing that is worth naming */
};

CWord *c_word(CHeader *header, const char *text, size_t length);
/* Also records the files and the macros in the header. */
CTokens c_tokenise(CHeader *header, const char *text, size_t length);
/* The first token of a text that ends in a NUL. */
CToken c_token_from(CHeader *header, const char *text);
/* Sets the reach of each bracket. */
void c_pair_brackets(CToken *tokens, uint32_t count);

static inline bool c_token_is(const CToken *token, const char *text)
{
    const char *own = token->word->text;
    while (*own && *own == *text)
        own++, text++;
    return *own == *text;
}

#endif
