/* Runs the emitted program on the checked heap. */
#include "heap.h"

#include <stdlib.h>

#define TG_SPARE_BYTES 0
#define malloc checked_malloc
#define realloc checked_realloc
#define free checked_free
#define main batch_main
#include "batch.c" /* NOLINT(bugprone-suspicious-include) */
#undef main

int main(int count, char **arguments)
{
    int status = batch_main(count, arguments);
    checked_finish();
    return status;
}
