/* Argument vectors. */
#ifndef TANGOR_CLI_WORDS_H
#define TANGOR_CLI_WORDS_H

#include "base/arena.h"

#include <stdbool.h>

typedef LIST(const char *) Words;

void words_add(Words *words, Arena *arena, const char *word);
void words_add_all(Words *words, Arena *arena, const Words *more);
/* Adds the words of `text`, which white space separates. Quotes and backslashes work as in a
   shell, but nothing is expanded, and on Windows a backslash escapes only `"` and a space. False
   means that a quote is not closed. */
bool words_split(Words *words, Arena *arena, const char *text);
bool words_contain(const Words *words, const char *word);
/* A copy that ends in NULL, for exec. */
char **words_vector(const Words *words, Arena *arena);

#endif
