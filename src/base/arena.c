#include "base/arena.h"

#include "system/memory.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* AddressSanitizer sees only whole chunks, unless it is told of the blocks and a gap after each. */
#if defined(__SANITIZE_ADDRESS__)
#define HAS_SANITIZER 1
#elif defined(__has_feature)
#define HAS_SANITIZER __has_feature(address_sanitizer)
#endif
#if HAS_SANITIZER
#include <sanitizer/asan_interface.h>
enum { GAP = 16 };
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
enum { GAP = 0 };
#endif

enum { SMALL_CHUNK = 256 << 10, HUGE_PAGE = 2 << 20, LARGE_CHUNK = 16 * HUGE_PAGE, ALIGNMENT = 8 };

struct ArenaChunk {
    ArenaChunk *previous;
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

static char *add_chunk(Arena *arena, size_t size)
{
    ArenaChunk *chunk = or_die(calloc(1, sizeof *chunk + size));
    chunk->previous = arena->chunks;
    arena->chunks = chunk;
    return (char *)chunk->bytes;
}

/* An arena that has grown large asks for huge pages, which saves most of its page faults. */
static void refill(Arena *arena)
{
    bool is_large = ++arena->refills > 2 * HUGE_PAGE / SMALL_CHUNK;
    arena->left = is_large ? LARGE_CHUNK : SMALL_CHUNK;
    arena->next = add_chunk(arena, arena->left);
    if (is_large)
        system_prefer_huge_pages(arena->next + (HUGE_PAGE - (uintptr_t)arena->next % HUGE_PAGE),
                                 LARGE_CHUNK - HUGE_PAGE);
}

void *arena_alloc(Arena *arena, size_t size)
{
    size_t room = (size ? (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT : ALIGNMENT) + GAP;
    if (room > arena->left) {
        if (room > SMALL_CHUNK / 8)
            return add_chunk(arena, size);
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
        free(chunk);
    }
    *arena = (Arena){0};
}
