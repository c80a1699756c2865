/* The keywords of sharkC64's earlier releases, which today's programs may use as names. Such a word
   is a keyword unless what follows could follow the name that starts a declaration or a statement.
   The scanner keeps no state. */
#include "tree_sitter/parser.h"

#include <string.h>

/* In the order of `externals` in grammar.js. */
static const char *const keywords[] = {"begin", "const", "data", "hide"};

enum { KEYWORD_COUNT = sizeof keywords / sizeof keywords[0], WORD_CAPACITY = 6 };

static bool is_space(int32_t c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static bool is_word_character(int32_t c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' ||
           c >= 0xC0;
}

/* Reads enough of a word to tell it from every keyword. */
static void read_word(TSLexer *lexer, char word[WORD_CAPACITY + 1])
{
    size_t length = 0;
    for (; length < WORD_CAPACITY && is_word_character(lexer->lookahead); length++) {
        word[length] = (char)(lexer->lookahead < 0x80 ? lexer->lookahead : '?');
        lexer->advance(lexer, false);
    }
    word[length] = '\0';
}

static void pass_space_and_comments(TSLexer *lexer)
{
    for (bool in_comment = false; !lexer->eof(lexer); lexer->advance(lexer, false)) {
        in_comment = lexer->lookahead == '/' || (in_comment && lexer->lookahead != '\n');
        if (!in_comment && !is_space(lexer->lookahead))
            return;
    }
}

static bool follows_keyword(TSLexer *lexer)
{
    char word[WORD_CAPACITY + 1];
    pass_space_and_comments(lexer);
    read_word(lexer, word);
    return word[0] ? strcmp(word, "at") != 0 : lexer->lookahead == ';' || lexer->eof(lexer);
}

bool tree_sitter_shark_external_scanner_scan(void *payload, TSLexer *lexer, const bool *valid)
{
    (void)payload;
    char word[WORD_CAPACITY + 1];
    while (is_space(lexer->lookahead))
        lexer->advance(lexer, true);
    read_word(lexer, word);
    lexer->mark_end(lexer);
    for (unsigned keyword = 0; keyword < KEYWORD_COUNT; keyword++) {
        if (valid[keyword] && strcmp(word, keywords[keyword]) == 0) {
            lexer->result_symbol = (TSSymbol)keyword;
            return follows_keyword(lexer);
        }
    }
    return false;
}

void *tree_sitter_shark_external_scanner_create(void)
{
    return NULL;
}

void tree_sitter_shark_external_scanner_destroy(void *payload)
{
    (void)payload;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): tree-sitter fixes the signature. */
unsigned tree_sitter_shark_external_scanner_serialize(void *payload, char *buffer)
{
    (void)payload;
    (void)buffer;
    return 0;
}

void tree_sitter_shark_external_scanner_deserialize(void *payload, const char *buffer,
                                                    unsigned length)
{
    (void)payload;
    (void)buffer;
    (void)length;
}
