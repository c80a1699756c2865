#include <inttypes.h>
#include <stdio.h>

enum { COUNT = 1000 };

typedef enum { SQUARE, RECTANGLE, TRIANGLE, STRIP } Kind;

typedef struct {
    Kind kind;
    int64_t width, height;
} Shape;

static int64_t area(const Shape *shape)
{
    switch (shape->kind) {
    case SQUARE:
        return shape->width * shape->width;
    case RECTANGLE:
        return shape->width * shape->height;
    case TRIANGLE:
        return shape->width * shape->height / 2;
    default:
        return shape->width;
    }
}

static void grow(Shape *shape, int64_t by)
{
    switch (shape->kind) {
    case TRIANGLE:
        shape->height += by;
        break;
    case STRIP:
        shape->width += 2 * by;
        break;
    default:
        shape->width += by;
    }
}

int main(void)
{
    static Shape shapes[COUNT];
    int64_t seed = 1, total = 0;
    for (int64_t i = 0; i < COUNT; i++) {
        seed = seed * 48271 % 2147483647;
        Kind kind = (Kind)(seed % 4);
        shapes[i] = kind == TRIANGLE ? (Shape){kind, 5, i} : (Shape){kind, i, 3};
    }
    for (int64_t round = 0; round < 100000; round++) {
        for (int i = 0; i < COUNT; i++)
            grow(&shapes[i], round & 1);
        for (int i = 0; i < COUNT; i++)
            total += area(&shapes[i]);
    }
    printf("%" PRId64 "\n", total);
    return 0;
}
