#include <inttypes.h>
#include <stdio.h>

enum { COUNT = 1000 };

typedef struct Shape Shape;

typedef struct {
    int64_t (*area)(const Shape *shape);
    void (*grow)(Shape *shape, int64_t by);
} Methods;

struct Shape {
    const Methods *methods;
    int64_t width, height;
};

static int64_t square_area(const Shape *shape)
{
    return shape->width * shape->width;
}

static int64_t rectangle_area(const Shape *shape)
{
    return shape->width * shape->height;
}

static int64_t triangle_area(const Shape *shape)
{
    return shape->width * shape->height / 2;
}

static int64_t strip_area(const Shape *shape)
{
    return shape->width;
}

static void widen(Shape *shape, int64_t by)
{
    shape->width += by;
}

static void heighten(Shape *shape, int64_t by)
{
    shape->height += by;
}

static void stretch(Shape *shape, int64_t by)
{
    shape->width += 2 * by;
}

static const Methods methods[] = {{square_area, widen},
                                  {rectangle_area, widen},
                                  {triangle_area, heighten},
                                  {strip_area, stretch}};

int main(void)
{
    static Shape shapes[COUNT];
    int64_t seed = 1, total = 0;
    for (int64_t i = 0; i < COUNT; i++) {
        seed = seed * 48271 % 2147483647;
        const Methods *kind = &methods[seed % 4];
        shapes[i] = seed % 4 == 2 ? (Shape){kind, 5, i} : (Shape){kind, i, 3};
    }
    for (int64_t round = 0; round < 100000; round++) {
        for (int i = 0; i < COUNT; i++)
            shapes[i].methods->grow(&shapes[i], round & 1);
        for (int i = 0; i < COUNT; i++)
            total += shapes[i].methods->area(&shapes[i]);
    }
    printf("%" PRId64 "\n", total);
    return 0;
}
