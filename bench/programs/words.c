#include "twins.h"

static int64_t state = 1;

static int64_t next_random(int64_t limit)
{
    state = state * 48271 % 2147483647;
    return state % limit;
}

int main(void)
{
    Table counts = {0};
    for (long n = 0; n < 4000000; n++) {
        char word[8];
        size_t length = (size_t)(2 + next_random(4));
        for (size_t i = 0; i < length; i++)
            word[i] = (char)('a' + next_random(9));
        Entry *entry = table_enter(&counts, word, length);
        if (!entry->key)
            entry->key = present(strndup(word, length));
        entry->value++;
    }
    int64_t most = 0;
    for (size_t i = 0; i < counts.size; i++)
        most = counts.entries[i].value > most ? counts.entries[i].value : most;
    printf("%zu %lld\n", counts.used, (long long)most);
    return 0;
}
