#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *word;
    long count;
} Entry;

static int64_t state = 1;
static Entry *table;
static size_t size = 16, used;

static int64_t next_random(int64_t limit)
{
    state = state * 48271 % 2147483647;
    return state % limit;
}

static Entry *find(const char *word)
{
    uint32_t hash = 2166136261U;
    for (const char *at = word; *at; at++)
        hash = (hash ^ (unsigned char)*at) * 16777619U;
    size_t slot = hash & (size - 1);
    while (table[slot].word && strcmp(table[slot].word, word) != 0)
        slot = (slot + 1) & (size - 1);
    return &table[slot];
}

static void grow(void)
{
    Entry *old = table;
    size *= 2;
    table = calloc(size, sizeof *table);
    for (size_t i = 0; i < size / 2; i++)
        if (old[i].word)
            *find(old[i].word) = old[i];
    free(old);
}

int main(void)
{
    table = calloc(size, sizeof *table);
    for (long n = 0; n < 4000000; n++) {
        char word[8];
        int64_t length = 2 + next_random(4);
        for (int64_t i = 0; i < length; i++)
            word[i] = (char)('a' + next_random(9));
        word[length] = '\0';
        Entry *entry = find(word);
        if (entry->count++ == 0) {
            entry->word = strdup(word);
            if (++used > size / 2)
                grow();
        }
    }
    long most = 0;
    for (size_t i = 0; i < size; i++) {
        most = table[i].count > most ? table[i].count : most;
        free(table[i].word);
    }
    free(table);
    printf("%zu %ld\n", used, most);
    return 0;
}
