/* Where a translation's C headers and libraries come from: the user's C compiler, or nowhere. */
#ifndef TANGOR_BASE_HEADERS_H
#define TANGOR_BASE_HEADERS_H

#include "base/buffer.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *const *headers; /* to be included, in this order */
    size_t count;
    bool is_imported; /* the emitted C depends on what they hold */
} HeaderRequest;

/* A zeroed one means that all is well. */
typedef struct {
    const char *why;
    bool is_missing; /* the thing itself, rather than a tool or something that it needs */
} HeaderProblem;

/* The sizes of C's types. */
typedef struct {
    uint8_t int_bytes, long_bytes, pointer_bytes;
} CWidths;

/* A provider is a struct that starts with this one. Any text that it makes goes in the arena. */
typedef struct HeaderProvider HeaderProvider;
struct HeaderProvider {
    /* Adds to `out` what `cc -E -dD` makes of the headers. */
    HeaderProblem (*preprocess)(HeaderProvider *self, Arena *arena, HeaderRequest request,
                                Buffer *out);
    /* Its flags hold for all that is preprocessed later, and for the build. */
    HeaderProblem (*use_package)(HeaderProvider *self, Arena *arena, const char *name);
    HeaderProblem (*use_library)(HeaderProvider *self, Arena *arena, const char *name);
    /* Those whose modules declare names of C's, and then the main file's own externs. */
    LIST(const struct Ast *) imports;
    CWidths widths; /* zeroes, until an import has been read */
};

#endif
