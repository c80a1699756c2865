/* A Kalmar library: its banks, blocks and calls, and what its faults leave behind. */
#include "events.h"

#include "ledger.h"

static events_state state;
static events_Value handed;
static const Ledger *watched;

static events_Value integer(int32_t n)
{
    events_Value value = {events_Kind_Integer, n, events_Bank_Var, 0};
    return value;
}

static int32_t variable(events_Bank bank, int32_t index)
{
    events_Value value;
    REQUIRE(events_get_variable(&state, bank, index, &value) == TG_OK);
    return value.bits;
}

static bool fails(tg_status status, const char *words)
{
    return status != TG_OK && strstr(events_error(&state), words) != NULL;
}

/* Gives the number of frames. */
static int run(void)
{
    int frames = 0;
    for (bool goes_on = true; goes_on; frames++)
        REQUIRE(events_tick(&state, &goes_on) == TG_OK);
    return frames;
}

int32_t events_symbol_LIMIT(events_state *caller)
{
    REQUIRE(fails(events_tick(caller, NULL), "cannot call tick"));
    return 99;
}

bool events_on_Ask(events_state *caller, events_Call *call)
{
    const events_Value *real = &call->arguments[2], *reference = &call->arguments[3];
    REQUIRE(call->count == 5 && call->arguments[4].bits == 99);
    REQUIRE(real->kind == events_Kind_Real && real->bits == 1536);
    REQUIRE(variable(events_Bank_Var, 3) == 5);
    REQUIRE(fails(events_tick(caller, NULL), "cannot call tick"));
    REQUIRE(events_set_word(caller, reference, 1, real) == TG_OK);
    /* The list of scripts grows under the one that is calling. */
    for (int i = 0; i < 20; i++)
        REQUIRE(events_start_quit(caller, NULL, 0, NULL) == TG_OK);
    call->arguments[0] = integer(6);
    call->arguments[1] = integer(-7);
    call->result = integer(8);
    return call->retries == 2;
}

bool events_on_Quit(events_state *caller, events_Call *call)
{
    REQUIRE(events_stop(caller, call->caller) == TG_OK);
    return true;
}

bool events_on_Hand(events_state *caller, events_Call *call)
{
    handed = call->arguments[0];
    REQUIRE(events_keep(caller, &handed) == TG_OK);
    return true;
}

bool events_on_Lend(events_state *caller, events_Call *call)
{
    static const int32_t words[] = {1, 2, 3};
    REQUIRE(events_share(caller, words, 3, &call->result) == TG_OK);
    REQUIRE(events_release(caller, &call->result) == TG_OK);
    /* Earlier blocks are freed even though the script never pauses. */
    REQUIRE(watched->blocks < 50);
    return true;
}

static void banks(void)
{
    static const int32_t sizes[] = {16, 96, 16, 256, 512, 2048};
    events_Value one = integer(1);
    for (int i = 0; i < 6; i++) {
        events_Bank bank = (events_Bank)(events_Bank_MapVar + i);
        REQUIRE(events_set_variable(&state, bank, sizes[i] - 1, &one) == TG_OK);
        REQUIRE(variable(bank, sizes[i] - 1) == 1 && variable(bank, 0) == 0);
        REQUIRE(fails(events_set_variable(&state, bank, sizes[i], &one), "events.scr: index"));
        REQUIRE(events_clear_bank(&state, bank) == TG_OK && variable(bank, sizes[i] - 1) == 0);
    }
    REQUIRE(fails(events_get_variable(&state, events_Bank_Var, 0, NULL), "no script is calling"));
}

static void shared_block(void)
{
    static const int32_t words[] = {3, 4, 0};
    events_Value block, other, word;
    REQUIRE(events_share(&state, words, 3, &block) == TG_OK);
    REQUIRE(events_start_sum(&state, &block, 1, NULL) == TG_OK && run() == 1);
    REQUIRE(events_get_word(&state, &block, 2, &word) == TG_OK && word.bits == 7);
    REQUIRE(fails(events_get_word(&state, &block, 3, &word), "out of range"));
    REQUIRE(events_release(&state, &block) == TG_OK && run() == 1);
    REQUIRE(events_share(&state, words, 3, &other) == TG_OK);
    REQUIRE(events_start_sum(&state, &block, 1, NULL) == TG_OK);
    REQUIRE(fails(events_tick(&state, NULL), "events.scr:5:5: Buffer refers to a block that has"));
    REQUIRE(events_release(&state, &other) == TG_OK && run() == 1);
}

static void calls(void)
{
    int32_t id;
    bool is_running;
    REQUIRE(events_start_ask(&state, NULL, 0, &id) == TG_OK);
    REQUIRE(events_is_running(&state, id, &is_running) == TG_OK && is_running);
    REQUIRE(run() == 3);
    REQUIRE(events_is_running(&state, id, &is_running) == TG_OK && !is_running);
    REQUIRE(variable(events_Bank_MapVar, 0) == 8 && variable(events_Bank_MapVar, 1) == 6);
    REQUIRE(variable(events_Bank_MapVar, 2) == 0 && variable(events_Bank_MapVar, 5) == 1536);
    REQUIRE(variable(events_Bank_GameByte, 2) == -7);
}

static void faults(void)
{
    static const char *const messages[] = {
        "events.scr:41:13: division by zero",
        "division by zero",
        "expected an integer, but the value is a real",
        "expected a number, but the value is a reference",
        "expected a number, but the value is a reference",
        "expected a reference for Array, but the value is a real",
        "Buffer holds words",
        "FlagArray is used before it is assigned",
        "Array[-1] is out of range",
        "FlagArray[32] is out of range: FlagArray has 1 word left",
        "Buffer has 0 words left",
        "a block cannot have -1 words",
        "negative time",
        "a loop cannot run -1 times",
        "expected a script, but the value is an integer",
        "too large for a real",
        "a timescale must be",
        "more than 1024 scripts",
        "out of steps",
        "out of steps",
        "cannot wait for so long",
    };
    for (int32_t i = 0; i < (int32_t)(sizeof messages / sizeof *messages); i++) {
        events_Value choice = integer(i);
        int32_t id;
        bool is_running;
        REQUIRE(events_start_fault(&state, &choice, 1, &id) == TG_OK);
        REQUIRE(fails(events_tick(&state, NULL), messages[i]));
        if (i % 2 == 0)
            REQUIRE(events_is_running(&state, id, &is_running) == TG_OK && !is_running);
        REQUIRE(run() == 1);
    }
}

static void cycles_are_freed(const Ledger *ledger)
{
    size_t before = ledger->blocks;
    REQUIRE(events_start_churn(&state, NULL, 0, NULL) == TG_OK && run() == 21);
    REQUIRE(ledger->blocks == before + 1);
    REQUIRE(events_release(&state, &handed) == TG_OK && run() == 1 && ledger->blocks == before);
    watched = ledger;
    REQUIRE(events_start_borrow(&state, NULL, 0, NULL) == TG_OK && run() == 1);
}

static void refuse_each_request(void)
{
    bool was_refused = true;
    for (unsigned long nth = 1; was_refused; nth++) {
        Ledger ledger;
        tg_host host = ledger_open(&ledger);
        REQUIRE(events_init(&state, &host) == TG_OK);
        ledger_refuse(&ledger, nth);
        tg_status status = events_start_churn(&state, NULL, 0, NULL);
        for (bool goes_on = true; status == TG_OK && goes_on;)
            status = events_tick(&state, &goes_on);
        was_refused = ledger.requests >= nth;
        REQUIRE(status == (was_refused ? TG_NO_MEMORY : TG_OK) && run() == 1);
        events_deinit(&state);
        REQUIRE(ledger.blocks == 0);
    }
}

int main(void)
{
    Ledger ledger;
    tg_host host = ledger_open(&ledger);
    host.max_steps = 5000;
    REQUIRE(events_init(&state, &host) == TG_OK);
    banks();
    shared_block();
    calls();
    faults();
    cycles_are_freed(&ledger);
    events_deinit(&state);
    REQUIRE(ledger.blocks == 0);
    refuse_each_request();
    puts("ok");
    return 0;
}
