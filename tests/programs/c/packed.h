/* What packed.tg uses. The small targets' compilers align nothing. */
#include <stdint.h>

#if defined(__CC65__) || defined(__SDCC)
#define PACKED
#else
#define PACKED __attribute__((packed))
#endif

struct span {
    int32_t from, to;
};
struct PACKED frame {
    char kind;
    uint32_t words[2];
    struct span spans[2];
    const volatile int16_t serial;
    unsigned level : 3;
    long offset;
};
