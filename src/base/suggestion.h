/* Finds the candidate nearest to a misspelt word, for a hint. */
#ifndef TANGOR_BASE_SUGGESTION_H
#define TANGOR_BASE_SUGGESTION_H

/* Start from {.wanted = word}. */
typedef struct {
    const char *wanted;
    const char *best; /* NULL while nothing is near enough */
    unsigned distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

#endif
