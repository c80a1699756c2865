/* What the arena asks of the system. The rest of this layer stands on the arena. */
#ifndef TANGOR_SYSTEM_MEMORY_H
#define TANGOR_SYSTEM_MEMORY_H

#include <stddef.h>

/* Only advice. */
void system_prefer_huge_pages(void *start, size_t length);

#endif
