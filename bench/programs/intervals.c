#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { SPAN_COUNT = 200000, DEEPEST = 64 };

typedef struct {
    long start, end, reach;
} Span;

typedef struct {
    long low, high;
} Range;

/* One list serves every query. */
typedef struct {
    long *items;
    size_t count, capacity;
} List;

static uint32_t seed = 7;

static long below(long limit)
{
    seed = seed * 1664525 + 1013904223;
    return (long)(seed >> 8) % limit;
}

static long min(long a, long b)
{
    return b < a ? b : a;
}

static long max(long a, long b)
{
    return b > a ? b : a;
}

static void push(List *list, long item)
{
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 16;
        long *items = realloc(list->items, list->capacity * sizeof *items);
        if (!items)
            abort();
        list->items = items;
    }
    list->items[list->count++] = item;
}

static long index_spans(Span *spans, long low, long high)
{
    if (low == high)
        return 0;
    long middle = (low + high) / 2;
    long reach = max(index_spans(spans, low, middle), index_spans(spans, middle + 1, high));
    return spans[middle].reach = max(reach, spans[middle].end);
}

static void find_overlapping(const Span *spans, long count, long start, long end, List *found)
{
    Range ranges[DEEPEST];
    size_t depth = 0;
    ranges[depth++] = (Range){0, count};
    found->count = 0;
    while (depth > 0) {
        Range range = ranges[--depth];
        while (range.low < range.high) {
            long middle = (range.low + range.high) / 2;
            const Span *span = &spans[middle];
            if (span->reach <= start)
                break;
            if (span->start < end) {
                if (span->end > start)
                    push(found, middle);
                ranges[depth++] = (Range){middle + 1, range.high};
            }
            range.high = middle;
        }
    }
}

int main(void)
{
    Span *spans = malloc(SPAN_COUNT * sizeof *spans);
    List found = {0};
    long start = 0, shared = 0;
    for (long i = 0; i < SPAN_COUNT; i++) {
        start += below(80);
        spans[i] = (Span){start, start + 1 + below(1000), 0};
    }
    index_spans(spans, 0, SPAN_COUNT);
    for (long query = 0; query < 500000; query++) {
        long from = below(start);
        find_overlapping(spans, SPAN_COUNT, from, from + 200, &found);
        for (size_t i = 0; i < found.count; i++) {
            const Span *span = &spans[found.items[i]];
            shared += min(span->end, from + 200) - max(span->start, from);
        }
    }
    printf("%ld\n", shared);
    free(found.items);
    free(spans);
    return 0;
}
