/* Argument vectors. */
#include "cli/words.h"

#include "system/names.h"

#include <ctype.h>
#include <string.h>

void words_add(Words *words, Arena *arena, const char *word)
{
    LIST_PUSH(arena, *words, word);
}

void words_add_all(Words *words, Arena *arena, const Words *more)
{
    FOR_EACH (const char, word, *more)
        words_add(words, arena, word);
}

static bool is_escape(const char *text, char quote)
{
    if (text[0] != '\\' || text[1] == '\0' || quote == '\'')
        return false;
    if (SYSTEM_IS_WINDOWS)
        return text[1] == '"' || (!quote && text[1] == ' ');
    return !quote || text[1] == '"' || text[1] == '\\';
}

/* Copies one word without its quotes. Returns the rest of the text, or NULL inside a quote. */
static const char *copy_word(const char *text, char *word)
{
    char quote = 0;
    for (; *text && (quote || !isspace((unsigned char)*text)); text++) {
        if (is_escape(text, quote))
            *word++ = *++text;
        else if (*text == quote)
            quote = 0;
        else if (!quote && (*text == '"' || *text == '\''))
            quote = *text;
        else
            *word++ = *text;
    }
    return quote ? NULL : text;
}

bool words_split(Words *words, Arena *arena, const char *text)
{
    char *room = arena_alloc(arena, strlen(text) + 1);
    while (text && *text) {
        if (isspace((unsigned char)*text)) {
            text++;
            continue;
        }
        text = copy_word(text, room);
        words_add(words, arena, room);
        room += strlen(room) + 1;
    }
    return text != NULL;
}

bool words_contain(const Words *words, const char *word)
{
    FOR_EACH (const char, candidate, *words)
        if (strcmp(candidate, word) == 0)
            return true;
    return false;
}

char **words_vector(const Words *words, Arena *arena)
{
    char **vector = ARENA_ARRAY(arena, char *, (size_t)words->count + 1);
    FOR_EACH (const char, word, *words)
        vector[word_at] = arena_text(arena, word, strlen(word));
    return vector;
}
