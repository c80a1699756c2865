/* Keeping only a slice of a string or an array, as in `s = s[1..]`, without moving it.

   Items that start inside their block have a negative cap: minus the block's. The size of the gap
   before them is written at the gap's end, backward, seven bits to a byte. */

/* piece: tg_gap */
/* The size of the gap, in bytes. */
static size_t tg_gap(const void *items)
{
    const unsigned char *digit = (const unsigned char *)items;
    size_t gap = 0;
    unsigned shift = 0;
    do {
        gap |= (size_t)(*--digit & 127) << shift;
        shift += 7;
    } while (*digit & 128);
    return gap;
}

/* piece: tg_room */
/* How many more items fit after those that follow a gap. */
static tg_int tg_room(const void *items, tg_int len, tg_int cap, size_t item_size)
{
    return (tg_int)(-cap - len - (tg_int)(tg_gap(items) / item_size));
}

/* piece: tg_rewind */
/* Closes the gap, and gives the block. */
static void *tg_rewind(void *items, size_t size)
{
    unsigned char *block = (unsigned char *)items - tg_gap(items);
    memmove(block, items, size);
    return block;
}

/* piece: tg_trim */
/* Keeps `size` bytes from `kept` on, and gives where they are then. They are moved only once the
   gap is as large as they are, or if `cap - len` could overflow. */
static void *tg_trim(void *items, tg_int *cap, const void *kept, size_t size)
{
    unsigned char *block = (unsigned char *)items, *digit;
    size_t gap, rest;
    if (*cap < 0) {
        block -= tg_gap(items);
        *cap = (tg_int)(0 - *cap);
    }
    if (size == 0 || kept == (const void *)block)
        return block;
    gap = (size_t)((const unsigned char *)kept - block);
    if (gap >= size || *cap > TG_INT_MAX / 2) {
        memmove(block, kept, size);
        return block;
    }
    digit = block + gap;
    for (rest = gap; rest > 127; rest >>= 7)
        *--digit = (unsigned char)(rest | 128);
    digit[-1] = (unsigned char)rest;
    *cap = (tg_int)(0 - *cap);
    return block + gap;
}

/* piece: tg_string_trim */
/* `kept` is a view of a slice of `s`, or of static text. */
static void tg_string_trim(CX_PARAMETER tg_string *s, const tg_string *kept)
{
    if (s->cap == 0 || kept->cap == 0) {
        tg_string_drop(CX s);
        s->data = kept->data;
    } else {
        s->data = (const char *)tg_trim((char *)s->data, &s->cap, kept->data, (size_t)kept->len);
    }
    s->len = kept->len;
}

/* piece: tg_string_fits */
/* Whether a trimmed string has room for `extra` more bytes where it is. */
#define tg_string_fits(s, extra) \
    ((s)->cap < 0 && (extra) <= tg_room((s)->data, (s)->len, (s)->cap, 1))
