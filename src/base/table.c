#include "base/table.h"

/* uthash allocates only while adding, where `arena` is in scope, and outgrown buckets can wait for
   the arena's end. */
#define uthash_malloc(size) arena_alloc(arena, size)
#define uthash_free(block, size) ((void)0)
/* Keys are mostly short names, on which the default hash spends more time mixing than reading. */
#define HASH_FUNCTION(key, length, hash) HASH_FNV(key, length, hash)
#include <uthash.h>
/* Each link of a chain is a cache miss, so they are kept shorter than by default. */
#undef HASH_BKT_CAPACITY_THRESH
#define HASH_BKT_CAPACITY_THRESH 6U

struct TableEntry {
    UT_hash_handle hh;
    void *value;
    char key[];
};

void *table_find(const Table *table, const void *key, size_t length)
{
    TableEntry *entry;
    HASH_FIND(hh, table->entries, length ? key : "", length, entry);
    return entry ? entry->value : NULL;
}

void table_add(Table *table, Arena *arena, const void *key, size_t length, void *value)
{
    TableEntry *entry = arena_alloc(arena, sizeof *entry + length);
    entry->value = value;
    if (length > 0)
        memcpy(entry->key, key, length);
    HASH_ADD_KEYPTR(hh, table->entries, entry->key, length, entry);
}
