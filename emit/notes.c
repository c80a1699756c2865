/* What the emitter has decided about the IR's types, functions, variables and the like. The IR
   itself holds none of it. */
#include "emit/emitter.h"

/* Each mention of a variable is a look-up, so this is a plainer table than base/table.h's. */
struct NoteSlot {
    const void *subject;
    void *notes;
};

/* Subjects that were made together are mentioned together, so they get neighbouring slots. */
static NoteSlot *slot_for(const NoteTable *table, const void *subject)
{
    uint64_t page = (uintptr_t)subject / 4096, offset = (uintptr_t)subject % 4096;
    for (size_t i = (size_t)((page * UINT64_C(0x9E3779B97F4A7C15) >> 32) + offset / 128);; i++) {
        NoteSlot *slot = &table->slots[i & (table->capacity - 1)];
        if (slot->subject == subject || !slot->subject)
            return slot;
    }
}

static void grow(NoteTable *table, Arena *arena)
{
    NoteTable old = *table;
    table->capacity = old.capacity ? 4 * old.capacity : 256;
    table->slots = ARENA_ARRAY(arena, NoteSlot, table->capacity);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].subject)
            *slot_for(table, old.slots[i].subject) = old.slots[i];
}

/* They start zeroed. */
static void *find_notes(Emitter *emitter, const void *subject, size_t size)
{
    NoteTable *table = &emitter->notes;
    if (2 * table->count >= table->capacity)
        grow(table, emitter->arena);
    NoteSlot *slot = slot_for(table, subject);
    if (!slot->subject) {
        *slot = (NoteSlot){subject, arena_alloc(emitter->arena, size)};
        table->count++;
    }
    return slot->notes;
}

CType *c_type(Emitter *emitter, const Type *type)
{
    return find_notes(emitter, type, sizeof(CType));
}

Notes *notes_on(Emitter *emitter, const void *subject)
{
    return find_notes(emitter, subject, sizeof(Notes));
}

const char *c_name(Emitter *emitter, const void *subject)
{
    return notes_on(emitter, subject)->name;
}
