/* Changes that often leave a program well formed. Changed bytes seldom get past the parser. */
#include "target.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *text;
    size_t start;
    size_t end;
} Part;

static size_t below(size_t limit, unsigned *seed)
{
    return (size_t)rand_r(seed) % limit;
}

static Part some_lines(const char *text, size_t length, unsigned *seed)
{
    Part part = {text, below(length, seed), 0};
    while (part.start > 0 && text[part.start - 1] != '\n')
        part.start--;
    size_t lines = below(2, seed) ? 1 : 1 + below(8, seed);
    for (part.end = part.start; part.end < length && lines > 0; part.end++)
        lines -= text[part.end] == '\n';
    return part;
}

static bool is_in_word(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_';
}

/* A word, with the brackets that follow it, is often a whole expression or type. */
static Part some_term(const char *text, size_t length, unsigned *seed)
{
    Part part = {text, below(length, seed), 0};
    while (part.start + 1 < length && !is_in_word(text[part.start]))
        part.start++;
    while (part.start > 0 && is_in_word(text[part.start - 1]))
        part.start--;
    bool is_greedy = below(2, seed);
    unsigned depth = 0;
    for (part.end = part.start; part.end < length; part.end++) {
        char byte = text[part.end];
        if (is_greedy && (byte == '(' || byte == '['))
            depth++;
        else if (depth > 0)
            depth -= byte == ')' || byte == ']';
        else if (!is_in_word(byte) && !(is_greedy && byte == '.'))
            break;
    }
    return part;
}

static size_t replace(char *text, size_t length, size_t capacity, Part old, Part new)
{
    size_t size = new.end - new.start;
    size_t total = length - (old.end - old.start) + size;
    if (total > capacity)
        return length;
    char *copy = memcpy(memory_resize(NULL, size), new.text + new.start, size);
    memmove(text + old.start + size, text + old.end, length - old.end);
    memcpy(text + old.start, copy, size);
    free(copy);
    return total;
}

size_t fuzz_borrow(char *text, size_t length, size_t capacity, const char *other,
                   size_t other_length, unsigned seed)
{
    if (length == 0 || other_length == 0)
        return length;
    if (below(2, &seed)) {
        Part old = some_term(text, length, &seed);
        return replace(text, length, capacity, old, some_term(other, other_length, &seed));
    }
    Part gap = some_lines(text, length, &seed);
    gap.end = gap.start;
    return replace(text, length, capacity, gap, some_lines(other, other_length, &seed));
}

size_t fuzz_shuffle(char *text, size_t length, size_t capacity, unsigned seed)
{
    if (length == 0 || below(4, &seed))
        return fuzz_borrow(text, length, capacity, text, length, seed);
    return replace(text, length, capacity, some_lines(text, length, &seed), (Part){text, 0, 0});
}

size_t fuzz_mark(char *text, size_t length, size_t capacity, char mark, unsigned seed)
{
    if (length == 0)
        return length;
    Part gap = some_term(text, length, &seed);
    gap.end += gap.end < length && below(2, &seed);
    gap.start = gap.end;
    return replace(text, length, capacity, gap, (Part){&mark, 0, 1});
}
