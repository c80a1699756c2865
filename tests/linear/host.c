/* Runs one function of loops.tg on the checked heap, and prints how many bytes that allocated,
   copied and moved. The arguments are the function's position and its number of turns. */
#include "../differential/heap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t work;

#define TG_SPARE_BYTES 0
#define malloc(size) (work += (size), checked_malloc(size))
#define realloc(block, size) (work += (size), checked_realloc(block, size))
#define free checked_free
#define memcpy(to, from, size) (work += (size), memcpy(to, from, size))
#define memmove(to, from, size) (work += (size), memmove(to, from, size))
#define main batch_main
#include "batch.c" /* NOLINT(bugprone-suspicious-include) */
#undef main

#ifdef LIBRARY
static void *resize(void *user, void *block, size_t old_size, size_t new_size)
{
    (void)user;
    if (old_size != (block ? checked_size(block) : 0))
        abort();
    if (new_size > 0)
        return realloc(block, new_size);
    free(block);
    return NULL;
}

static int batch_main(int count, char **arguments)
{
    const tg_host host = {.resize = resize};
    static batch_state state;
    if (count != 3 || batch_init(&state, &host) != TG_OK)
        return 1;
    tg_status status =
        batch_run(&state, strtol(arguments[1], NULL, 10), strtol(arguments[2], NULL, 10));
    batch_deinit(&state);
    return status != TG_OK;
}
#endif

int main(int count, char **arguments)
{
    int status = batch_main(count, arguments);
    checked_finish();
    printf("%lu\n", (unsigned long)work);
    return status;
}
