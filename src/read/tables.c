#include "read/tables.h"

#include "read/lexer.h"

#include <string.h>

typedef struct Unpacked {
    const Language *language;
    TSLanguage grammar;
    const struct Unpacked *next;
} Unpacked;

static Arena arena;
static const Unpacked *all_unpacked;

/* A packed row is a count of groups. Each has a value, a count, and the symbols with that value. */
static void unpack_row(uint16_t *row, const uint16_t *packed)
{
    for (unsigned groups = *packed++; groups > 0; groups--) {
        uint16_t value = *packed++;
        for (unsigned symbols = *packed++; symbols > 0; symbols--)
            row[*packed++] = value;
    }
}

static void unpack(TSLanguage *grammar)
{
    size_t width = grammar->symbol_count, first_packed = grammar->large_state_count;
    uint16_t *table = ARENA_ARRAY(&arena, uint16_t, grammar->state_count * width);
    memcpy(table, grammar->parse_table, first_packed * width * sizeof *table);
    for (size_t state = first_packed; state < grammar->state_count; state++)
        unpack_row(table + state * width, grammar->small_parse_table +
                                              grammar->small_parse_table_map[state - first_packed]);
    grammar->parse_table = table;
    grammar->large_state_count = grammar->state_count;
}

const TSLanguage *tables_unpacked(const Language *language)
{
    for (const Unpacked *known = all_unpacked; known; known = known->next)
        if (known->language == language)
            return &known->grammar;
    Unpacked *fresh = ARENA_NEW(&arena, Unpacked);
    *fresh = (Unpacked){language, *language->grammar(), all_unpacked};
    unpack(&fresh->grammar);
    all_unpacked = fresh;
    return &fresh->grammar;
}
