/* A library's link to its host. A program has none of this. */

/* piece: tg_context tg_status tg_host TG_OK TG_ERROR TG_NO_MEMORY TG_OUT_OF_STEPS */
#if TG_LIBRARY
#ifndef TG_CONTEXT_DEFINED
#define TG_CONTEXT_DEFINED
typedef enum { TG_OK = 0, TG_ERROR, TG_NO_MEMORY, TG_OUT_OF_STEPS } tg_status;

/* A NULL host, or a NULL member, means the C library's. A freestanding module has no C library:
   by default it is refused all memory, and its output is dropped. */
typedef struct {
    void *user;
    /* Like realloc. A new_size of 0 frees the block. */
    void *(*resize)(void *user, void *block, size_t old_size, size_t new_size);
    /* Receives the output of print and println. */
    void (*write)(void *user, const char *bytes, size_t count);
    /* The loop turns and calls allowed to one entry, under --count-steps. 0 means any number. */
    unsigned long max_steps;
} tg_host;

/* Private to the module. */
typedef struct tg_context {
    tg_host host;
    tg_status status;
    unsigned long steps; /* taken so far */
    unsigned long depth; /* estimated bytes of stack in use */
    unsigned entries;    /* calls from the host that have yet to return */
    char message[64 * sizeof(int)];
} tg_context;
#endif
#endif

/* piece: tg_default_resize */
static void *tg_default_resize(void *user, void *block, size_t old_size, size_t new_size)
{
    (void)user;
    (void)old_size;
#if TG_FREESTANDING
    (void)block;
    (void)new_size;
#else
    if (new_size > 0)
        return block ? realloc(block, new_size) : malloc(new_size);
    free(block);
#endif
    return NULL;
}

/* piece: tg_default_write */
static void tg_default_write(void *user, const char *bytes, size_t count)
{
    (void)user;
#if TG_FREESTANDING
    (void)bytes;
    (void)count;
#else
    tg_write(bytes, count);
#endif
}

/* piece: tg_context_init */
#if TG_LIBRARY
static void tg_context_init(tg_context *cx, const tg_host *host)
{
    cx->host.user = host ? host->user : NULL;
    cx->host.resize = tg_default_resize;
    cx->host.write = tg_default_write;
    cx->host.max_steps = host ? host->max_steps : 0;
    if (host && host->resize)
        cx->host.resize = host->resize;
    if (host && host->write)
        cx->host.write = host->write;
    cx->status = TG_OK;
    cx->steps = cx->depth = 0;
    cx->entries = 0;
    cx->message[0] = '\0';
}
#endif
