#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static uint8_t **board_new(long size)
{
    uint8_t **rows = malloc((size_t)size * sizeof *rows);
    for (long y = 0; y < size; y++)
        rows[y] = calloc((size_t)size, 1);
    return rows;
}

static void step(uint8_t *const *cells, uint8_t **next, long size)
{
    for (long y = 1; y < size - 1; y++) {
        for (long x = 1; x < size - 1; x++) {
            int around = 0;
            for (long dy = -1; dy <= 1; dy++)
                for (long dx = -1; dx <= 1; dx++)
                    around += cells[y + dy][x + dx];
            next[y][x] = around == 3 || (around == 4 && cells[y][x] == 1);
        }
    }
}

int main(void)
{
    const long size = 500;
    uint8_t **cells = board_new(size), **next = board_new(size);
    uint32_t seed = 1;
    for (long y = 1; y < size - 1; y++) {
        for (long x = 1; x < size - 1; x++) {
            seed = seed * 1664525 + 1013904223;
            cells[y][x] = (uint8_t)(seed >> 31);
        }
    }
    for (int generation = 0; generation < 200; generation++) {
        uint8_t **old = cells;
        step(cells, next, size);
        cells = next;
        next = old;
    }
    long alive = 0;
    for (long y = 0; y < size; y++) {
        for (long x = 0; x < size; x++)
            alive += cells[y][x];
        free(cells[y]);
        free(next[y]);
    }
    printf("%ld\n", alive);
    free(cells);
    free(next);
    return 0;
}
