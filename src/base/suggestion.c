#include "base/suggestion.h"

#include <string.h>

enum { LONGEST_SUGGESTION = 64 };

static unsigned least(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

static int lower_case(char character)
{
    return character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character;
}

/* Counts in half edits: adding, dropping, changing or swapping letters costs 2, and changing only a
   letter's case costs 1. */
static unsigned edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    unsigned rows[3][LONGEST_SUGGESTION + 1];
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = 2 * (unsigned)j;
    for (size_t i = 1; i <= a_length; i++) {
        unsigned *row = rows[i % 3];
        const unsigned *above = rows[(i - 1) % 3];
        row[0] = 2 * (unsigned)i;
        for (size_t j = 1; j <= b_length; j++) {
            unsigned change = (unsigned)(a[i - 1] != b[j - 1]) +
                              (unsigned)(lower_case(a[i - 1]) != lower_case(b[j - 1]));
            row[j] = least(above[j - 1] + change, least(above[j], row[j - 1]) + 2);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = least(row[j], rows[(i - 2) % 3][j - 2] + 2);
        }
    }
    return rows[a_length % 3][b_length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate)
{
    size_t wanted_length = strlen(suggestion->wanted);
    size_t length = strlen(candidate);
    if (wanted_length > LONGEST_SUGGESTION || length > LONGEST_SUGGESTION)
        return;
    unsigned distance = edit_distance(suggestion->wanted, wanted_length, candidate, length);
    /* One edit in three letters is a slip; more is another word. */
    size_t edits = (wanted_length > length ? wanted_length : length) / 3;
    if (distance == 0 || distance > 2 * edits + 1)
        return;
    if (!suggestion->best || distance < suggestion->distance) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}
