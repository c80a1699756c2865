/* An allocator that shows faults of ownership without a sanitizer. It never uses a byte twice, it
   spoils new and freed blocks, and it counts the blocks that are out. */
#include "heap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { HEAP_BYTES = 256 << 20, FENCE_BYTES = 16 };

typedef struct {
    size_t size;
    void *block; /* what follows this header, until it is freed */
} Header;

static unsigned char *heap;
static size_t used;
static long blocks;

static void require(int condition, const char *fault)
{
    if (condition)
        return;
    fflush(stdout);
    fprintf(stderr, "heap: %s\n", fault);
    _Exit(99);
}

size_t checked_size(void *block)
{
    unsigned char *bytes = block;
    require(bytes > heap && bytes < heap + used, "a block that was never allocated");
    const Header *header = (Header *)block - 1;
    require(header->block == block, "a block that was freed before");
    for (size_t i = 0; i < FENCE_BYTES; i++)
        require(bytes[header->size + i] == FENCE, "a write past the end of a block");
    return header->size;
}

void *checked_malloc(size_t size)
{
    heap = heap ? heap : malloc(HEAP_BYTES);
    require(heap && size < HEAP_BYTES / 2 && used < HEAP_BYTES / 4, "too much memory in use");
    Header *header = (Header *)(heap + used);
    used += (size / sizeof *header + 2) * sizeof *header + FENCE_BYTES;
    *header = (Header){size, header + 1};
    memset(header->block, NEW, size);
    memset((char *)header->block + size, FENCE, FENCE_BYTES);
    blocks++;
    return header->block;
}

void checked_free(void *block)
{
    if (!block)
        return;
    memset(block, FREED, checked_size(block));
    ((Header *)block - 1)->block = NULL;
    blocks--;
}

void *checked_realloc(void *block, size_t size)
{
    void *moved = checked_malloc(size);
    if (block)
        memcpy(moved, block, checked_size(block) < size ? checked_size(block) : size);
    checked_free(block);
    return moved;
}

void checked_finish(void)
{
    require(blocks == 0, "a leak");
    used = 0;
}
