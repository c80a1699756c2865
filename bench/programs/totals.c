#include "twins.h"

enum { FIELDS = 4 };

typedef struct {
    const char *shop;
    long sales;
    double amount;
} Total;

/* Digits with a point, and at most 15 of them, so one division rounds rightly. */
static double read_amount(const char *text)
{
    int64_t whole = 0, scale = 1;
    for (; *text >= '0' && *text <= '9'; text++)
        whole = whole * 10 + (*text - '0');
    for (text += *text == '.'; *text >= '0' && *text <= '9'; text++, scale *= 10)
        whole = whole * 10 + (*text - '0');
    return (double)whole / (double)scale;
}

int main(void)
{
    Table shops = {0};
    Total *totals = present(malloc(sizeof *totals));
    char *line = NULL;
    size_t capacity = 0, count = 0, room = 1;
    for (ssize_t length = 0; (length = getline(&line, &capacity, stdin)) > 0;) {
        char *fields[FIELDS] = {line}, *end = line + length;
        for (int i = 1; i < FIELDS; i++)
            fields[i] =
                (char *)present(memchr(fields[i - 1], ',', (size_t)(end - fields[i - 1]))) + 1;
        Entry *entry = table_enter(&shops, fields[1], (size_t)(fields[2] - 1 - fields[1]));
        if (!entry->key) {
            entry->key = present(strndup(fields[1], entry->length));
            if (count == room) {
                room *= 2;
                totals = present(realloc(totals, room * sizeof *totals));
            }
            entry->value = (int64_t)count;
            totals[count++] = (Total){entry->key, 0, 0};
        }
        totals[entry->value].sales++;
        totals[entry->value].amount += read_amount(fields[3]);
    }
    for (size_t i = 0; i < count; i++)
        printf("%s %ld %.2f\n", totals[i].shop, totals[i].sales, totals[i].amount);
    free(line);
    free(totals);
    return 0;
}
