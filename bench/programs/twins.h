/* What the C twins of the text programs share: digits, buffered output, and a table of words. */
#ifndef TWINS_H
#define TWINS_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static inline void *present(void *block)
{
    if (!block)
        abort();
    return block;
}

/* Each `put` gives the end of what it wrote. */
static inline char *put_bytes(char *to, const char *bytes, size_t length)
{
    memcpy(to, bytes, length);
    return to + length;
}

static inline char *put_number(char *to, int64_t number)
{
    char digits[20], *end = digits + sizeof digits, *start = end;
    uint64_t rest = number < 0 ? 0 - (uint64_t)number : (uint64_t)number;
    if (number < 0)
        *to++ = '-';
    do {
        *--start = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    return put_bytes(to, start, (size_t)(end - start));
}

typedef struct {
    char bytes[1 << 16];
    char *end;
} Output;

static inline void output_flush(Output *output)
{
    fwrite(output->bytes, 1, (size_t)(output->end - output->bytes), stdout);
    output->end = output->bytes;
}

/* Leaves room for another line of up to 256 bytes. */
static inline void output_end_line(Output *output, char *end)
{
    *end++ = '\n';
    output->end = end;
    if (end > output->bytes + sizeof output->bytes - 256)
        output_flush(output);
}

/* An open-addressed table, at most half full. Its keys belong to the caller. */
typedef struct {
    const char *key;
    uint32_t length, hash;
    int64_t value;
} Entry;

typedef struct {
    Entry *entries;
    size_t size, used;
} Table;

static inline void table_grow(Table *table)
{
    size_t size = table->size ? table->size * 2 : 16;
    Entry *entries = present(calloc(size, sizeof *entries));
    for (size_t i = 0; i < table->size; i++) {
        if (!table->entries[i].key)
            continue;
        size_t slot = table->entries[i].hash & (size - 1);
        while (entries[slot].key)
            slot = (slot + 1) & (size - 1);
        entries[slot] = table->entries[i];
    }
    free(table->entries);
    table->entries = entries;
    table->size = size;
}

/* A new entry has no key, and the caller must give it one. */
static inline Entry *table_enter(Table *table, const char *key, size_t length)
{
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)key[i]) * 16777619U;
    if (table->used >= table->size / 2)
        table_grow(table);
    for (size_t slot = hash;; slot++) {
        Entry *entry = &table->entries[slot & (table->size - 1)];
        if (!entry->key) {
            *entry = (Entry){NULL, (uint32_t)length, hash, 0};
            table->used++;
            return entry;
        }
        if (entry->hash == hash && entry->length == length && memcmp(entry->key, key, length) == 0)
            return entry;
    }
}

#endif
