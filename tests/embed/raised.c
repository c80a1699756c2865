/* A failure that the script does not catch comes back as a status, with its text and place. */
#include "raised.h"

#include "ledger.h"

static raised_state state;
static bool is_broken;

bool host_is_broken(void)
{
    return is_broken;
}

int32_t host_relay(int32_t n)
{
    int32_t half;
    return raised_half(&state, n, &half) == TG_OK ? half : -10;
}

static bool failed_with(tg_status status, const char *message)
{
    return status == TG_ERROR && SAME(raised_error(&state), message);
}

static void uncaught(void)
{
    int32_t n = 6;
    REQUIRE(failed_with(raised_half(&state, 3, &n), "raised.tg:11:21: Odd(\"#3\")") && n == 6);
    REQUIRE(failed_with(raised_half(&state, -2, &n), "raised.tg:10:16: -2 is negative"));
    REQUIRE(failed_with(raised_halve(&state, &n), "raised.tg:11:21: Odd(\"#3\")") && n == 6);
    REQUIRE(raised_half_or(&state, 3, 7, &n) == TG_OK && n == 7);
    REQUIRE(failed_with(raised_half_or(&state, -4, 7, &n), "raised.tg:10:16: -4 is negative"));
}

static void errors_pass_a_try(void)
{
    const char *text;
    REQUIRE(raised_divided(&state, 100, 0, &text) == TG_OK && SAME(text, "100"));
    REQUIRE(raised_divided(&state, 4, 0, &text) == TG_ERROR);
    REQUIRE(strstr(raised_error(&state), "division by zero") != NULL);
}

static void across_a_call_back(void)
{
    int32_t n;
    REQUIRE(raised_relayed(&state, 8, &n) == TG_OK && n == 5);
    REQUIRE(raised_relayed(&state, 7, &n) == TG_OK && n == -9 && SAME(raised_error(&state), ""));
}

/* No failure stays in flight, where a later `try` would take a run-time error for it. */
static void without_memory(Ledger *ledger)
{
    tg_status status = TG_NO_MEMORY;
    for (unsigned long nth = 1; status == TG_NO_MEMORY; nth++) {
        int32_t n;
        ledger_refuse(ledger, nth);
        status = raised_half(&state, 3, &n);
        ledger_refuse(ledger, 0);
        errors_pass_a_try();
    }
    REQUIRE(status == TG_ERROR);
}

int main(void)
{
    Ledger ledger;
    tg_host host = ledger_open(&ledger);
    is_broken = true;
    REQUIRE(failed_with(raised_init(&state, &host), "raised.tg:7:23: Odd(\"START\")"));
    raised_deinit(&state);
    is_broken = false;
    REQUIRE(raised_init(&state, &host) == TG_OK);
    uncaught();
    errors_pass_a_try();
    across_a_call_back();
    without_memory(&ledger);
    raised_deinit(&state);
    REQUIRE(ledger.blocks == 0);
    puts("ok");
    return 0;
}
