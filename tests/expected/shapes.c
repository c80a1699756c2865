/* Translated from shapes.tg by Tangor. */
#include <stdlib.h>
#include <string.h>

#include <stdint.h>
#ifndef INT64_MAX
#error "this program needs 64-bit integers: avoid int64 and uint64, and emit with --int-bits=32"
#elif defined(__SDCC) /* It miscalculates 64-bit constants, so no variable may look like one. */
#define int64_t volatile int64_t
#define uint64_t volatile uint64_t
#endif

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

typedef shapes_string tg_string;

typedef int64_t tg_int;
#define tg_mul_i32(a, b) ((int32_t)((uint32_t)(a) * (uint32_t)(b)))

#ifdef __GNUC__
#define TG_INLINE __inline__
#define TG_NOINLINE __attribute__((__noinline__))
#define TG_COLD __attribute__((__cold__, __noinline__))
#define TG_NORETURN __attribute__((__noreturn__))
#else
#define TG_INLINE
#define TG_NOINLINE
#define TG_COLD
#ifdef __TINYC__ /* The C library's headers erase the usual spelling. */
#define TG_NORETURN __attribute((__noreturn__))
#else
#define TG_NORETURN
#endif
#endif

/* The largest block worth asking for. Some allocators abort on an absurd size. */
#ifndef TG_MAX_BYTES
#if SIZE_MAX / 2 > 0x7FFFFFFF
#define TG_MAX_BYTES ((size_t)1 << 39)
#else
#define TG_MAX_BYTES (SIZE_MAX / 2)
#endif
#endif

TG_NOINLINE static void *tg_host_resize(tg_context *cx, void *block, size_t old_size, size_t size)
{
    if (cx->host.resize)
        return cx->host.resize(cx->host.user, block, old_size, size);
    if (size > 0)
        return block ? realloc(block, size) : malloc(size);
    free(block);
    return NULL;
}

/* Asking for 0 bytes would free the block, so an empty one takes 1. */
#define tg_block_size(size) ((size) > 0 ? (size) : 1)

/* Adds as much to the message as fits, in whole characters, and returns the new length. */
static tg_int tg_note(tg_context *cx, tg_int used, const char *bytes, tg_int len)
{
    tg_int room = (tg_int)sizeof cx->message - 1;
    if (len > room - used) {
        len = (tg_int)(room - used);
        while (len > 0 && (bytes[len] & 0xC0) == 0x80)
            len--;
    }
    for (; len > 0; len--)
        cx->message[used++] = *bytes++;
    cx->message[used] = '\0';
    return used;
}

#define TG_INT_MAX INT64_MAX

/* A C string's length, as far as an int can count. */
static tg_int tg_length(const char *text)
{
    tg_int len = 0;
    while (len < TG_INT_MAX && text[len] != '\0')
        len++;
    return len;
}

/* A literal's bytes, and then their number. */
#define TG_TEXT(literal) literal, sizeof literal - 1

TG_COLD static bool tg_panic(tg_context *cx, const char *bytes, tg_int len, const char *at)
{
    tg_int used = tg_note(cx, 0, at, tg_length(at));
    used = tg_note(cx, used, TG_TEXT(": "));
    tg_note(cx, used, bytes, len);
    cx->status = TG_ERROR;
    return false;
}

TG_COLD static void tg_fail(tg_context *cx, const char *message, const char *at)
{
    tg_panic(cx, message, tg_length(message), at);
}

TG_COLD static void tg_no_memory(tg_context *cx, const char *at)
{
    tg_fail(cx, "out of memory", at);
    cx->status = TG_NO_MEMORY;
}

static TG_INLINE void *tg_alloc(tg_context *cx, size_t size, const char *at)
{
    void *block = size <= TG_MAX_BYTES ? tg_host_resize(cx, NULL, 0, tg_block_size(size)) : NULL;
    if (!block)
        tg_no_memory(cx, at);
    return block;
}

static bool tg_string_copy(tg_context *cx, tg_string *to, const tg_string *from, const char *at)
{
    const char *data = from->len > 0 ? from->data : NULL;
    tg_int len = from->len > 0 ? from->len : 0, cap = from->cap != 0 ? len : 0;
    if (cap != 0) {
        size_t size = (size_t)len;
        void *block = tg_alloc(cx, size, at);
        if (!block) {
            memset(to, 0, sizeof *to);
            return false;
        }
        memcpy(block, data, size);
        data = (const char *)block;
    }
    to->data = data;
    to->len = len;
    to->cap = cap;
    return true;
}

/* Whether there is no room for `extra` more bytes. */
#define tg_string_lacks(s, extra) ((extra) > (s)->cap - (s)->len)

/* The room to ask for, to add `extra` items to `len`. Negative means too many. */
static tg_int tg_capacity(tg_int len, tg_int extra, tg_int cap)
{
    tg_int doubled = (tg_int)(cap < 2 ? 4 : cap <= TG_INT_MAX / 2 ? cap * 2 : TG_INT_MAX);
    if (extra < 0 || extra > TG_INT_MAX - len)
        return -1;
    return (tg_int)(len + extra > doubled ? len + extra : doubled);
}

typedef uint64_t tg_uint;

/* A failure leaves the block as it was. */
TG_NOINLINE static void *tg_move(tg_context *cx, void *old, size_t old_size, size_t size,
                                 const char *at)
{
    void *block;
    block = tg_host_resize(cx, old, old ? tg_block_size(old_size) : 0, tg_block_size(size));
    if (!block)
        tg_no_memory(cx, at);
    return block;
}

/* Moves room for `cap` items to room for more. */
static TG_INLINE void *tg_resize(tg_context *cx, void *items, tg_int cap, tg_int new_cap,
                                 size_t item_size, const char *at)
{
    if (new_cap < 0 || (tg_uint)new_cap > TG_MAX_BYTES / item_size) {
        tg_no_memory(cx, at);
        return NULL;
    }
    return tg_move(cx, items, (size_t)cap * item_size, (size_t)new_cap * item_size, at);
}

/* Moves the text to a block of its own, with room for `extra` more bytes. */
TG_NOINLINE static bool tg_string_move(tg_context *cx, tg_string *s, tg_int extra, const char *at)
{
    const size_t least = 3 * sizeof(void *); /* malloc hands out no less */
    tg_int cap;
    void *block;
    cap = tg_capacity(s->len, extra, s->cap);
    if (cap >= 0 && cap < (tg_int)least)
        cap = (tg_int)least;
    block = tg_resize(cx, s->cap != 0 ? (char *)s->data : NULL, s->cap, cap, 1, at);
    if (!block)
        return false;
    if (s->cap == 0 && s->len > 0)
        memcpy(block, s->data, (size_t)s->len);
    s->data = (const char *)block;
    s->cap = cap;
    return true;
}

#define tg_string_grow tg_string_move

/* Where the next byte goes, in a string that has room for it. */
#define tg_string_end(s) ((char *)((s)->data + (s)->len))

static TG_INLINE bool tg_string_add(tg_context *cx, tg_string *s, const char *bytes, tg_int len,
                                    const char *at)
{
    char *end;
    if (len <= 0)
        return true;
    if (tg_string_lacks(s, len))
        if (!tg_string_grow(cx, s, len, at))
            return false;
    end = tg_string_end(s);
    s->len = (tg_int)(s->len + len);
    if (len == 1)
        *end = *bytes;
    else
        memcpy(end, bytes, (size_t)len);
    return true;
}

#if defined(__SIZEOF_INT128__) && !defined(__OPTIMIZE_SIZE__)
#define TG_QUICK /* There is room for the quicker ways with text and numbers. */
typedef unsigned long long tg_quad;
__extension__ typedef unsigned __int128 tg_product;
#endif

#ifdef __GNUC__
#define TG_MAYBE_UNUSED __attribute__((__unused__))
#else
#define TG_MAYBE_UNUSED
#endif

#ifdef TG_QUICK
/* The digits of a number below 10^8, one in each byte, with the first in the lowest. It is cut in
   halves three times, and each multiplication divides all the parts at once. */
static TG_INLINE tg_quad tg_eight_digits(tg_quad x)
{
    tg_quad first = (uint32_t)x / 10000;
    x = first | (x - first * 10000) << 32;
    first = x * 10486 >> 20 & 0x0000007F0000007F;
    x = first | (x - first * 100) << 16;
    first = x * 103 >> 10 & 0x000F000F000F000F;
    return first | (x - first * 10) << 8;
}
#endif

#ifdef TG_QUICK
/* Writes a number, and returns its end. One of under 8 digits spoils the rest of 8 bytes. */
TG_NOINLINE static char *tg_put_digits(char *to, tg_quad x)
{
    const tg_quad eight = 100000000;
    tg_quad digits;
    int zeros = 0;
    if (x >= eight) {
        const tg_quad high = x / eight;
        if (high < 100) { /* As in any 32-bit number, and in the 17 digits of a real. */
            *to = (char)('0' + (unsigned)high / 10);
            to += high >= 10;
            *to++ = (char)('0' + (unsigned)high % 10);
        } else {
            to = tg_put_digits(to, high);
        }
        digits = tg_eight_digits(x - high * eight);
    } else {
        digits = tg_eight_digits(x);
        zeros = __builtin_ctzll(digits | (tg_quad)1 << 56) / 8;
    }
    digits = digits >> zeros * 8 | 0x3030303030303030;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(to, &digits, 8);
    return to + 8 - zeros;
}
#endif

#ifdef TG_QUICK
/* Returns the end. There must be room for 20 bytes. */
TG_MAYBE_UNUSED static TG_INLINE char *tg_put_i32(char *to, int32_t x)
{
    if ((tg_quad)x < 10) {
        *to = (char)('0' + x);
        return to + 1;
    }
    *to = '-';
    return tg_put_digits(to + (x < 0), x < 0 ? 0 - (tg_quad)x : (tg_quad)x);
}
#endif

/* Writes `x` so that it stops just before `end`, and returns where it starts. */
static char *tg_digits_i32(char *end, int32_t x)
{
    uint32_t rest = x < 0 ? 0 - (uint32_t)x : (uint32_t)x;
    do {
        *--end = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (x < 0)
        *--end = '-';
    return end;
}

static TG_INLINE bool tg_string_add_i32(tg_context *cx, tg_string *s, int32_t x, const char *at)
{
    char text[20], *end = text + sizeof text;
    const char *start;
#if defined(TG_QUICK)
    const tg_int room = (tg_quad)x < 100000000 ? 8 : 20;
    if (s->len <= TG_INT_MAX - room) {
        if (tg_string_lacks(s, room))
            if (!tg_string_grow(cx, s, room, at))
                return false;
        s->len = (tg_int)(tg_put_i32(tg_string_end(s), x) - s->data);
        return true;
    }
#endif
    start = tg_digits_i32(end, x);
    return tg_string_add(cx, s, start, (tg_int)(end - start), at);
}

static TG_INLINE void tg_free(tg_context *cx, void *block, size_t size)
{
    if (block)
        tg_host_resize(cx, block, tg_block_size(size), 0);
}

/* Kept apart, since GCC warns if it can see static text here, even on a path never taken. */
TG_NOINLINE static void tg_string_free(tg_context *cx, const char *data, tg_int cap)
{
    void *block = (char *)data;
    tg_free(cx, block, (size_t)cap);
}

static TG_INLINE void tg_string_drop(tg_context *cx, tg_string *s)
{
    if (s->cap != 0)
        tg_string_free(cx, s->data, s->cap);
    s->data = NULL;
    s->len = s->cap = 0;
}

static TG_INLINE bool tg_string_add_byte(tg_context *cx, tg_string *s, uint8_t c, const char *at)
{
    if (s->len >= s->cap)
        if (!tg_string_grow(cx, s, 1, at))
            return false;
    ((uint8_t *)s->data)[s->len++] = c;
    return true;
}

/* Puts a NUL after the text, for C to read. */
static bool tg_string_terminate(tg_context *cx, tg_string *s, const char *at)
{
    if (s->len == 0 && s->cap == 0) {
        s->data = "";
        return true;
    }
    if (s->cap == 0 && s->data[s->len] == '\0') /* Static text is part of a C string. */
        return true;
    if (!tg_string_add_byte(cx, s, 0, at))
        return false;
    s->len--;
    return true;
}

/* A view of a C string. Its cap is not 0, so that a copy takes the bytes along. */
static void tg_string_view(tg_string *to, const char *c_string)
{
    to->data = "";
    if (c_string)
        to->data = c_string;
    to->len = tg_length(to->data);
    to->cap = 1;
}

/* The area that a size covers. */
static int32_t shapes_area_body(const shapes_Size *size)
{
    return tg_mul_i32(size->width, size->height);
}

static bool shapes_describe_body(shapes_state *state, const shapes_string *name,
    const shapes_Size *size, shapes_string *result)
{
    shapes_string text = {NULL, 0, 0};

    if (!tg_string_copy(&state->cx, &text, name, "shapes.tg:15:62"))
        goto fail;
    if (!tg_string_add(&state->cx, &text, TG_TEXT(" covers "), "shapes.tg:15:67"))
        goto fail;
    if (!tg_string_add_i32(&state->cx, &text, shapes_area_body(size), "shapes.tg:15:77"))
        goto fail;
    *result = text;
    memset(&text, 0, sizeof text);
    return true;
fail:
    tg_string_drop(&state->cx, &text);
    return false;
}

/* What a call from the host puts aside, since it may be inside another. */
typedef struct {
    unsigned long depth;
    shapes_string tg_result_string;
} tg_frame;

static void tg_enter(shapes_state *state, tg_frame *frame)
{
    frame->depth = state->cx.depth;
    frame->tg_result_string = state->tg_result_string;
    memset(&state->tg_result_string, 0, sizeof state->tg_result_string);
}

static tg_status tg_leave(shapes_state *state, tg_frame *frame, bool ok)
{
    tg_string_drop(&state->cx, &frame->tg_result_string);
    state->cx.depth = frame->depth;
    if (!ok)
        return state->cx.status;
    state->cx.message[0] = '\0';
    return TG_OK;
}

/* Keeps a result in the state, and points the host at it. */
static bool tg_give_string(shapes_state *state, const shapes_string *value, const char **result,
    const char *at)
{
    tg_string_drop(&state->cx, &state->tg_result_string);
    state->tg_result_string = *value;
    if (!tg_string_terminate(&state->cx, &state->tg_result_string, at))
        return false;
    if (result)
        *result = state->tg_result_string.data;
    return true;
}

tg_status shapes_init(shapes_state *state, const tg_host *host)
{
    memset(state, 0, sizeof *state);
    if (host)
        memcpy(&state->cx.host, host, sizeof state->cx.host);
    return TG_OK;
}

void shapes_deinit(shapes_state *state)
{
    tg_string_drop(&state->cx, &state->tg_result_string);
}

const char *shapes_error(const shapes_state *state)
{
    return state->cx.message;
}

tg_status shapes_area(shapes_state *state, const shapes_Size *size, int32_t *result)
{
    tg_frame frame;
    int32_t value;

    tg_enter(state, &frame);
    value = shapes_area_body(size);
    if (result)
        *result = value;
    return tg_leave(state, &frame, true);
}

tg_status shapes_describe(shapes_state *state, const char *name, const shapes_Size *size,
    const char **result)
{
    tg_frame frame;
    shapes_string name_value;
    shapes_string value = {NULL, 0, 0};

    tg_enter(state, &frame);
    tg_string_view(&name_value, name);
    if (!shapes_describe_body(state, &name_value, size, &value))
        return tg_leave(state, &frame, false);
    return tg_leave(state, &frame, tg_give_string(state, &value, result, "shapes.tg:15:12"));
}
