/* shuffle.tg, by hand for cc65. */
#include <stdint.h>
#include <stdio.h>

static uint8_t cards[200], seed = 1, i, at, earlier;
static unsigned check;

static void insert(void)
{
    for (at = i; at > 0; --at) {
        earlier = (cards - 1)[at];
        if (seed >= earlier)
            break;
        cards[at] = earlier;
    }
    cards[at] = seed;
}

int main(void)
{
    for (i = 0; i < 200; ++i) {
        seed = seed * 5 + 17;
        insert();
    }
    for (i = 0; i < 200; ++i)
        check = check * 3 + cards[i];
    printf("%u\n", check);
    return 0;
}
