/* Several modules in one program, with their headers in one file, and several instances of one. */
#include "Tally.h"
#include "narrow.h"
#include "tally.h"

#include "ledger.h"

static char long_text[40000];

static void instances_share_nothing(void)
{
    Ledger ledgers[2];
    tg_host hosts[2] = {ledger_open(&ledgers[0]), ledger_open(&ledgers[1])};
    tally_state a, b;
    const tally_Score score = {2, {0, 1}};
    const char *first = "", *second = "";
    REQUIRE(tally_init(&a, &hosts[0]) == TG_OK && tally_init(&b, &hosts[1]) == TG_OK);
    memset(hosts, JUNK, sizeof hosts);
    REQUIRE(tally_add(&a, "x", &score, NULL) == TG_OK && tally_add(&b, "y", &score, NULL) == TG_OK);
    REQUIRE(tally_add(&a, "z", &score, NULL) == TG_OK);
    REQUIRE(tally_report(&a, &first) == TG_OK && tally_report(&b, &second) == TG_OK);
    REQUIRE(SAME(first, "x+z") && SAME(second, "y"));
    REQUIRE(SAME(ledgers[0].printed, "6\n") && SAME(ledgers[1].printed, "3\n"));
    tally_deinit(&a);
    tally_deinit(&b);
    REQUIRE(ledgers[0].blocks == 0 && ledgers[1].blocks == 0);
}

static void widths_differ(void)
{
    narrow_state narrow;
    Tally_state middle;
    const narrow_Score small = {INT16_MAX, {0, 1}};
    const Tally_Score large = {INT16_MAX, {0, 1}};
    const int16_t *lengths;
    int16_t i16;
    int32_t i32;
    size_t count;
    REQUIRE(narrow_init(&narrow, NULL) == TG_OK && Tally_init(&middle, NULL) == TG_OK);
    REQUIRE(narrow_add(&narrow, "four", &small, &i16) == TG_OK && i16 == INT16_MIN);
    REQUIRE(Tally_add(&middle, "four", &large, &i32) == TG_OK && i32 == INT16_MAX + 1);
    REQUIRE(narrow_lengths(&narrow, &lengths, &count) == TG_OK && count == 1 && lengths[0] == 4);

    const uint8_t *bytes = (const uint8_t *)long_text;
    memset(long_text, 'x', INT16_MAX);
    REQUIRE(narrow_count(&narrow, bytes, INT16_MAX, "", &i16) == TG_OK && i16 == INT16_MAX);
    REQUIRE(narrow_count(&narrow, bytes, 0, long_text, &i16) == TG_OK && i16 == INT16_MAX);
    long_text[INT16_MAX] = 'x';
    REQUIRE(narrow_count(&narrow, bytes, INT16_MAX + 1, "", &i16) == TG_ERROR);
    REQUIRE(strstr(narrow_error(&narrow), "the array is too long") != NULL);
    REQUIRE(narrow_count(&narrow, bytes, 0, long_text, &i16) == TG_ERROR);
    REQUIRE(strstr(narrow_error(&narrow), "the string is too long") != NULL);
    narrow_deinit(&narrow);
    Tally_deinit(&middle);
}

/* Each member that is NULL means the C library's. */
static void hosts_may_be_partial(void)
{
    Ledger ledger;
    tg_host host = ledger_open(&ledger);
    tally_state state;
    const tally_Score score = {1, {0, 0}};
    host.resize = NULL;
    REQUIRE(tally_init(&state, &host) == TG_OK && tally_add(&state, "x", &score, NULL) == TG_OK);
    REQUIRE(tally_report(&state, NULL) == TG_OK && SAME(ledger.printed, "1\n"));
    tally_deinit(&state);

    host = ledger_open(&ledger);
    host.write = NULL;
    REQUIRE(tally_init(&state, &host) == TG_OK && tally_add(&state, "x", &score, NULL) == TG_OK);
    REQUIRE(tally_report(&state, NULL) == TG_OK && ledger.blocks > 0);
    tally_deinit(&state);
}

int main(void)
{
    instances_share_nothing();
    widths_differ();
    hosts_may_be_partial();
    puts("ok");
    return 0;
}
