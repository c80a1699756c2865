/* The heap: the host's in a library, and the C library's in a program. */

/* piece: tg_block_size */
/* Asking for 0 bytes would free the block, so an empty one takes 1. */
#define tg_block_size(size) ((size) > 0 ? (size) : 1)

/* piece: tg_alloc */
#if TG_LIBRARY
static TG_INLINE void *tg_alloc(tg_context *cx, size_t size, const char *at)
{
    void *block = size <= TG_MAX_BYTES ? tg_host_resize(cx, NULL, 0, tg_block_size(size)) : NULL;
    if (!block)
        tg_no_memory(cx, at);
    return block;
}
#else
TG_NOINLINE static void *tg_alloc_anew(size_t size, const char *at)
{
    void *block = size <= TG_MAX_BYTES ? tg_heap_alloc(tg_block_size(size)) : NULL;
    if (!block)
        tg_no_memory(at);
    return block;
}

#if SIZE_MAX > 0xFFFF && TG_LARGEST_SMALL > 0
static TG_INLINE void *tg_alloc(size_t size, const char *at)
{
    void *block = tg_heap_reuse(size);
    return block ? block : tg_alloc_anew(size, at);
}
#else
#define tg_alloc tg_alloc_anew
#endif
#endif

/* piece: tg_free */
static TG_INLINE void tg_free(CX_PARAMETER void *block, size_t size)
{
#if TG_LIBRARY
    if (block)
        tg_host_resize(cx, block, tg_block_size(size), 0);
#else
    tg_heap_free(block, tg_block_size(size));
#endif
}

/* piece: tg_move */
/* A failure leaves the block as it was. */
TG_NOINLINE static void *tg_move(CX_PARAMETER void *old, size_t old_size, size_t size,
                                 const char *at)
{
    void *block;
#if TG_LIBRARY
    block = tg_host_resize(cx, old, old ? tg_block_size(old_size) : 0, tg_block_size(size));
#else
    if (!old)
        return tg_alloc(size, at);
    if (old_size > TG_LARGEST_SMALL) {
        block = tg_heap_realloc(old, size);
    } else {
        block = memcpy(tg_alloc(size, at), old, old_size);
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
