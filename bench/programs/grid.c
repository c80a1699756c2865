#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *a, *b;
static long a_length, b_length, **table;

static char *repeat(const char *text, size_t count, long *length)
{
    size_t size = strlen(text);
    char *result = malloc(size * count + 1);
    for (size_t i = 0; i < count; i++)
        memcpy(result + i * size, text, size + 1);
    *length = (long)(size * count);
    return result;
}

static long min(long x, long y)
{
    return y < x ? y : x;
}

static long distance(long skip)
{
    for (long i = 0; i <= a_length; i++)
        table[i][0] = i;
    for (long j = 0; j <= b_length; j++)
        table[0][j] = j;
    for (long i = 1; i <= a_length; i++) {
        for (long j = 1; j <= b_length; j++) {
            long cost = a[i - 1] == b[j - 1] && j != skip ? 0 : 1;
            table[i][j] =
                min(min(table[i - 1][j], table[i][j - 1]) + 1, table[i - 1][j - 1] + cost);
        }
    }
    return table[a_length][b_length];
}

int main(void)
{
    a = repeat("the quick brown fox jumps over the lazy dog ", 20, &a_length);
    b = repeat("pack my box with five dozen liquor jugs now ", 20, &b_length);
    table = malloc((size_t)(a_length + 1) * sizeof *table);
    for (long i = 0; i <= a_length; i++)
        table[i] = calloc((size_t)b_length + 1, sizeof **table);
    long total = 0;
    for (long skip = 0; skip < 150; skip++)
        total += distance(skip);
    printf("%ld\n", total);
    return 0;
}
