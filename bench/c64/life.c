/* life.s64, by hand for cc65. */
#include <stdint.h>

#define WAITING (*(volatile uint8_t *)0xC6)

enum { ROWS = 12, COLUMNS = 20 };

static uint8_t cells[ROWS * COLUMNS], next[ROWS * COLUMNS];
static uint8_t row, column, at, seed, count;
static uint8_t *line;

static void decide(void)
{
    count = cells[at];
    count += (cells - COLUMNS - 1)[at];
    count += (cells - COLUMNS)[at];
    count += (cells - COLUMNS + 1)[at];
    count += (cells - 1)[at];
    count += (cells + 1)[at];
    count += (cells + COLUMNS - 1)[at];
    count += (cells + COLUMNS)[at];
    count += (cells + COLUMNS + 1)[at];
    count = count == 4 ? cells[at] : count == 3;
    next[at] = count;
}

static void show(void)
{
    count = next[at];
    cells[at] = count;
    count = count ? 81 : 32;
    line[column] = count;
}

static void play(void)
{
    for (row = 1, at = COLUMNS + 1; row != ROWS - 1; ++row, at += 2) {
        for (column = 1; column != COLUMNS - 1; ++column, ++at) {
            seed = seed * 5 + 17;
            cells[at] = seed > 150;
        }
    }
    for (;;) {
        WAITING = 0;
        for (row = 1, at = COLUMNS + 1; row != ROWS - 1; ++row, at += 2)
            for (column = 1; column != COLUMNS - 1; ++column, ++at)
                decide();
        line = (uint8_t *)0x0428;
        for (row = 1, at = COLUMNS + 1; row != ROWS - 1; ++row, at += 2, line += 40)
            for (column = 1; column != COLUMNS - 1; ++column, ++at)
                show();
    }
}

int main(void)
{
    play();
    return 0;
}
