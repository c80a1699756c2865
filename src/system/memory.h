/* What the arena asks of the system. The rest of this layer stands on the arena. */
#ifndef TANGOR_SYSTEM_MEMORY_H
#define TANGOR_SYSTEM_MEMORY_H

#include <stddef.h>

/* Only advice. */
void system_prefer_huge_pages(void *start, size_t length);

typedef struct SystemTask SystemTask;

/* Has another processor take the faults of first touching these pages, which may be in use
   meanwhile. They must stay allocated until the task is awaited. NULL means that none was started.
 */
SystemTask *system_prepare_pages(void *start, size_t length);
/* Waits for a task to end, and frees it. Takes NULL too. */
void system_await(SystemTask *task);

#endif
