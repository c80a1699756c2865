/* The heap: the host's in a library, and the C library's in a program. */

/* piece: tg_block_size */
/* Asking for 0 bytes would free the block, so an empty one takes 1. */
#define tg_block_size(size) ((size) > 0 ? (size) : 1)

/* piece: tg_spares TG_SPARE_BYTES TG_LARGEST_SPARE */
#if !TG_LIBRARY
/* Small blocks that were freed are kept for reuse, up to this many bytes. A small machine has
   none to spare, and a sanitizer must see each block freed. */
#ifdef __has_feature /* Some compilers would read it in an #if, even in a skipped one. */
#define TG_CLANG_ASAN __has_feature(address_sanitizer)
#else
#define TG_CLANG_ASAN 0
#endif
#ifndef TG_SPARE_BYTES
#if TG_REENTERED
#define TG_SPARE_BYTES 0 /* Threads would share the lists. */
#else
#if SIZE_MAX <= 0xFFFF || defined(__SANITIZE_ADDRESS__) || TG_CLANG_ASAN
#define TG_SPARE_BYTES 0
#else
#define TG_SPARE_BYTES 0x200000
#endif
#endif
#endif

#if TG_SPARE_BYTES
/* Each list holds blocks of one size. The sizes are those that malloc commonly rounds up to. */
static void *tg_spares[9];
static size_t tg_spare_bytes;
#define tg_spare_class(size) (((size) + 7) / 16)
#define tg_spare_size(list) ((list)*16 + 8)
#define TG_LARGEST_SPARE tg_spare_size(8)
#else
#define TG_LARGEST_SPARE 0
#endif
#endif

/* piece: tg_alloc */
static TG_INLINE void *tg_alloc(CX_PARAMETER size_t size, const char *at)
{
    void *block = NULL;
#if TG_LIBRARY
    if (size <= TG_MAX_BYTES)
        block = tg_host_resize(cx, NULL, 0, tg_block_size(size));
#else
#if TG_SPARE_BYTES
    if (size <= TG_LARGEST_SPARE) {
        size_t list = tg_spare_class(size);
        size = tg_spare_size(list);
        block = tg_spares[list];
        if (block) {
            memcpy(&tg_spares[list], block, sizeof block);
            tg_spare_bytes -= size;
            return block;
        }
    }
#endif
    if (size <= TG_MAX_BYTES)
        block = tg_malloc(tg_block_size(size));
#endif
    if (!block)
        tg_no_memory(CX at);
    return block;
}

/* piece: tg_free */
static TG_INLINE void tg_free(CX_PARAMETER void *block, size_t size)
{
#if TG_LIBRARY
    if (block)
        tg_host_resize(cx, block, tg_block_size(size), 0);
#else
#if TG_SPARE_BYTES
    if (block && size <= TG_LARGEST_SPARE && tg_spare_bytes < TG_SPARE_BYTES) {
        size_t list = tg_spare_class(size);
        memcpy(block, &tg_spares[list], sizeof block);
        tg_spares[list] = block;
        tg_spare_bytes += tg_spare_size(list);
        return;
    }
#endif
    (void)size;
    free(block);
#endif
}

/* piece: tg_free_spares */
#if !TG_LIBRARY
#if TG_SPARE_BYTES
static void tg_free_spares(void)
{
    size_t list;
    for (list = 0; list <= 8; list++) {
        while (tg_spares[list]) {
            void *block = tg_spares[list];
            memcpy(&tg_spares[list], block, sizeof block);
            free(block);
        }
    }
}
#else
#define tg_free_spares() ((void)0)
#endif
#endif

/* piece: tg_move */
/* A failure leaves the block as it was. */
TG_NOINLINE static void *tg_move(CX_PARAMETER void *old, size_t old_size, size_t size,
                                 const char *at)
{
    void *block;
#if TG_LIBRARY
    block = tg_host_resize(cx, old, old ? tg_block_size(old_size) : 0, tg_block_size(size));
#else
    if (old && size > TG_LARGEST_SPARE) {
        block = realloc(old, size);
    } else {
        block = tg_alloc(size, at);
        if (old)
            memcpy(block, old, old_size);
        tg_free(old, old_size);
    }
#endif
    if (!block)
        tg_no_memory(CX at);
    return block;
}

/* piece: tg_resize */
/* Moves room for `cap` items to room for more. */
static TG_INLINE void *tg_resize(CX_PARAMETER void *items, tg_int cap, tg_int new_cap,
                                 size_t item_size, const char *at)
{
    if (new_cap < 0 || (tg_uint)new_cap > TG_MAX_BYTES / item_size) {
        tg_no_memory(CX at);
        return NULL;
    }
    return tg_move(CX items, (size_t)cap * item_size, (size_t)new_cap * item_size, at);
}

/* piece: tg_capacity */
/* The room to ask for, to add `extra` items to `len`. Negative means too many. */
static tg_int tg_capacity(tg_int len, tg_int extra, tg_int cap)
{
    tg_int doubled = (tg_int)(cap < 2 ? 4 : cap <= TG_INT_MAX / 2 ? cap * 2 : TG_INT_MAX);
    if (extra < 0 || extra > TG_INT_MAX - len)
        return -1;
    return (tg_int)(len + extra > doubled ? len + extra : doubled);
}
