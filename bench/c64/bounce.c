/* bounce.tg, by hand for cc65. */
#include <stdio.h>

typedef struct {
    int x, y, dx, dy;
    unsigned char bounces;
} Ball;

static Ball balls[16];

int main(void)
{
    register Ball *ball;
    static unsigned char frame;
    static int i, total;
    for (i = 0, ball = balls; i < 16; ++i, ++ball) {
        ball->x = i * 20;
        ball->y = i * 12;
        ball->dx = i - 7;
        ball->dy = 9 - i;
    }
    for (frame = 0; frame < 200; ++frame) {
        for (ball = balls; ball != balls + 16; ++ball) {
            ball->x += ball->dx;
            ball->y += ball->dy;
            if (ball->x < 0 || ball->x > 319) {
                ball->dx = -ball->dx;
                ++ball->bounces;
            }
            if (ball->y < 0 || ball->y > 199) {
                ball->dy = -ball->dy;
                ++ball->bounces;
            }
        }
    }
    for (ball = balls; ball != balls + 16; ++ball)
        total += ball->bounces + ball->x;
    printf("%d\n", total);
    return 0;
}
