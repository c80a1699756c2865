/* A host's own types, and functions that a script defines for it. */
#ifndef TANGOR_TESTS_GEOMETRY_H
#define TANGOR_TESTS_GEOMETRY_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct box {
    int width, height;
    unsigned is_filled : 1;
};

typedef struct {
    long serial;
} ticket;

struct box widest(const struct box *a, const struct box *b);
ticket *later(ticket *a, ticket *b);
long scaled(long long n, size_t count);

#ifdef __cplusplus
}
#endif

#endif
