/* The chunks that a unit's arenas share. Fresh memory costs the kernel as much as a third of a
   large translation, so a chunk is used again where it can be, and made ready ahead where not. */
#ifndef TANGOR_BASE_ARENA_POOL_H
#define TANGOR_BASE_ARENA_POOL_H

#include <stddef.h>

enum { POOL_CHUNK = 256 << 10 };

typedef struct PoolBlock PoolBlock;
typedef struct PoolSpare PoolSpare;

/* A zeroed Pool is empty and ready. */
typedef struct {
    PoolBlock *blocks; /* from the heap, the newest first */
    PoolSpare *spares;
    unsigned made;      /* how many chunks */
    char *next, *end;   /* of the stretch that chunks are being cut from */
    char *next_stretch; /* which the system is making ready */
} Pool;

/* The chunk is zeroed, and aligned for any type. */
void *pool_take(Pool *pool);
/* All but its first `used` bytes must still be zero. */
void pool_give_back(Pool *pool, void *chunk, size_t used);
/* Frees every chunk, even one that was not given back. */
void pool_release(Pool *pool);

#endif
