/* libFuzzer's entry point for a standard module. The library is one of the scripts beside this
   file, whose `check` asserts what must hold for any bytes. No run-time error may come of them, and
   the steps are bounded. Some inputs run again, and are refused one of their allocations. */
#include "module.h"
#include "engine.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_STEPS = 200000000 };

typedef struct {
    size_t held;     /* bytes */
    size_t requests; /* so far */
    size_t refused;  /* the number of that request, or 0 */
} Heap;

static void *resize(void *user, void *block, size_t old_size, size_t new_size)
{
    Heap *heap = user;
    if (new_size > old_size && ++heap->requests == heap->refused)
        return NULL;
    heap->held += new_size - old_size;
    if (new_size > 0)
        return realloc(block, new_size);
    free(block);
    return NULL;
}

static void give_up(const char *promise)
{
    fprintf(stderr, "broken promise: %s\n", promise);
    abort();
}

/* Gives the number of allocations. */
static size_t run(const uint8_t *data, size_t size, size_t refused)
{
    Heap heap = {.refused = refused};
    module_state state;
    tg_status status =
        module_init(&state, &(tg_host){.user = &heap, .resize = resize, .max_steps = MOST_STEPS});
    if (status == TG_OK)
        status = module_check(&state, data, size);
    if (status != (refused ? TG_NO_MEMORY : TG_OK))
        give_up(status == TG_OK ? "a refused allocation is reported" : module_error(&state));
    module_deinit(&state);
    if (heap.held != 0)
        give_up("nothing leaks");
    return heap.requests;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_watch_clock();
    size_t requests = run(data, size, 0), hash = 0;
    for (size_t i = 0; i < size; i++)
        hash = hash * 31 + data[i];
    if (hash % 4 == 0 && requests > 0)
        run(data, size, 1 + hash / 4 % requests);
    return 0;
}
