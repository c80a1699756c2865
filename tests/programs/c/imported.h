/* What imported.tg reads. */
#include <stddef.h>
#include <stdint.h>

#define ALL_ONES 0xFFFFFFFFFFFFFFFFull
#define ABOVE_INT 4000000000ul
#define BELOW_INT (-4000000000ll)

typedef union {
    uint32_t word;
    uint8_t bytes[4];
} cell;

typedef int (*step)(int);

static inline int twice(int n)
{
    return 2 * n;
}

static inline void *symbol(void)
{
    return (void *)(uintptr_t)twice;
}

static inline int apply(step function, int n)
{
    return function(n);
}

static inline void each_pair(void (*visit)(void *key, void *value, void *user_data), void *data)
{
    static char key[] = "k", value[] = "v";
    visit(key, value, data);
}
