/* Strings. An argument that is only read is a pair of bytes and length, where the bytes may be
   NULL if the length is 0. */

/* piece: tg_string */
/* Not NUL-terminated. A cap of 0 marks static text, which is shared and never freed. */
#if TG_TRIMS
/* A negative one marks text that starts inside its block; see tg_trim. */
#endif
typedef struct tg_string {
    const char *data;
    tg_int len, cap;
} tg_string;

/* piece: tg_string_free */
/* Kept apart, since GCC warns if it can see static text here, even on a path never taken. */
TG_NOINLINE static void tg_string_free(CX_PARAMETER const char *data, tg_int cap)
{
    void *block = (char *)data;
#if TG_TRIMS
    if (cap < 0) {
        block = tg_rewind(block, 0);
        cap = (tg_int)-cap;
    }
#endif
    tg_free(CX block, (size_t)cap);
}

/* piece: tg_string_drop */
static TG_INLINE void tg_string_drop(CX_PARAMETER tg_string *s)
{
    if (s->cap != 0)
        tg_string_free(CX s->data, s->cap);
    s->data = NULL;
    s->len = s->cap = 0;
}

/* piece: tg_string_copy */
static FLAG tg_string_copy(CX_PARAMETER tg_string *to, const tg_string *from, const char *at)
{
    const char *data = from->len > 0 ? from->data : NULL;
    tg_int len = from->len > 0 ? from->len : 0, cap = from->cap != 0 ? len : 0;
    if (cap != 0) {
        size_t size = (size_t)len;
        void *block = tg_alloc(CX size, at);
#if TG_LIBRARY
        if (!block) {
            memset(to, 0, sizeof *to);
            return false;
        }
#endif
        memcpy(block, data, size);
        data = (const char *)block;
    }
    to->data = data;
    to->len = len;
    to->cap = cap;
    END_IN_SUCCESS
}

/* piece: tg_string_lacks */
/* Whether there is no room for `extra` more bytes. */
#if TG_TRIMS
#define tg_string_lacks(s, extra) ((extra) > (s)->cap - (s)->len && !tg_string_fits(s, extra))
#else
#define tg_string_lacks(s, extra) ((extra) > (s)->cap - (s)->len)
#endif

/* piece: tg_string_move */
/* Moves the text to a block of its own, with room for `extra` more bytes. */
TG_NOINLINE static FLAG tg_string_move(CX_PARAMETER tg_string *s, tg_int extra, const char *at)
{
    const size_t least = 3 * sizeof(void *); /* malloc hands out no less */
    tg_int cap;
    void *block;
#if !TG_LIBRARY
#if TG_REPEATED
    if (s->cap == 0 && s->len == 0 && extra >= 0 && extra <= (tg_int)least) {
        s->data = (const char *)tg_alloc(least, at);
        s->cap = (tg_int)least;
        return;
    }
#endif
#endif
#if TG_TRIMS
    if (s->cap < 0) {
        bool fits = tg_string_fits(s, extra);
        s->data = (const char *)tg_rewind((char *)s->data, (size_t)s->len);
        s->cap = (tg_int)-s->cap;
        if (fits)
            RETURN_SUCCESS;
    }
#endif
    cap = tg_capacity(s->len, extra, s->cap);
    if (cap >= 0 && cap < (tg_int)least)
        cap = (tg_int)least;
    block = tg_resize(CX s->cap != 0 ? (char *)s->data : NULL, s->cap, cap, 1, at);
#if TG_LIBRARY
    if (!block)
        return false;
#endif
    if (s->cap == 0 && s->len > 0)
        memcpy(block, s->data, (size_t)s->len);
    s->data = (const char *)block;
    s->cap = cap;
    END_IN_SUCCESS
}

/* piece: tg_string_grow */
#if TG_LIBRARY
#define tg_string_grow tg_string_move
#else
#if TG_REPEATED
/* The address of a copy is passed on, so that C may keep the string itself in registers. */
static TG_HOT void tg_string_grow(tg_string *s, tg_int extra, const char *at)
{
    tg_string copy;
    copy.data = s->data;
    copy.len = s->len;
    copy.cap = s->cap;
    tg_string_move(&copy, extra, at);
    s->data = copy.data;
    s->cap = copy.cap;
}
#else
#define tg_string_grow tg_string_move
#endif
#endif

/* piece: tg_string_end */
/* Where the next byte goes, in a string that has room for it. */
#define tg_string_end(s) ((char *)((s)->data + (s)->len))

/* piece: tg_string_add */
static TG_INLINE FLAG tg_string_add(CX_PARAMETER tg_string *s, const char *bytes, tg_int len,
                                    const char *at)
{
    char *end;
    if (len <= 0)
        RETURN_SUCCESS;
    if (tg_string_lacks(s, len))
#if TG_LIBRARY
        if (!tg_string_grow(cx, s, len, at))
            return false;
#else
        tg_string_grow(s, len, at);
#endif
    end = tg_string_end(s);
    s->len = (tg_int)(s->len + len);
    if (len == 1)
        *end = *bytes;
    else
        memcpy(end, bytes, (size_t)len);
    END_IN_SUCCESS
}

/* piece: tg_string_add_byte */
static TG_INLINE FLAG tg_string_add_byte(CX_PARAMETER tg_string *s, uint8_t c, const char *at)
{
#if TG_TRIMS
    if (s->len >= s->cap && !tg_string_fits(s, 1))
#else
    if (s->len >= s->cap)
#endif
#if TG_LIBRARY
        if (!tg_string_grow(cx, s, 1, at))
            return false;
#else
        tg_string_grow(s, 1, at);
#endif
    ((uint8_t *)s->data)[s->len++] = c;
    END_IN_SUCCESS
}

/* piece: tg_string_put_byte */
/* Into a string that owns its bytes. */
static TG_INLINE void tg_string_put_byte(tg_string *s, tg_int position, uint8_t c)
{
    ((uint8_t *)s->data)[position] = c;
}

/* piece: tg_string_reserve */
/* Makes room for `extra` more bytes. */
static FLAG tg_string_reserve(CX_PARAMETER tg_string *s, tg_int extra, const char *at)
{
    if (extra > 0 && extra > s->cap - s->len)
        TAIL_CALL tg_string_grow(CX s, extra, at);
    END_IN_SUCCESS
}

/* piece: tg_string_cut */
/* Shortens a string, which keeps its room. */
static void tg_string_cut(tg_string *s, tg_int len)
{
    s->len = len;
}

/* piece: tg_string_repeat */
/* Adds the bytes `count` times. */
static FLAG tg_string_repeat(CX_PARAMETER tg_string *s, const char *bytes, tg_int len, tg_int count,
                             const char *at)
{
    tg_int total, done, step;
    char *start;
    if (len <= 0 || count <= 0)
        RETURN_SUCCESS;
    if (len > 1 && count > TG_INT_MAX / len) {
        tg_no_memory(CX at);
        END_IN_FAILURE
    }
    total = (tg_int)(len * count);
#if TG_LIBRARY
    if (!tg_string_reserve(cx, s, total, at))
        return false;
#else
    tg_string_reserve(s, total, at);
#endif
    start = tg_string_end(s);
    done = len == 1 ? total : len;
    if (len == 1)
        memset(start, *bytes, (size_t)total);
    else
        memcpy(start, bytes, (size_t)len);
    for (; done < total; done = (tg_int)(done + step)) {
        step = (tg_int)(done < total - done ? done : total - done);
        memcpy(start + done, start, (size_t)step);
    }
    s->len = (tg_int)(s->len + total);
    END_IN_SUCCESS
}

/* piece: tg_string_pad */
/* Widens a string to `width` bytes, by putting `fill` before its byte at `start`. */
static TG_INLINE FLAG tg_string_pad(CX_PARAMETER tg_string *s, tg_int start, tg_int width,
                                    uint8_t fill, const char *at)
{
    tg_int count = (tg_int)(width - s->len), i = width;
    uint8_t *bytes;
    if (count <= 0)
        RETURN_SUCCESS;
    if (tg_string_lacks(s, count))
#if TG_LIBRARY
        if (!tg_string_grow(cx, s, count, at))
            return false;
#else
        tg_string_grow(s, count, at);
#endif
    bytes = (uint8_t *)s->data;
    while (i-- > start) /* For so few bytes, memmove and memset are slower. */
        bytes[i] = i - count >= start ? bytes[i - count] : fill;
    s->len = width;
    END_IN_SUCCESS
}

/* piece: tg_string_slice */
/* A view into `from`, which must be neither changed nor dropped. */
static void tg_string_slice(tg_string *to, const tg_string *from, tg_int start, tg_int end)
{
    to->data = start != 0 ? from->data + start : from->data;
    to->len = (tg_int)(end - start);
    to->cap = from->cap;
}

/* piece: tg_string_own */
/* Turns a view into a copy. */
#if TG_LIBRARY
#define tg_string_own(context, s, at) tg_string_copy(context, s, s, at)
#else
#define tg_string_own(s, at) tg_string_copy(s, s, at)
#endif

/* piece: tg_string_lodge */
/* Moves the bytes of a view to the spare room of an array of strings, so far past `spare`. */
static void tg_string_lodge(tg_string *view, tg_string *spare, tg_int offset)
{
    view->data = (const char *)memcpy((char *)spare + offset, view->data, (size_t)view->len);
}

/* piece: tg_string_ascii */
/* Makes an empty string one ASCII character long, with no heap. */
static TG_INLINE void tg_string_ascii(tg_string *s, uint8_t c)
{
    static const char all[] = "\0\1\2\3\4\5\6\7\10\11\12\13\14\15\16\17\20\21\22\23\24\25\26\27"
                              "\30\31\32\33\34\35\36\37 !\"#$%&'()*+,-./0123456789:;<=>?@"
                              "ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~\177";
    s->data = all + c;
    s->len = 1;
}

/* piece: tg_string_view */
/* A view of a C string. Its cap is not 0, so that a copy takes the bytes along. */
static void tg_string_view(tg_string *to, const char *c_string)
{
    to->data = "";
    if (c_string)
        to->data = c_string;
    to->len = tg_length(to->data);
    to->cap = 1;
}

/* piece: tg_string_constant */
/* A C string that lasts as long as the program, and so is never freed. */
static void tg_string_constant(tg_string *to, const char *c_string)
{
    to->data = c_string;
    to->len = tg_length(c_string);
    to->cap = 0;
}

/* piece: tg_string_terminate */
/* Puts a NUL after the text, for C to read. */
static FLAG tg_string_terminate(CX_PARAMETER tg_string *s, const char *at)
{
    if (s->len == 0 && s->cap == 0) {
        s->data = "";
        RETURN_SUCCESS;
    }
    if (s->cap == 0 && s->data[s->len] == '\0') /* Static text is part of a C string. */
        RETURN_SUCCESS;
#if TG_LIBRARY
    if (!tg_string_add_byte(cx, s, 0, at))
        return false;
#else
    tg_string_add_byte(s, 0, at);
#endif
    s->len--;
    END_IN_SUCCESS
}

/* piece: tg_short_words */
#ifdef TG_QUICK
/* Two words that between them hold each of up to 16 bytes, some perhaps twice. */
static TG_INLINE void tg_short_words(tg_quad *words, const char *bytes, size_t len)
{
    const unsigned char *at = (const unsigned char *)bytes;
    uint32_t parts[4] = {0, 0, 0, 0};
    if (!__builtin_constant_p(len)) /* GCC would warn, if it knew the bytes but not their number. */
        __asm__("" : "+r"(at));
    if (len >= 4) {
        const size_t step = len >= 8 ? 4 : 0;
        memcpy(&parts[0], at, 4);
        memcpy(&parts[1], at + step, 4);
        memcpy(&parts[2], at + len - 4 - step, 4);
        memcpy(&parts[3], at + len - 4, 4);
    } else if (len > 0) {
        parts[0] = (uint32_t)(at[0] | at[len / 2] << 8 | at[len - 1] << 16);
    }
    words[0] = (tg_quad)parts[1] << 32 | parts[0];
    words[1] = (tg_quad)parts[3] << 32 | parts[2];
}
#endif

/* piece: tg_string_equal */
/* A few bytes are compared sooner than memcmp can be called. */
static TG_INLINE bool tg_string_equal(const char *a, tg_int a_len, const char *b, tg_int b_len)
{
    if (a_len != b_len)
        return false;
#if TG_REPEATED && defined(TG_QUICK)
    if (a_len <= 16) {
        tg_quad x[2], y[2];
        tg_short_words(x, a, (size_t)a_len);
        tg_short_words(y, b, (size_t)a_len);
        return ((x[0] ^ y[0]) | (x[1] ^ y[1])) == 0;
    }
    return memcmp(a, b, (size_t)a_len) == 0;
#else
    if (a_len > 8)
        return memcmp(a, b, (size_t)a_len) == 0;
    while (a_len > 0 && a[a_len - 1] == b[a_len - 1])
        a_len--;
    return a_len == 0;
#endif
}

/* piece: tg_string_compare */
static tg_int tg_string_compare(const char *a, tg_int a_len, const char *b, tg_int b_len)
{
    tg_int shared = a_len < b_len ? a_len : b_len;
    int order = a_len > 0 && b_len > 0 ? memcmp(a, b, (size_t)shared) : 0;
    if (order != 0)
        return order < 0 ? -1 : 1;
    return (tg_int)(a_len < b_len ? -1 : a_len > b_len);
}

/* piece: tg_string_switch_case */
/* Changes the case of the 26 ASCII letters from `first` on, in a string that owns its bytes. */
static void tg_string_switch_case(tg_string *s, uint8_t first)
{
    uint8_t *bytes = (uint8_t *)s->data;
    tg_int i = 0, len = s->len;
#if TG_REPEATED && defined(TG_QUICK)
    for (; len - i >= 8; i += 8) { /* The top bit of each byte is made to tell if it is in range. */
        const tg_quad each = 0x0101010101010101;
        tg_quad word, low;
        memcpy(&word, bytes + i, 8);
        low = word & each * 0x7F;
        word ^= (((low + each * (0x80u - first)) ^ (low + each * (0x80u - 26 - first))) & ~word &
                 each * 0x80) >>
                2;
        memcpy(bytes + i, &word, 8);
    }
#endif
    for (; i < len; i++)
        bytes[i] = (uint8_t)(bytes[i] ^ ((uint8_t)(bytes[i] - first) < 26) << 5);
}

/* piece: tg_string_find */
/* Where `part` first occurs at or after `from`, or -1. */
static TG_INLINE tg_int tg_string_find(const char *text, tg_int len, const char *part,
                                       tg_int part_len, tg_int from)
{
    tg_int last = (tg_int)(len - part_len);
    if (len <= 0 || part_len <= 0)
        return from <= last ? from : -1;
    for (; from <= last; from++) {
#if TG_FREESTANDING
        if (text[from] == *part && memcmp(text + from, part, (size_t)part_len) == 0)
#else
        const void *first = memchr(text + from, *part, (size_t)(last - from + 1));
        if (!first)
            break;
        from = (tg_int)((const char *)first - text);
        if (part_len == 1 || (text[from + part_len - 1] == part[part_len - 1] &&
                              memcmp(first, part, (size_t)part_len) == 0))
#endif
            return from;
    }
    return -1;
}
