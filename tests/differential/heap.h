/* Each of these ends the process, with a message and status 99, if the heap has been misused. */
#ifndef TANGOR_TESTS_HEAP_H
#define TANGOR_TESTS_HEAP_H

#include <stddef.h>

/* The bytes that fill a new block and a freed one, and that follow each. */
enum { NEW = 0xCD, FREED = 0xDD, FENCE = 0xFE };

void *checked_malloc(size_t size);
void *checked_realloc(void *block, size_t size);
void checked_free(void *block);
size_t checked_size(void *block);
/* Every block must have been freed. */
void checked_finish(void);

#endif
