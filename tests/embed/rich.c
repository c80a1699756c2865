/* Passes the values that are copied, and handles. Every allocation is refused in turn. */
#include "rich.h"

#include "ledger.h"

/* A call may only be refused memory, after which nothing more is tried. */
#define TRY(call)                   \
    do {                            \
        tg_status status = (call);  \
        if (status == TG_NO_MEMORY) \
            return false;           \
        REQUIRE(status == TG_OK);   \
    } while (0)

typedef struct {
    rich_Tally *tally;
    rich_fun_int32_to_int32 *adder;
    rich_Link *tail, *head;
    rich_Token *token;
    rich_Door *door;
} Handles;

static bool pass_classes(rich_state *state)
{
    rich_Shape shape;
    rich_Person ann = {"Ann", NULL, {false, 0}, {1, 2}, {"a", "b"}, &shape, 1}, after;
    const char *text;

    memset(&shape, 0, sizeof shape);
    shape.tag = rich_Shape_Circle;
    shape.as.Circle.radius = 3;
    TRY(rich_older(state, &ann, &after));
    REQUIRE(SAME(after.name, "Ann") && !after.nickname && after.home.y == 2);
    REQUIRE(after.age.has_value && after.age.value == 1 && after.shapes_len == 2);
    REQUIRE(after.shapes[0].tag == rich_Shape_Circle && after.shapes[0].as.Circle.radius == 3);

    /* A result can be passed back in. */
    after.nickname = "Annie";
    TRY(rich_older(state, &after, &after));
    REQUIRE(after.age.value == 2 && SAME(after.shapes[2].as.Label.text, "Annie"));
    REQUIRE(after.shapes[2].as.Label.tags_len == 1 && SAME(after.shapes[2].as.Label.tags[0], "b"));
    TRY(rich_describe(state, &after.shapes[1], &text));
    REQUIRE(strstr(text, "Label") && strstr(text, "Ann"));
    TRY(rich_older(state, &ann, NULL));
    TRY(rich_rename(state, &ann, "Bo", &text));
    REQUIRE(SAME(text, "Ann") && SAME(ann.name, "Bo!") && ann.shapes_len == 1);

    shape.tag = (rich_Shape_tag)3;
    REQUIRE(rich_describe(state, &shape, &text) == TG_ERROR);
    REQUIRE(strstr(rich_error(state), "the tag names no case") != NULL);
    return true;
}

static bool pass_collections(rich_state *state)
{
    const int32_t pair[2] = {1, 2};
    const rich_int32_array grid[2] = {{pair, 2}, {NULL, 0}}, *rows;
    const char *const *words, *text;
    rich_int32_opt number = {true, 4};
    int32_t flipped[2];
    size_t count;

    TRY(rich_words(state, "one two three", &words, &count));
    REQUIRE(count == 3 && SAME(words[2], "three"));
    TRY(rich_joined(state, words, count, NULL, &text));
    REQUIRE(SAME(text, "one-two-three"));
    TRY(rich_first(state, NULL, 0, &text));
    REQUIRE(text == NULL);
    TRY(rich_rows(state, grid, 2, &rows, &count));
    REQUIRE(count == 2 && rows[0].len == 4 && rows[0].items[3] == 2 && rows[1].len == 0);
    TRY(rich_flipped(state, pair, flipped));
    REQUIRE(flipped[0] == 2 && flipped[1] == 1);
    TRY(rich_halved(state, &number, &number));
    REQUIRE(number.has_value && number.value == 25);
    number.value = 0;
    REQUIRE(rich_halved(state, &number, &number) == TG_ERROR && number.has_value);
    return true;
}

static bool pass_handles(rich_state *state, Handles *held)
{
    int32_t number;
    bool is_good = false;

    TRY(rich_tally(state, &held->tally));
    TRY(rich_count(state, held->tally, "a"));
    TRY(rich_count(state, held->tally, "a"));
    TRY(rich_seen(state, held->tally, "a", &number));
    REQUIRE(number == 2);
    TRY(rich_seen(state, NULL, "a", &number));
    REQUIRE(number == -1 && rich_count(state, NULL, "a") == TG_ERROR);
    TRY(rich_adder(state, 2, &held->adder));
    TRY(rich_apply(state, held->adder, 3, &number));
    REQUIRE(number == 5);
    TRY(rich_link(state, 0, NULL, &held->tail));
    REQUIRE(held->tail == NULL);
    TRY(rich_link(state, 7, NULL, &held->tail));
    TRY(rich_link(state, 8, held->tail, NULL));
    TRY(rich_link(state, 8, held->tail, &held->head));
    TRY(rich_second(state, held->head, &number));
    TRY(rich_token(state, &held->token));
    TRY(rich_redeem(state, held->token, &is_good));
    REQUIRE(number == 7 && is_good);
    return true;
}

static bool pass_resources(rich_state *state, Handles *held)
{
    const char *text = "draught";
    rich_Door *taken;
    int32_t closed;

    TRY(rich_open(state, "back", &taken));
    TRY(rich_close(state, taken, &text, 1));
    TRY(rich_open(state, "front", &held->door));
    TRY(rich_door_name(state, held->door, &text));
    REQUIRE(SAME(text, "front."));
    rich_Door_free(state, held->door);
    TRY(rich_open(state, "", (held->door = NULL, &held->door)));
    TRY(rich_doors_closed(state, &closed));
    REQUIRE(held->door == NULL && closed == 2);
    return true;
}

static bool run(unsigned long refused)
{
    Ledger ledger;
    tg_host host = ledger_open(&ledger);
    Handles held = {NULL, NULL, NULL, NULL, NULL, NULL};
    rich_state state;

    REQUIRE(rich_init(&state, &host) == TG_OK);
    ledger_refuse(&ledger, refused);
    bool is_done = pass_classes(&state) && pass_collections(&state) &&
                   pass_handles(&state, &held) && pass_resources(&state, &held);
    rich_Tally_free(&state, held.tally);
    rich_fun_int32_to_int32_free(&state, held.adder);
    rich_Link_free(&state, held.tail);
    rich_Link_free(&state, held.head);
    rich_Token_free(&state, held.token);
    rich_Door_free(&state, held.door);
    rich_deinit(&state);
    REQUIRE(ledger.blocks == 0 && is_done == (ledger.requests < refused));
    return is_done;
}

int main(void)
{
    unsigned long refused = 1;
    while (!run(refused))
        refused++;
    REQUIRE(refused > 50);
    puts("ok");
    return 0;
}
