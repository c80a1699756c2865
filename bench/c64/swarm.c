/* swarm.s64, by hand for cc65. */
#include <stdint.h>
#include <string.h>

#define PLACES ((uint8_t *)0xD000)
#define HIGH (*(volatile uint8_t *)0xD010)
#define PRESSED (*(volatile uint8_t *)0xC5)
#define WAITING (*(volatile uint8_t *)0xC6)
#define LINE ((uint8_t *)0x07C0)

enum { KEY_A = 10, KEY_L = 42, WIDTH = 344 };

static const uint8_t bits[] = {1, 2, 4, 8, 16, 32, 64, 128}, speeds[] = {1, 2, 3, 1, 2, 3, 4, 5};
static uint8_t lows[8], highs[8], heights[8], shadow[16];
static uint8_t mask, i, pair, byte;
static int wind, x;

static void move(void)
{
    x = (highs[i] << 8 | lows[i]) + wind;
    if (x < 0)
        x += WIDTH;
    if (x >= WIDTH)
        x -= WIDTH;
    byte = x;
    lows[i] = byte;
    shadow[pair] = byte;
    ++pair;
    byte = x >> 8;
    highs[i] = byte;
    if (byte)
        mask |= bits[i];
    byte = heights[i];
    byte += speeds[i];
    heights[i] = byte;
    shadow[pair] = byte;
    ++pair;
}

static void play(void)
{
    for (;;) {
        WAITING = 0;
        if (PRESSED == KEY_A && wind > -8)
            --wind;
        if (PRESSED == KEY_L && wind < 8)
            ++wind;
        for (mask = pair = i = 0; i < 8; ++i)
            move();
        memcpy(PLACES, shadow, sizeof shadow);
        HIGH = mask;
        memmove(LINE, LINE + 1, 39);
        LINE[39] = heights[7];
    }
}

int main(void)
{
    play();
    return 0;
}
