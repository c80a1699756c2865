/* Interned text. Every word of a script and of its C comes through here, so this is a flatter
   table than table.h's: a look-up mostly touches one slot and one name. */
#ifndef TANGOR_BASE_NAMES_H
#define TANGOR_BASE_NAMES_H

#include "base/arena.h"

/* Equal names are the same pointer. Ids are dense, so a stage can keep an array by name. */
typedef struct {
    const char *text;
    uint32_t length;
    uint32_t id;
} Name;

typedef struct NameSlot NameSlot;

/* A zeroed NameTable is empty. It needs no release. */
typedef struct {
    NameSlot *slots;
    uint32_t count, capacity;
} NameTable;

/* NULL means absent. */
const Name *names_find(const NameTable *table, const char *bytes, size_t length);
/* A new name gets a copy of the bytes, and the table's count as its id. */
const Name *names_intern(NameTable *table, Arena *arena, const char *bytes, size_t length);

#endif
