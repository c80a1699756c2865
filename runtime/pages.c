/* A program's small blocks. Each page holds blocks of one size, which need no header, since whoever
   frees one knows its size. Pages come from malloc in chunks, and go back to it when a large block
   could use the room. */

/* piece: TG_SPARE_BYTES TG_PAGES */
#if SIZE_MAX > 0xFFFF
/* Small blocks come from pages, and this many bytes of empty ones may be kept from malloc. A small
   machine has none to spare, and a sanitizer must see each block. */
#ifndef TG_SPARE_BYTES
#define TG_SPARE_BYTES 0x200000
#endif
#ifdef __has_feature /* Some compilers would read it in an #if, even in a skipped one. */
#define TG_CLANG_ASAN __has_feature(address_sanitizer)
#else
#define TG_CLANG_ASAN 0
#endif
#if SIZE_MAX / 2 > 0x7FFFFFFF || defined(__linux__) || defined(_WIN32) || defined(__wasm__)
#if TG_SPARE_BYTES > 0 && !defined(__SANITIZE_ADDRESS__) && !TG_CLANG_ASAN
#define TG_PAGES
#endif
#endif
#endif

/* piece: tg_heap_alloc tg_heap_realloc tg_heap_free tg_free_spares TG_LARGEST_SMALL tg_chunks */
#if !TG_REENTERED
#if SIZE_MAX > 0xFFFF && defined(TG_PAGES)
#define TG_LARGEST_SMALL 256
#define TG_PAGE_BYTES 0x4000
#define TG_CHUNK_BYTES 0x40000

typedef struct tg_chunk {
    struct tg_chunk *next;
    size_t used; /* pages */
} tg_chunk;

/* The start of a page, whose address is a multiple of its size. */
typedef struct tg_page {
    struct tg_page *next, **link;
    void *spare;        /* a list of free blocks */
    size_t used, fresh; /* how many blocks are out, and where those start that never were */
    tg_chunk *chunk;
} tg_page;

/* The pages that have room, by the size of their blocks over 8. The empty ones are at 0. */
static tg_page *tg_pages[TG_LARGEST_SMALL / 8 + 1];
static tg_chunk *tg_chunks;
static size_t tg_idle_bytes;

static TG_INLINE tg_page *tg_page_of(void *block)
{
    void *start = (char *)block - (uintptr_t)block % TG_PAGE_BYTES;
    return (tg_page *)start;
}

#define tg_page_in(chunk, at) tg_page_of((char *)((chunk) + 1) + (at) + (TG_PAGE_BYTES - 1))

static void tg_page_link(tg_page *page, size_t list)
{
    page->link = &tg_pages[list];
    page->next = *page->link;
    if (page->next)
        page->next->link = &page->next;
    *page->link = page;
}

static void tg_page_unlink(tg_page *page)
{
    *page->link = page->next;
    if (page->next)
        page->next->link = page->link;
}

/* Lists a few more of a page's blocks as free, or else takes the page for full. */
TG_NOINLINE static void tg_page_refill(tg_page *page, size_t size)
{
    size_t at = page->fresh, end = at + 1024 < TG_PAGE_BYTES ? at + 1024 : TG_PAGE_BYTES;
    void *link = &page->spare, *block;
    for (; at + size <= end; at += size) {
        block = (char *)page + at;
        memcpy(link, &block, sizeof block);
        link = block;
    }
    page->fresh = at;
    block = NULL;
    memcpy(link, &block, sizeof block);
    if (!page->spare)
        tg_page_unlink(page);
}

TG_NOINLINE static tg_page *tg_page_new(size_t list)
{
    tg_page *page;
    if (!tg_pages[0]) {
        size_t at = TG_CHUNK_BYTES;
        tg_chunk *chunk = (tg_chunk *)malloc(sizeof *chunk + TG_CHUNK_BYTES + TG_PAGE_BYTES);
        if (!chunk)
            return NULL;
        chunk->next = tg_chunks;
        chunk->used = 0;
        tg_chunks = chunk;
        tg_idle_bytes += TG_CHUNK_BYTES;
        while (at > 0) {
            page = tg_page_in(chunk, at -= TG_PAGE_BYTES);
            page->chunk = chunk;
            tg_page_link(page, 0);
        }
    }
    page = tg_pages[0];
    if (page->chunk->used++ == 0)
        tg_idle_bytes -= TG_CHUNK_BYTES;
    page->used = 0;
    page->fresh = 64;
    tg_page_unlink(page);
    tg_page_link(page, list);
    tg_page_refill(page, list * 8);
    return page;
}

TG_NOINLINE static void tg_page_retire(tg_page *page)
{
    tg_page_unlink(page);
    tg_page_link(page, 0);
    if (--page->chunk->used == 0)
        tg_idle_bytes += TG_CHUNK_BYTES;
}

/* Gives malloc the chunks that hold nothing. */
TG_COLD static void tg_free_spares(void)
{
    tg_chunk **link = &tg_chunks, *chunk;
    size_t i;
    for (i = 1; i <= TG_LARGEST_SMALL / 8; i++)
        if (tg_pages[i] && tg_pages[i]->used == 0)
            tg_page_retire(tg_pages[i]);
    while ((chunk = *link) != NULL) {
        if (chunk->used > 0) {
            link = &chunk->next;
            continue;
        }
        for (i = 0; i < TG_CHUNK_BYTES; i += TG_PAGE_BYTES)
            tg_page_unlink(tg_page_in(chunk, i));
        *link = chunk->next;
        free(chunk);
    }
    tg_idle_bytes = 0;
}

/* Makes way for a large block. */
#define tg_make_way() (tg_idle_bytes > TG_SPARE_BYTES ? tg_free_spares() : (void)0)
#define tg_heap_realloc(block, size) (tg_make_way(), realloc(block, size))

TG_MAYBE_UNUSED TG_NOINLINE static void *tg_heap_alloc(size_t size)
{
    size_t list = (size + 7) / 8;
    tg_page *page;
    void *block;
    if (size > TG_LARGEST_SMALL)
        return tg_heap_realloc(NULL, size);
    page = tg_pages[list];
    if (!page && (page = tg_page_new(list)) == NULL)
        return NULL;
    block = page->spare;
    page->used++;
    memcpy(&page->spare, block, sizeof block);
    if (!page->spare)
        tg_page_refill(page, list * 8);
    return block;
}

/* The last page of a list stays in it when it is empty. */
TG_MAYBE_UNUSED TG_NOINLINE static void tg_heap_free(void *block, size_t size)
{
    tg_page *page;
    void *next;
    if (size > TG_LARGEST_SMALL)
        free(block);
    if (size > TG_LARGEST_SMALL || !block)
        return;
    page = tg_page_of(block);
    next = page->spare;
    if (!next)
        tg_page_link(page, (size + 7) / 8);
    memcpy(block, &next, sizeof next);
    page->spare = block;
    if (--page->used == 0 && page->next)
        tg_page_retire(page);
}
#endif
#endif
#ifndef TG_LARGEST_SMALL
#define TG_LARGEST_SMALL 0
#define tg_heap_alloc(size) tg_malloc(size)
#define tg_heap_realloc(block, size) realloc(block, size)
#define tg_heap_free(block, size) ((void)(size), free(block))
#define tg_free_spares() ((void)0)
#endif
