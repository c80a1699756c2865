/* A program's small blocks. Each page holds blocks of one size, which need no header, since whoever
   frees one knows its size. A freed block waits in a list for the next that is wanted, and goes
   back to its page only when the heap would otherwise grow. Pages come from malloc in chunks, and
   go back to it when a large block could use the room. */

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

/* piece: tg_heap_alloc tg_heap_reuse tg_heap_realloc tg_heap_free tg_free_pages TG_LARGEST_SMALL */
#if !TG_REENTERED
#if SIZE_MAX > 0xFFFF && defined(TG_PAGES)
#define TG_LARGEST_SMALL 512
#define TG_PAGE_BYTES 0x4000
#define TG_PAGE_HEADER 64
#define TG_CHUNK_BYTES 0x40000

typedef struct tg_chunk {
    struct tg_chunk *next;
    size_t used; /* pages */
} tg_chunk;

/* The start of a page, whose address is a multiple of its size. */
typedef struct tg_page {
    struct tg_page *next, **link;
    void *spare;        /* a list of free blocks */
    size_t used, fresh; /* the bytes of those that are out, and where those start that never were */
    tg_chunk *chunk;
} tg_page;

/* By the size of a block over 8: the free ones, and the pages with more. Empty pages are at 0. */
static void *tg_free_lists[TG_LARGEST_SMALL / 8 + 1];
static tg_page *tg_pages[TG_LARGEST_SMALL / 8 + 1];
static tg_chunk *tg_heap_chunks;
static size_t tg_idle_bytes, tg_asked_bytes;

static TG_INLINE tg_page *tg_page_of(void *block)
{
    void *start = (char *)block - (uintptr_t)block % TG_PAGE_BYTES;
    return (tg_page *)start;
}

#define tg_page_in(chunk, at) tg_page_of((char *)((chunk) + 1) + (at) + (TG_PAGE_BYTES - 1))

static TG_INLINE void tg_block_push(void **list, void *block)
{
    memcpy(block, list, sizeof block);
    *list = block;
}

/* Moves a page to a list, or out of all. */
TG_NOINLINE static void tg_page_move(tg_page *page, tg_page **list)
{
    if (page->link && (*page->link = page->next) != NULL)
        page->next->link = page->link;
    page->link = list;
    if (!list)
        return;
    if ((page->next = *list) != NULL)
        page->next->link = &page->next;
    *list = page;
}

/* Gives each free block back to its page. */
TG_NOINLINE static void tg_gather_blocks(void)
{
    size_t list;
    void *block;
    for (list = 1; list <= TG_LARGEST_SMALL / 8; list++) {
        while ((block = tg_free_lists[list]) != NULL) {
            tg_page *page = tg_page_of(block);
            memcpy(&tg_free_lists[list], block, sizeof block);
            tg_block_push(&page->spare, block);
            page->used -= list * 8;
            if (page->used == 0 || !page->link)
                tg_page_move(page, &tg_pages[page->used == 0 ? 0 : list]);
            if (page->used == 0 && --page->chunk->used == 0)
                tg_idle_bytes += TG_CHUNK_BYTES;
        }
    }
    tg_asked_bytes = 0;
}

static void tg_add_chunk(void)
{
    size_t at = TG_CHUNK_BYTES;
    tg_chunk *chunk = (tg_chunk *)malloc(sizeof *chunk + TG_CHUNK_BYTES + TG_PAGE_BYTES);
    if (!chunk)
        return;
    chunk->next = tg_heap_chunks;
    chunk->used = 0;
    tg_heap_chunks = chunk;
    tg_idle_bytes += TG_CHUNK_BYTES;
    while (at > 0) {
        tg_page *page = tg_page_in(chunk, at -= TG_PAGE_BYTES);
        page->chunk = chunk;
        page->link = NULL;
        tg_page_move(page, &tg_pages[0]);
    }
}

/* Gives a list of free blocks: a page's spare ones, or else a few that are new. */
static void *tg_more_blocks(size_t list)
{
    const size_t size = list * 8;
    tg_page *page = tg_pages[list];
    void *blocks;
    if (!page) {
        if (!tg_pages[0])
            tg_gather_blocks();
        if (!tg_pages[0])
            tg_add_chunk();
        if ((page = tg_pages[0]) == NULL)
            return NULL;
        if (page->chunk->used++ == 0)
            tg_idle_bytes -= TG_CHUNK_BYTES;
        page->spare = NULL;
        page->fresh = TG_PAGE_HEADER;
        tg_page_move(page, &tg_pages[list]);
    }
    if (!page->spare) {
        const size_t start = page->fresh, room = TG_PAGE_BYTES - start;
        size_t at = page->fresh = start + (room < 2048 ? room : 2048) / size * size;
        while (at > start)
            tg_block_push(&page->spare, (char *)page + (at -= size));
    }
    blocks = page->spare;
    page->spare = NULL;
    page->used = page->fresh - TG_PAGE_HEADER;
    if (page->fresh + size > TG_PAGE_BYTES)
        tg_page_move(page, NULL);
    return blocks;
}

/* Gives malloc the chunks that hold nothing, or at the program's end all of them. */
TG_COLD static void tg_free_chunks(bool is_end)
{
    tg_chunk **link = &tg_heap_chunks, *chunk;
    size_t at;
    while ((chunk = *link) != NULL) {
        if (chunk->used > 0 && !is_end) {
            link = &chunk->next;
            continue;
        }
        for (at = 0; at < TG_CHUNK_BYTES && !is_end; at += TG_PAGE_BYTES)
            tg_page_move(tg_page_in(chunk, at), NULL);
        *link = chunk->next;
        free(chunk);
    }
    tg_idle_bytes = 0;
}

#define tg_free_pages() tg_free_chunks(true)

/* For a large block, which the free small ones make way for. */
TG_NOINLINE static void *tg_heap_realloc(void *block, size_t size)
{
    if ((tg_asked_bytes += size) > TG_SPARE_BYTES)
        tg_gather_blocks();
    if (tg_idle_bytes > TG_SPARE_BYTES)
        tg_free_chunks(false);
    return realloc(block, size);
}

/* A block that is waiting in its list, or NULL. */
static TG_INLINE void *tg_heap_reuse(size_t size)
{
    void *block = size <= TG_LARGEST_SMALL ? tg_free_lists[(size + 7) / 8] : NULL;
    if (block)
        memcpy(&tg_free_lists[(size + 7) / 8], block, sizeof block);
    return block;
}

TG_MAYBE_UNUSED static void *tg_heap_alloc(size_t size)
{
    const size_t list = (size + 7) / 8;
    if (size > TG_LARGEST_SMALL)
        return tg_heap_realloc(NULL, size);
    if (!tg_free_lists[list])
        tg_free_lists[list] = tg_more_blocks(list);
    return tg_heap_reuse(size);
}

TG_MAYBE_UNUSED static TG_INLINE void tg_heap_free(void *block, size_t size)
{
    if (size > TG_LARGEST_SMALL)
        free(block);
    else if (block)
        tg_block_push(&tg_free_lists[(size + 7) / 8], block);
}
#endif
#endif
#ifndef TG_LARGEST_SMALL
#define TG_LARGEST_SMALL 0
#define tg_heap_alloc(size) tg_malloc(size)
#define tg_heap_realloc(block, size) realloc(block, size)
#define tg_heap_free(block, size) ((void)(size), free(block))
#define tg_free_pages() ((void)0)
#endif
