#include "read/grammar.h"

#include <string.h>

/* A packed row is a count of groups. Each has a value, a count, and the symbols with that value. */
static void unpack_row(uint16_t *row, const uint16_t *packed)
{
    for (unsigned groups = *packed++; groups > 0; groups--) {
        uint16_t value = *packed++;
        for (unsigned symbols = *packed++; symbols > 0; symbols--)
            row[*packed++] = value;
    }
}

static const uint16_t *unpack_rows(Arena *arena, const TSLanguage *tables)
{
    size_t width = tables->symbol_count, first_packed = tables->large_state_count;
    uint16_t *rows = ARENA_ARRAY(arena, uint16_t, tables->state_count * width);
    memcpy(rows, tables->parse_table, first_packed * width * sizeof *rows);
    for (size_t state = first_packed; state < tables->state_count; state++)
        unpack_row(rows + state * width,
                   tables->small_parse_table + tables->small_parse_table_map[state - first_packed]);
    return rows;
}

static uint16_t number_of(Vocabulary vocabulary, const char *name)
{
    for (size_t i = 1; i < vocabulary.count; i++)
        if (strcmp(vocabulary.names[i], name) == 0)
            return (uint16_t)i;
    return 0;
}

const Grammar *grammar_of(Unit *unit, const Language *language)
{
    Arena *arena = &unit->arena;
    Grammar *grammar = table_find(&unit->grammars, language->name, strlen(language->name));
    if (grammar)
        return grammar;
    const TSLanguage *tables = language->grammar();
    uint32_t symbol_count = tables->symbol_count + tables->alias_count;
    uint16_t *kinds = ARENA_ARRAY(arena, uint16_t, symbol_count);
    for (uint32_t symbol = 0; symbol < symbol_count; symbol++)
        if (tables->symbol_metadata[symbol].named)
            kinds[symbol] = number_of(language->kinds, tables->symbol_names[symbol]);
    uint16_t *fields = ARENA_ARRAY(arena, uint16_t, tables->field_count + 1);
    for (uint32_t id = 1; id <= tables->field_count; id++)
        fields[id] = number_of(language->fields, tables->field_names[id]);
    grammar = ARENA_NEW(arena, Grammar);
    *grammar = (Grammar){language, tables, unpack_rows(arena, tables), kinds, fields};
    table_add(&unit->grammars, arena, language->name, strlen(language->name), grammar);
    return grammar;
}

void grammar_lend(Unit *lender, Unit *unit, const Language *language)
{
    table_add(&unit->grammars, &unit->arena, language->name, strlen(language->name),
              (Grammar *)grammar_of(lender, language));
}
