/* The first chunks come from the heap one by one. After those, the pool takes large blocks, asks
   for huge pages in them, and has each stretch made ready while the one before it is in use. */
#include "base/arena_pool.h"

#include "base/arena.h"
#include "base/arena_poison.h"
#include "system/memory.h"

#include <stdlib.h>
#include <string.h>

enum { SINGLE_CHUNKS = 24, HUGE_PAGE = 2 << 20, STRETCH = 3 * HUGE_PAGE };
/* glibc leaves it to the kernel to zero a block of over 32 MB. */
enum { STRETCHES = 6 };

struct PoolBlock {
    PoolBlock *previous;
    unsigned stretches; /* how many are still to be cut from it */
    SystemTask *preparations[STRETCHES];
    max_align_t bytes[];
};

struct PoolSpare {
    PoolSpare *next;
    size_t used;
};

static char *add_block(Pool *pool, size_t size)
{
    PoolBlock *block = memory_zeroed(sizeof *block + size);
    block->previous = pool->blocks;
    pool->blocks = block;
    return (char *)block->bytes;
}

static void prepare_stretch(Pool *pool)
{
    if (pool->blocks->stretches > 0) {
        pool->next_stretch += STRETCH;
    } else {
        char *bytes = add_block(pool, (size_t)STRETCHES * STRETCH + HUGE_PAGE);
        pool->next_stretch = bytes + (HUGE_PAGE - (uintptr_t)bytes % HUGE_PAGE);
        pool->blocks->stretches = STRETCHES;
        system_prefer_huge_pages(pool->next_stretch, (size_t)STRETCHES * STRETCH);
    }
    pool->blocks->preparations[--pool->blocks->stretches] =
        system_prepare_pages(pool->next_stretch, STRETCH);
}

static void *make_chunk(Pool *pool)
{
    if (++pool->made <= SINGLE_CHUNKS)
        return add_block(pool, POOL_CHUNK);
    if (!pool->next_stretch)
        prepare_stretch(pool);
    if (pool->next == pool->end) {
        pool->next = pool->next_stretch;
        pool->end = pool->next + STRETCH;
        prepare_stretch(pool);
    }
    pool->next += POOL_CHUNK;
    return pool->next - POOL_CHUNK;
}

void *pool_take(Pool *pool)
{
    PoolSpare *spare = pool->spares;
    if (!spare)
        return make_chunk(pool);
    ASAN_UNPOISON_MEMORY_REGION(spare, POOL_CHUNK);
    pool->spares = spare->next;
    return memset(spare, 0, spare->used);
}

void pool_give_back(Pool *pool, void *chunk, size_t used)
{
    PoolSpare *spare = chunk;
    *spare = (PoolSpare){pool->spares, used > sizeof *spare ? used : sizeof *spare};
    pool->spares = spare;
    ASAN_POISON_MEMORY_REGION(spare, POOL_CHUNK);
}

void pool_release(Pool *pool)
{
    while (pool->blocks) {
        PoolBlock *block = pool->blocks;
        pool->blocks = block->previous;
        for (size_t i = 0; i < STRETCHES; i++)
            system_await(block->preparations[i]);
        free(block);
    }
    *pool = (Pool){0};
}
