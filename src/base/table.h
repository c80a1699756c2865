/* A hash table from byte strings to pointers. Its entries live in an arena. */
#ifndef TANGOR_BASE_TABLE_H
#define TANGOR_BASE_TABLE_H

#include "base/arena.h"

typedef struct TableEntry TableEntry;

/* A zeroed Table is empty. It needs no release. */
typedef struct {
    TableEntry *entries;
} Table;

/* NULL means absent. */
void *table_find(const Table *table, const void *key, size_t length);
/* Copies the key, which must be absent. */
void table_add(Table *table, Arena *arena, const void *key, size_t length, void *value);

#endif
