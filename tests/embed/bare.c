/* A host with no C library: all that a freestanding module may need is here. */
#include "busy.h"

void *memmove(void *to, const void *from, size_t size)
{
    char *target = (char *)to;
    const char *source = (const char *)from;
    for (size_t i = 0; i < size; i++) {
        size_t at = target < source ? i : size - 1 - i;
        target[at] = source[at];
    }
    return to;
}

void *memcpy(void *to, const void *from, size_t size)
{
    return memmove(to, from, size);
}

void *memset(void *to, int value, size_t size)
{
    while (size-- > 0)
        ((char *)to)[size] = (char)value;
    return to;
}

int memcmp(const void *a, const void *b, size_t size)
{
    const unsigned char *left = (const unsigned char *)a, *right = (const unsigned char *)b;
    for (size_t i = 0; i < size; i++)
        if (left[i] != right[i])
            return left[i] - right[i];
    return 0;
}

static void *bump(void *user, void *block, size_t old_size, size_t new_size)
{
    static uint64_t pool[8192];
    size_t *used = (size_t *)user, words = (new_size + sizeof *pool - 1) / sizeof *pool;
    if (words == 0 || words > sizeof pool / sizeof *pool - *used)
        return NULL;
    *used += words;
    return memcpy(pool + *used - words, block, old_size < new_size ? old_size : new_size);
}

static bool works(void)
{
    static const char digest[] = "[\"1.5\": 1, \"a\": 1] 1.50 270e true";
    static busy_state state;
    size_t used = 0;
    const tg_host host = {&used, bump, NULL, 0};
    const char *text;
    /* Without a host it has no memory, and static text needs none. */
    if (busy_init(&state, NULL) != TG_NO_MEMORY || busy_name(&state, &text) != TG_OK)
        return false;
    busy_deinit(&state);
    return busy_init(&state, &host) == TG_OK && busy_digest(&state, "A 1.5", &text) == TG_OK &&
           memcmp(text, digest, sizeof digest) == 0 && busy_pick(&state, -1, NULL) == TG_ERROR;
}

int main(void)
{
    return !works();
}
