/* What macros.tg imports. */
#ifndef MACROS_WIDTH
#error "the import must define MACROS_WIDTH"
#endif

struct cell {
#ifndef __cplusplus
    const
#endif
        short id;
    unsigned flags : 4;
    int row;
};

static volatile unsigned char pins = 4;
#define PINS (*(volatile unsigned char *)&pins)

static inline void twice(int *n)
{
    *n *= 2;
}

#define WIDE(n) n##ULL
#define IS_SET(port, bit) (*(volatile unsigned char *)&(port) & (1 << (bit)))
#define WHERE(cell, y, x) (y = (cell)->row, x = MACROS_WIDTH)
#define TWICE(n) twice(&(n))
#define RAISE(bits) ((bits) |= 2u)
#define FIRST_CELL \
    {              \
        1, 2, 3    \
    }
