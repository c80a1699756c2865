/* The functions that a script's host defines, some of which call back into it. */
#include "externs.h"

#include "ledger.h"

static externs_state state;
static int32_t plunges;

const char *host_name(int32_t number)
{
    static char name[16];
    snprintf(name, sizeof name, "n%d", (int)number);
    return name;
}

int32_t host_length(const char *text)
{
    return (int32_t)strlen(text);
}

int32_t host_sum(const int32_t *xs, size_t xs_len)
{
    int32_t sum = 0;
    for (size_t i = 0; i < xs_len; i++)
        sum += xs[i];
    return sum;
}

int32_t host_width(const externs_Range *range)
{
    return range->high - range->low;
}

externs_Way host_turn(externs_Way way)
{
    return way == externs_Way_Left ? externs_Way_Right : externs_Way_Left;
}

int32_t host_count(void)
{
    static int32_t count;
    return ++count;
}

/* One result is the next call's argument, and that one's result goes to the script. */
const char *host_descend(int32_t depth, const char *path)
{
    const char *text;
    if (externs_descend(&state, 0, path, &text) != TG_OK ||
        externs_descend(&state, depth, text, &text) != TG_OK)
        return "refused";
    return text;
}

int32_t host_meddle(const int32_t *numbers, size_t numbers_len, const char *title)
{
    REQUIRE(externs_replace_all(&state) == TG_OK);
    return host_sum(numbers, numbers_len) + host_length(title);
}

int32_t host_try(int32_t index)
{
    int32_t number = -100;
    tg_status status = externs_number_at(&state, index, &number);
    REQUIRE((status == TG_ERROR) == (strstr(externs_error(&state), "index 99") != NULL));
    return number;
}

int32_t host_plunge(void)
{
    int32_t depth = 0;
    plunges++;
    if (externs_plunge(&state, &depth) != TG_OK)
        REQUIRE(strstr(externs_error(&state), "recursion too deep") != NULL);
    return depth;
}

static void values_reach_c(void)
{
    const char *text;
    REQUIRE(externs_from_headers(&state, &text) == TG_OK);
    REQUIRE(SAME(text, "0.75 5 23 stack [] true Range { low: -9, high: 12 }"));
    REQUIRE(externs_from_host(&state, &text) == TG_OK);
    REQUIRE(SAME(text, "[\"n1\", \"n2\"] n3n4 (10, 5, 0) [0, 4, 2] 7 Right -1"));
}

static void calls_back(void)
{
    const char *text;
    int32_t number;
    REQUIRE(externs_first_words(&state, &text) == TG_OK && SAME(text, "init1<init"));
    REQUIRE(externs_descend(&state, 0, "p", &text) == TG_OK);
    REQUIRE(externs_descend(&state, 3, text, &text) == TG_OK && SAME(text, "p321<p32<p3<p"));
    REQUIRE(externs_meddle(&state, &text) == TG_OK && SAME(text, "[10, 70, 78] 6 7"));
    REQUIRE(externs_survive(&state, &number) == TG_OK && number == -93);
    REQUIRE(SAME(externs_error(&state), ""));
}

static void recursion_through_c_is_bounded(void)
{
    int32_t first, second;
    REQUIRE(externs_plunge(&state, &first) == TG_OK && first == plunges && first > 1000);
    REQUIRE(externs_plunge(&state, &second) == TG_OK && second == first);
}

static void calls_back_may_be_refused_memory(Ledger *ledger)
{
    const char *text = "";
    for (unsigned long nth = 1; ledger->requests >= ledger->last_refused; nth++) {
        ledger_refuse(ledger, nth);
        tg_status status = externs_descend(&state, 2, "p", &text);
        REQUIRE(status == TG_OK || status == TG_NO_MEMORY);
    }
    REQUIRE(SAME(text, "p21<p2<p"));
}

int main(void)
{
    Ledger ledger;
    tg_host host = ledger_open(&ledger);
    REQUIRE(externs_init(&state, &host) == TG_OK);
    values_reach_c();
    calls_back();
    recursion_through_c_is_bounded();
    calls_back_may_be_refused_memory(&ledger);
    externs_deinit(&state);
    REQUIRE(ledger.blocks == 0);
    puts("ok");
    return 0;
}
