#include "read/words.h"

#include "read/lexer.h"

#include <string.h>

Keywords language_keywords(Unit *unit, const Language *language)
{
    const TSLanguage *tables = grammar_of(unit, language)->tables;
    Keywords keywords = {0};
    for (uint32_t i = 1; i < tables->symbol_count; i++) {
        const char *word = tables->symbol_names[i];
        bool is_literal = !tables->symbol_metadata[i].named || strcmp(word, "true") == 0 ||
                          strcmp(word, "false") == 0 || strcmp(word, "null") == 0;
        if (tables->symbol_metadata[i].visible && is_literal && *word &&
            !word[strspn(word, "abcdefghijklmnopqrstuvwxyz")])
            LIST_PUSH(&unit->arena, keywords, word);
    }
    return keywords;
}

bool language_takes_name(Unit *unit, const Language *language, const char *text)
{
    return *text && strcmp(text, "_") != 0 && lexer_is_name(grammar_of(unit, language), text);
}
