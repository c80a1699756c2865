#include "base/names.h"

#include <string.h>

enum { FIRST_CAPACITY = 1024 };

struct NameSlot {
    const Name *name;
    uint32_t hash;
};

/* FNV-1a. Its low bits are its worst, and they choose the slot. */
static uint32_t hash_of(const char *bytes, size_t length)
{
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * 16777619U;
    return hash ^ hash >> 15;
}

/* The one that has the name, or the empty one that would. */
static NameSlot *slot_for(const NameTable *table, uint32_t hash, const char *bytes, size_t length)
{
    for (uint32_t i = hash;; i++) {
        NameSlot *slot = &table->slots[i & (table->capacity - 1)];
        if (!slot->name || (slot->hash == hash && slot->name->length == length &&
                            (length == 0 || memcmp(slot->name->text, bytes, length) == 0)))
            return slot;
    }
}

static void grow(NameTable *table, Arena *arena)
{
    NameTable old = *table;
    table->capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    table->slots = ARENA_ARRAY(arena, NameSlot, table->capacity);
    for (const NameSlot *slot = old.slots; old.capacity-- > 0; slot++) {
        if (!slot->name)
            continue;
        uint32_t i = slot->hash;
        while (table->slots[i & (table->capacity - 1)].name)
            i++;
        table->slots[i & (table->capacity - 1)] = *slot;
    }
}

const Name *names_find(const NameTable *table, const char *bytes, size_t length)
{
    return table->count > 0 ? slot_for(table, hash_of(bytes, length), bytes, length)->name : NULL;
}

const Name *names_intern(NameTable *table, Arena *arena, const char *bytes, size_t length)
{
    if (table->count >= table->capacity / 4 * 3)
        grow(table, arena);
    uint32_t hash = hash_of(bytes, length);
    NameSlot *slot = slot_for(table, hash, bytes, length);
    if (!slot->name) {
        Name *name = ARENA_NEW(arena, Name);
        *name = (Name){arena_text(arena, bytes, length), (uint32_t)length, table->count++};
        *slot = (NameSlot){name, hash};
    }
    return slot->name;
}
