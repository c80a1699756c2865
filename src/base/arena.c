#include "base/arena.h"

#include "base/arena_poison.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* AddressSanitizer sees only whole chunks, unless it is told of the blocks and a gap after each. */
enum { GAP = HAS_SANITIZER ? 16 : 0 };
enum { ALIGNMENT = 8 };

struct ArenaChunk {
    ArenaChunk *previous;
    uint64_t is_pooled;
    uint64_t bytes[];
};

static void *or_die(void *block)
{
    if (!block) {
        fputs("tangor: error: out of memory\n", stderr);
        exit(2);
    }
    return block;
}

void *memory_resize(void *block, size_t size)
{
    return or_die(realloc(block, size ? size : 1));
}

void *memory_zeroed(size_t size)
{
    return or_die(calloc(1, size));
}

static char *add_chunk(Arena *arena, ArenaChunk *chunk)
{
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    return (char *)chunk->bytes;
}

static void refill(Arena *arena)
{
    ArenaChunk *chunk = arena->pool ? pool_take(arena->pool) : memory_zeroed(POOL_CHUNK);
    chunk->is_pooled = arena->pool != NULL;
    arena->next = add_chunk(arena, chunk);
    arena->left = POOL_CHUNK - sizeof *chunk;
}

void *arena_alloc(Arena *arena, size_t size)
{
    size_t room = (size ? (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT : ALIGNMENT) + GAP;
    if (room > arena->left) {
        if (room > POOL_CHUNK / 8)
            return add_chunk(arena, memory_zeroed(sizeof(ArenaChunk) + size));
        refill(arena);
    }
    void *block = arena->next;
    ASAN_POISON_MEMORY_REGION(arena->next + size, room - size);
    arena->next += room;
    arena->left -= room;
    return block;
}

char *arena_text(Arena *arena, const char *bytes, size_t length)
{
    char *text = arena_alloc(arena, length + 1);
    if (length > 0)
        memcpy(text, bytes, length);
    return text;
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments)
{
    char small[128];
    va_list again;
    va_copy(again, arguments);
    size_t length = (size_t)vsnprintf(small, sizeof small, format, arguments);
    char *text = arena_alloc(arena, length + 1);
    if (length < sizeof small)
        memcpy(text, small, length);
    else
        vsnprintf(text, length + 1, format, again);
    va_end(again);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void *arena_grow(Arena *arena, void *items, uint32_t *capacity, size_t item_size)
{
    uint32_t count = *capacity;
    *capacity = count ? count * 2 : 2;
    void *larger = arena_alloc(arena, *capacity * item_size);
    if (count > 0)
        memcpy(larger, items, count * item_size);
    return larger;
}

void arena_release(Arena *arena)
{
    while (arena->chunks) {
        ArenaChunk *chunk = arena->chunks;
        arena->chunks = chunk->previous;
        if (chunk->is_pooled) {
            /* Only the newest has room left that counts. */
            pool_give_back(arena->pool, chunk, POOL_CHUNK - arena->left);
            arena->left = 0;
        } else {
            free(chunk);
        }
    }
    *arena = (Arena){.pool = arena->pool};
}
