/* What places.tg calls. */
#include <stddef.h>

#if defined(__CC65__) || defined(__SDCC)
#define LOCAL static
#else
#define LOCAL static __attribute__((unused))
#endif

struct stamp {
    const short id;
    short uses;
};
struct pair {
    short a, b;
    unsigned flag : 1;
    const char *name;
    char tag[4];
    struct stamp stamp;
    long *kept;
};
struct entry {
    char size;
#if defined(__GNUC__) && !defined(__TINYC__) && !defined(__cplusplus)
    char name[]; /* the script is told of a length, as another target's header might have one */
#else
    char name[8];
#endif
};
struct old_entry {
    char size;
    char name[1];
};

static const struct stamp first_stamp = {7, 1};
static char entry_bytes[16] = "\003abc";

LOCAL const struct stamp *stamp_at(void)
{
    return &first_stamp;
}
LOCAL struct entry *entry_at(void)
{
    return (struct entry *)(void *)entry_bytes;
}
LOCAL void add_to(long *to, const long *from, int count)
{
    while (count--)
        to[count] += from[count];
}
LOCAL void bump(int *n)
{
    ++*n;
}
