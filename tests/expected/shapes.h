/* Translated from shapes.tg by Tangor. */
#ifndef TG_SHAPES_H
#define TG_SHAPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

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

typedef struct {
    const char *data;
    int64_t len, cap;
} shapes_string;

typedef struct {
    /* in pixels */
    int32_t width;
    int32_t height;
} shapes_Size;

typedef enum {
    /* The usual one. */
    shapes_Corner_Square,
    /* with a radius */
    shapes_Corner_Round
} shapes_Corner;

/* One instance of the module. The caller owns it, and its members are private. */
typedef struct shapes_state {
    tg_context cx;
    shapes_string tg_result_string;
} shapes_state;

/* Runs the top level. Call deinit afterwards, even if this fails. `host` may be NULL. */
tg_status shapes_init(shapes_state *state, const tg_host *host);
/* Likewise, and sets the stack that one entry may use. 0 is the default. */
#define tg_init_shapes(state, host, bytes) ((void)(bytes), shapes_init(state, host))
void shapes_deinit(shapes_state *state);
/* Why the last call failed, as "file:line:column: message"; empty if it did not. */
const char *shapes_error(const shapes_state *state);

/* A string or array result is valid until the next call on the same state returns. */

/* The area that a size covers. */
tg_status shapes_area(shapes_state *state, const shapes_Size *size, int32_t *result);
tg_status shapes_describe(shapes_state *state, const char *name, const shapes_Size *size,
    const char **result);

#ifdef __cplusplus
}
#endif

#endif
