/* The heap: the host's in a library, and the C library's in a program. */

/* piece: tg_block_size */
/* Asking for 0 bytes would free the block, so an empty one takes 1. */
#define tg_block_size(size) ((size) > 0 ? (size) : 1)

/* piece: tg_alloc */
static void *tg_alloc(tg_context *cx, size_t size, const char *at)
{
    void *block = NULL;
    if (size <= TG_MAX_BYTES)
#if TG_LIBRARY
        block = tg_host_resize(cx, NULL, 0, tg_block_size(size));
#else
        block = malloc(tg_block_size(size));
#endif
    if (!block)
        tg_no_memory(cx, at);
    return block;
}

/* piece: tg_resize */
/* Moves room for `cap` items to room for `new_cap`. A failure leaves the items as they were. */
static void *tg_resize(tg_context *cx, void *items, tg_int cap, tg_int new_cap, size_t item_size,
                       const char *at)
{
    void *block = NULL;
    if (new_cap >= 0 && (tg_uint)new_cap <= TG_MAX_BYTES / item_size) {
        size_t size = tg_block_size((size_t)new_cap * item_size);
#if TG_LIBRARY
        size_t old_size = items ? tg_block_size((size_t)cap * item_size) : 0;
        block = tg_host_resize(cx, items, old_size, size);
#else
        (void)cap;
        block = items ? realloc(items, size) : malloc(size);
#endif
    }
    if (!block)
        tg_no_memory(cx, at);
    return block;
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

/* piece: tg_free */
#if TG_LIBRARY
static void tg_free(tg_context *cx, void *block, size_t size)
{
    if (block)
        tg_host_resize(cx, block, tg_block_size(size), 0);
}
#else
#define tg_free(block) free(block)
#endif
