#include "read/parser_memory.h"

#include "base/arena.h"

#include <string.h>
#include <tree_sitter/api.h>

/* Sizes go up by a word as far as SMALL_LISTS words, and then double. */
enum { WORD = 8, SMALL_LISTS = 64, LISTS = SMALL_LISTS + 48 };

/* Before each block. While the block is free, it links to the next one. */
typedef union Header {
    union Header *next;
    uint64_t list;
} Header;

static Arena arena;
static Header *free_lists[LISTS];

static size_t size_of_list(size_t list)
{
    return list <= SMALL_LISTS ? list * WORD : (size_t)SMALL_LISTS * WORD << (list - SMALL_LISTS);
}

static void *allocate(size_t size)
{
    size_t list = size < (size_t)SMALL_LISTS * WORD ? (size + WORD - 1) / WORD : SMALL_LISTS;
    while (size_of_list(list) < size)
        list++;
    Header *header = free_lists[list];
    if (header)
        free_lists[list] = header->next;
    else
        header = arena_alloc(&arena, sizeof *header + size_of_list(list));
    header->list = list;
    return header + 1;
}

static void *allocate_zeroed(size_t count, size_t size)
{
    return memset(allocate(count * size), 0, count * size);
}

static void release(void *block)
{
    if (!block)
        return;
    Header *header = (Header *)block - 1;
    size_t list = (size_t)header->list;
    header->next = free_lists[list];
    free_lists[list] = header;
}

static void *resize(void *block, size_t size)
{
    if (!block)
        return allocate(size);
    size_t old_size = size_of_list((size_t)((Header *)block - 1)->list);
    if (size <= old_size)
        return block;
    void *larger = memcpy(allocate(size), block, old_size);
    release(block);
    return larger;
}

void parser_memory_open(void)
{
    ts_set_allocator(allocate, allocate_zeroed, resize, release);
}

void parser_memory_close(void)
{
    ts_set_allocator(NULL, NULL, NULL, NULL);
    memset((void *)free_lists, 0, sizeof free_lists);
    arena_release(&arena);
}
