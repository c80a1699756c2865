/* Hosts the emitted library on the checked heap. It runs each of its PROGRAM_COUNT programs, and
   then runs each again with one allocation after another refused: all of them if REFUSALS is set.
 */
#include "batch.h"
#include "heap.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static long allowance = -1; /* how many allocations will succeed; negative for all */
static bool refuses_rest, was_refused;

static void require(bool condition, const char *fault)
{
    if (condition)
        return;
    fprintf(stderr, "host: %s\n", fault);
    exit(99);
}

static void *resize(void *user, void *block, size_t old_size, size_t new_size)
{
    (void)user;
    require(old_size == (block ? checked_size(block) : 0), "a block's size is misreported");
    if (new_size == 0) {
        checked_free(block);
        return NULL;
    }
    if (allowance != 0) {
        allowance--;
        return checked_realloc(block, new_size);
    }
    was_refused = true;
    allowance = refuses_rest ? 0 : -1;
    return NULL;
}

static void discard(void *user, const char *bytes, size_t count)
{
    (void)user;
    for (size_t i = 0; i < count; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        require(byte != NEW && byte != FREED && byte != FENCE, "spoilt memory is printed");
    }
}

/* Tells whether the program needed more than it was allowed. */
static bool starve(uint8_t program, long allowed, bool for_good)
{
    const tg_host host = {.resize = resize, .write = discard};
    static batch_state state;
    require(batch_init(&state, &host) == TG_OK, "the top level fails");
    allowance = allowed;
    refuses_rest = for_good;
    was_refused = false;
    tg_status status = batch_run(&state, program);
    allowance = -1;
    /* An error in a `drop` does not end the call, which may so have two. */
    bool has_drops = false;
    require(batch_has_drops(&state, program, &has_drops) == TG_OK, "a simple call fails");
    require(was_refused == (status == TG_NO_MEMORY) || (has_drops && status == TG_ERROR),
            "a refused allocation has the wrong status");
    require(batch_report(&state, program) == TG_OK, "the call after a failure fails");
    batch_deinit(&state);
    checked_finish();
    return was_refused;
}

int main(void)
{
    const tg_host host = {.resize = resize};
    static batch_state state;
    require(batch_init(&state, &host) == TG_OK, "the top level fails");
    for (uint8_t program = 0; program < PROGRAM_COUNT; program++) {
        if (batch_run(&state, program) != TG_OK)
            puts("failed");
        require(batch_report(&state, program) == TG_OK, "the report fails");
    }
    batch_deinit(&state);
    checked_finish();
    bool is_thorough = getenv("REFUSALS") != NULL;
    for (uint8_t program = 0; program < PROGRAM_COUNT; program++) {
        for (long allowed = 0; starve(program, allowed, allowed % 2 == 1);) {
            if (is_thorough)
                starve(program, allowed, allowed % 2 == 0);
            allowed += is_thorough ? 1 : 1 + allowed / 8;
        }
    }
    return 0;
}
