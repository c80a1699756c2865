#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t length, position;
} Lexer;

static unsigned char peek(const Lexer *lexer)
{
    return lexer->position < lexer->length ? (unsigned char)lexer->text[lexer->position] : 0;
}

/* A part of the lexer's text. */
typedef struct {
    const char *text;
    size_t length;
} Token;

static Token next_token(Lexer *lexer)
{
    while (peek(lexer) == ' ')
        lexer->position++;
    size_t start = lexer->position;
    while (peek(lexer) >= '0' && peek(lexer) <= 'z')
        lexer->position++;
    if (lexer->position == start && start < lexer->length)
        lexer->position++;
    return (Token){lexer->text + start, lexer->position - start};
}

int main(void)
{
    static const char line[] = "while (count1 + 42) * rate - total / 7 % limit ";
    size_t size = sizeof line - 1, keywords = 0, length = 0;
    char *source = malloc(size * 10000 + 1);
    for (size_t i = 0; i < 10000; i++)
        memcpy(source + i * size, line, size + 1);
    for (int round = 0; round < 600; round++) {
        Lexer lexer = {source, size * 10000, 0};
        for (Token token = next_token(&lexer); token.length > 0; token = next_token(&lexer)) {
            keywords += token.length == 5 && memcmp(token.text, "while", 5) == 0;
            length += token.length;
        }
    }
    printf("%zu %zu\n", keywords, length);
    free(source);
    return 0;
}
