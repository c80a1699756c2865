/* A library drops each resource once: when a call stops for any reason, and in its deinit. */
#include "resources.h"

#include "ledger.h"

enum { CALLS_BACK = 20 };

static resources_state state;
static bool is_open[32];
static int open_count, last_closed;

void host_opened(int32_t id)
{
    REQUIRE(!is_open[id]);
    is_open[id] = true;
    open_count++;
}

void host_closed(int32_t id)
{
    REQUIRE(is_open[id]);
    is_open[id] = false;
    open_count--;
    last_closed = id;
    if (id == CALLS_BACK) {
        REQUIRE(resources_keep(&state, 21) == TG_ERROR);
        REQUIRE(strstr(resources_error(&state), "called from a drop") != NULL);
    }
}

static void without_memory(Ledger *ledger)
{
    tg_status status = TG_NO_MEMORY;
    unsigned long nth;
    for (nth = 1; status == TG_NO_MEMORY; nth++) {
        ledger_refuse(ledger, nth);
        status = resources_churn(&state);
        REQUIRE(open_count == 1);
    }
    ledger_refuse(ledger, 0);
    REQUIRE(status == TG_OK && nth > 10);
}

static void on_errors(void)
{
    int32_t n;
    REQUIRE(resources_divide(&state, 0, &n) == TG_ERROR && open_count == 1);
    REQUIRE(resources_spin(&state) == TG_OUT_OF_STEPS && open_count == 1);
    REQUIRE(resources_drop_badly(&state) == TG_ERROR && open_count == 1);
    REQUIRE(strstr(resources_error(&state), "empty array") != NULL);
    REQUIRE(resources_divide(&state, 2, &n) == TG_OK && n == 3);
}

int main(void)
{
    Ledger ledger;
    tg_host host = ledger_open(&ledger);
    host.max_steps = 1000;
    REQUIRE(resources_init(&state, &host) == TG_OK && open_count == 1);
    without_memory(&ledger);
    on_errors();
    REQUIRE(resources_keep(&state, CALLS_BACK) == TG_OK && open_count == 2);
    resources_deinit(&state);
    REQUIRE(open_count == 0 && last_closed == 1 && ledger.blocks == 0);
    puts("ok");
    return 0;
}
