/* Instances on two threads share nothing, which ThreadSanitizer confirms. */
#include "busy.h"

#include "ledger.h"

#include <pthread.h>

static void *work(void *ledger)
{
    tg_host host = ledger_open((Ledger *)ledger);
    for (int round = 0; round < 20; round++) {
        busy_state state;
        const char *text;
        ((Ledger *)ledger)->printed[0] = '\0';
        REQUIRE(busy_init(&state, &host) == TG_OK);
        REQUIRE(busy_digest(&state, " B, a 1.5 b", &text) == TG_OK);
        REQUIRE(SAME(text, "[\"1.5\": 1, \"a\": 1, \"b\": 2] 1.50 4e1c true"));
        REQUIRE(busy_pick(&state, 100, NULL) == TG_ERROR);
        busy_deinit(&state);
        host.resize = round % 2 ? ledger_resize : NULL;
    }
    return NULL;
}

int main(void)
{
    Ledger ledgers[2];
    pthread_t threads[2];
    for (int i = 0; i < 2; i++)
        REQUIRE(pthread_create(&threads[i], NULL, work, &ledgers[i]) == 0);
    for (int i = 0; i < 2; i++)
        REQUIRE(pthread_join(threads[i], NULL) == 0 && SAME(ledgers[i].printed, "0.5\n"));
    puts("ok");
    return 0;
}
