/* Runs any script's top level as a library, behaving as the program would. Then runs it again with
   each allocation refused in turn: alone, and with all that follow. */
#include "script.h"

#include "ledger.h"

#include <limits.h>

/* The work grows with the square of the count. Once this many allocations have been repeated, the
   rest are only sampled. */
#ifndef EFFORT
#define EFFORT 200000
#endif

/* After a refusal, each `drop` still runs, and may print or be refused in its turn. */
#ifndef HAS_RESOURCES
#define HAS_RESOURCES 0
#endif

typedef struct {
    char *bytes;
    size_t length;
} Text;

static script_state state;
static Text output;
static size_t repeated;

static void record(void *user, const char *bytes, size_t count)
{
    (void)user;
    output.bytes = (char *)realloc(output.bytes, output.length + count);
    REQUIRE(output.bytes != NULL);
    memcpy(output.bytes + output.length, bytes, count);
    output.length += count;
    fwrite(bytes, 1, count, stdout);
}

static void compare(void *user, const char *bytes, size_t count)
{
    const Ledger *ledger = (const Ledger *)user;
    if (HAS_RESOURCES && ledger->requests >= ledger->first_refused)
        return;
    REQUIRE(count <= output.length - repeated);
    REQUIRE(memcmp(output.bytes + repeated, bytes, count) == 0);
    repeated += count;
}

/* A work list can do without the memory that it asks for, so a run may outlast a refusal. */
static void run_refusing(unsigned long first, unsigned long last, tg_status usual)
{
    Ledger ledger;
    tg_host host = ledger_open(&ledger);
    host.write = compare;
    ledger.first_refused = first;
    ledger.last_refused = last;
    repeated = 0;
    tg_status status = script_init(&state, &host);
    if (status == TG_NO_MEMORY)
        REQUIRE(strstr(script_error(&state), ": out of memory") != NULL);
    else if (!HAS_RESOURCES)
        REQUIRE(status == usual && repeated == output.length);
    script_deinit(&state);
    REQUIRE(ledger.requests >= first && ledger.blocks == 0);
}

static int report_as_program(tg_status status)
{
    const char *error = script_error(&state), *message = strstr(error, ": ");
    REQUIRE((status == TG_OK) == (message == NULL));
    if (message)
        fprintf(stderr, "%.*s: runtime error%s\n", (int)(message - error), error, message);
    return message ? 70 : 0;
}

int main(void)
{
    Ledger ledger;
    tg_host host = ledger_open(&ledger);
    host.write = record;
    tg_status status = script_init(&state, &host);
    int exit_status = report_as_program(status);
    script_deinit(&state);
    REQUIRE(ledger.blocks == 0);

    unsigned long spent = 0;
    for (unsigned long nth = 1; nth <= ledger.requests; nth += spent < EFFORT ? 1 : 3 * nth) {
        run_refusing(nth, nth, status);
        run_refusing(nth, ULONG_MAX, status);
        spent += nth;
    }
    free(output.bytes);
    return exit_status;
}
