/* A failure comes back as a status, leaks nothing, and leaves the state usable. */
#include "failures.h"

#include "ledger.h"

static failures_state state;
static bool is_broken;

bool host_is_broken(void)
{
    return is_broken;
}

bool host_spin(int32_t turns)
{
    return failures_spin(&state, turns) == TG_OK;
}

static bool error_holds(const char *words)
{
    return strstr(failures_error(&state), words) != NULL;
}

static void require_usable(void)
{
    const char *text;
    REQUIRE(failures_fail(&state, -1, 0, &text) == TG_OK && SAME(text, "ONE TWO THREE1"));
    REQUIRE(SAME(failures_error(&state), ""));
}

static void each_error(const Ledger *ledger)
{
    static const char *const messages[] = {
        "failures.tg:16:14: index 3 is out of range for length 3",
        ": slice 2..1 ",
        ": the map has no key \"bob\"",
        "zero",
        "shift",
        "null",
        "no zero",
        ": recursion too deep",
        ": \xC3\xA9",
        ": out of memory"};
    size_t blocks = ledger->blocks;
    for (int32_t way = 0; way < 10; way++) {
        const char *const untouched = "untouched", *text = untouched;
        REQUIRE(failures_fail(&state, way, 0, &text) == (way == 9 ? TG_NO_MEMORY : TG_ERROR));
        REQUIRE(error_holds(messages[way]) && text == untouched && ledger->blocks == blocks);
        const char *error = failures_error(&state);
        REQUIRE(error[strlen(error) - 1] != '\xC3');
        require_usable();
    }
}

/* Entering the function is a step too. */
static void step_budget(void)
{
    bool has_spun;
    REQUIRE(failures_spin(&state, 99) == TG_OK && failures_spin(&state, 99) == TG_OK);
    REQUIRE(failures_spin(&state, 100) == TG_OUT_OF_STEPS);
    REQUIRE(failures_hang(&state) == TG_OUT_OF_STEPS && error_holds("failures.tg:31:"));
    REQUIRE(failures_spin_through_host(&state, 40, &has_spun) == TG_OK && has_spun);
    REQUIRE(failures_spin_through_host(&state, 60, &has_spun) == TG_OK && !has_spun);
    require_usable();
}

/* What the top level had not reached is zero. */
static void failed_init(const tg_host *host)
{
    is_broken = true;
    memset(&state, JUNK, sizeof state);
    REQUIRE(failures_init(&state, host) == TG_ERROR);
    REQUIRE(SAME(failures_error(&state), "failures.tg:8:23: broken after [\"ONE\", \"TWO\"]"));
    REQUIRE(failures_fail(&state, -1, 0, NULL) == TG_ERROR);
    failures_deinit(&state);
    failures_deinit(&state);
    is_broken = false;
}

int main(void)
{
    Ledger ledger;
    tg_host host = ledger_open(&ledger);
    failed_init(&host);
    REQUIRE(ledger.blocks == 0);

    REQUIRE(failures_init(&state, &host) == TG_OK);
    each_error(&ledger);
    REQUIRE(failures_spin(&state, 100000) == TG_OK);
    failures_deinit(&state);

    host.max_steps = 100;
    REQUIRE(failures_init(&state, &host) == TG_OK);
    step_budget();
    failures_deinit(&state);
    REQUIRE(ledger.blocks == 0);
    puts("ok");
    return 0;
}
