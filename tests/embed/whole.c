/* Stops each change to a script's variables at every allocation and at every step. */
#include "whole.h"

#include "ledger.h"

enum { LONGEST = 2048 };

typedef struct {
    char text[LONGEST];
} Picture;

static whole_state state;
static Ledger ledger;

static Picture picture(void)
{
    Picture taken;
    const char *text;
    REQUIRE(whole_show(&state, &text) == TG_OK && strlen(text) < sizeof taken.text);
    memcpy(taken.text, text, strlen(text) + 1);
    return taken;
}

/* A limit of 0 is none. The budget is set behind the state's back, so that init is free of it. */
static tg_status attempt(int32_t which, unsigned long nth, unsigned long steps, Picture *after)
{
    tg_host host = ledger_open(&ledger);
    bool exists = true;
    REQUIRE(whole_init(&state, &host) == TG_OK);
    if (nth > 0)
        ledger_refuse(&ledger, nth);
    state.cx.host.max_steps = steps;
    tg_status status = whole_change(&state, which, &exists);
    state.cx.host.max_steps = ledger.last_refused = 0;
    *after = picture();
    whole_deinit(&state);
    REQUIRE(ledger.blocks == 0);
    return exists ? status : TG_ERROR;
}

static bool is_all_or_nothing(int32_t which, bool limits_steps, const Picture *before,
                              const Picture *after)
{
    Picture found;
    tg_status status;
    for (unsigned long n = 1;; n++) {
        status = attempt(which, limits_steps ? 0 : n, limits_steps ? n : 0, &found);
        if (!SAME(found.text, after->text) && (status == TG_OK || !SAME(found.text, before->text)))
            break;
        if (status == TG_OK)
            return true;
        REQUIRE(status == (limits_steps ? TG_OUT_OF_STEPS : TG_NO_MEMORY));
    }
    fprintf(stderr, "change %d left %s\n", (int)which, found.text);
    return false;
}

int main(void)
{
    Picture before, after;
    int32_t which = 0;
    bool all_hold = true;
    attempt(INT32_MAX, 0, 0, &before);
    for (; attempt(which, 0, 0, &after) == TG_OK; which++) {
        REQUIRE(!SAME(before.text, after.text));
        all_hold &= is_all_or_nothing(which, false, &before, &after);
        all_hold &= is_all_or_nothing(which, true, &before, &after);
    }
    REQUIRE(all_hold && which > 20);
    for (which = -1; which >= -3; which--)
        for (unsigned long nth = 1; attempt(which, nth, 0, &after) != TG_OK; nth++)
            REQUIRE(strlen(after.text) >= strlen(before.text) && nth < 100);
    puts("ok");
    return 0;
}
