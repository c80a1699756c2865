/* The user's store of built programs. It is only ever a short cut, so no failure is reported. */
#ifndef TANGOR_CLI_CACHE_H
#define TANGOR_CLI_CACHE_H

#include "base/buffer.h"
#include "cli/sha256.h"

#include <stdbool.h>

enum { CACHE_MOST_ENTRIES = 500, CACHE_MOST_BYTES = 128 << 20 };

/* Where the result with this fingerprint belongs. NULL means that there is no usable cache. */
const char *cache_entry(Arena *arena, const Digest *fingerprint);
/* Whether the entry is there and undamaged. That counts as a use. */
bool cache_holds(const char *entry);
/* Likewise, and fills an empty buffer with what was stored. */
bool cache_read(const char *entry, Buffer *contents);
/* Also drops the entries that have been unused longest, to stay within the bounds. */
bool cache_store(Arena *arena, const char *entry, const Buffer *contents);

#endif
