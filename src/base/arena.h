/* Memory for the compiler. Running out of it ends the process with a message, so no caller
   checks for NULL. */
#ifndef TANGOR_BASE_ARENA_H
#define TANGOR_BASE_ARENA_H

#include "base/arena_pool.h"

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define PRINTF_LIKE(string, first) __attribute__((format(gnu_printf, string, first)))
#elif defined(__GNUC__)
#define PRINTF_LIKE(string, first) __attribute__((format(printf, string, first)))
#else
#define PRINTF_LIKE(string, first)
#endif

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Like realloc, for the few blocks that do not live in an arena. Release them with free. */
void *memory_resize(void *block, size_t size);
/* Likewise, for calloc. */
void *memory_zeroed(size_t size);

typedef struct ArenaChunk ArenaChunk;

/* A zeroed Arena is empty and ready. */
typedef struct {
    Pool *pool; /* that it takes its memory from, and that outlives it; NULL means the heap */
    ArenaChunk *chunks;
    char *next;
    size_t left;
} Arena;

/* The block is zeroed, aligned for pointers, 64-bit integers and doubles, and dies with the
   arena. */
void *arena_alloc(Arena *arena, size_t size);
/* Copies `length` bytes and adds a NUL. */
char *arena_text(Arena *arena, const char *bytes, size_t length);
char *arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
char *arena_vformat(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
void arena_release(Arena *arena);

#define ARENA_NEW(arena, Type) ((Type *)arena_alloc(arena, sizeof(Type)))
#define ARENA_ARRAY(arena, Type, count) ((Type *)arena_alloc(arena, sizeof(Type) * (count)))

/* A growable array in an arena. A zeroed one is empty. */
#define LIST(Type)         \
    struct {               \
        Type *items;       \
        uint32_t count;    \
        uint32_t capacity; \
    }

/* Returns a larger copy of a full list's items. */
void *arena_grow(Arena *arena, void *items, uint32_t *capacity, size_t item_size);

/* `item` is evaluated after room is made, so it must not push to the same list. */
#define LIST_PUSH(arena, list, item)                                                     \
    do {                                                                                 \
        if ((list).count == (list).capacity)                                             \
            (list).items =                                                               \
                arena_grow(arena, (list).items, &(list).capacity, sizeof *(list).items); \
        (list).items[(list).count] = (item);                                             \
        (list).count++;                                                                  \
    } while (0)

#define LIST_LAST(list) ((list).items[(list).count - 1])

/* Walks a list of pointers, which may grow meanwhile. `item_at` is the position of `item`. */
#define FOR_EACH(Type, item, list)                                                     \
    for (uint32_t item##_at = 0, item##_go = 1; item##_go && item##_at < (list).count; \
         item##_go = !item##_go, item##_at++)                                          \
        for (Type *item = (list).items[item##_at]; item##_go; item##_go = 0)

#endif
