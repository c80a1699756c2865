#include "twins.h"

enum { LENGTH = 4000000, PART = 10 };

int main(void)
{
    char *text = present(malloc(LENGTH));
    int64_t state = 1, most = 0;
    for (size_t i = 0; i < LENGTH; i++) {
        state = state * 48271 % 2147483647;
        text[i] = "ACGT"[state / 7 % 4];
    }
    Table counts = {0};
    for (size_t start = 0; start + PART <= LENGTH; start++) {
        Entry *entry = table_enter(&counts, text + start, PART);
        if (!entry->key)
            entry->key = text + start;
        entry->value++;
    }
    for (size_t i = 0; i < counts.size; i++)
        most = counts.entries[i].value > most ? counts.entries[i].value : most;
    printf("%zu %lld\n", counts.used, (long long)most);
    free(counts.entries);
    free(text);
    return 0;
}
