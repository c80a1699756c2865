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

/* Private to the module. Like tg_host, it is shared with the headers of older modules. */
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

/* piece: tg_host_resize */
#if TG_LIBRARY
TG_NOINLINE static void *tg_host_resize(tg_context *cx, void *block, size_t old_size, size_t size)
{
    if (cx->host.resize)
        return cx->host.resize(cx->host.user, block, old_size, size);
#if !TG_FREESTANDING
    if (size > 0)
        return block ? realloc(block, size) : malloc(size);
    free(block);
#endif
    return NULL;
}
#endif

/* piece: TG_C TG_SYMBOL */
/* A header or the compiler may know a C function by other types than the script gives it, so
   where it can, only the linker sees the name. */
#if defined(__GNUC__) && defined(__USER_LABEL_PREFIX__)
#define TG_QUOTE(text) #text
#define TG_LABEL(prefix, name) __asm__(TG_QUOTE(prefix) name)
#define TG_SYMBOL(name) TG_LABEL(__USER_LABEL_PREFIX__, #name)
#define TG_C(name) tg_extern_##name
#elif defined(__TINYC__)
#define TG_SYMBOL(name) __asm__(#name)
#define TG_C(name) tg_extern_##name
#else
#define TG_SYMBOL(name)
#define TG_C(name) (name)
#endif
