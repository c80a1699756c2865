/* Every type that crosses the boundary, in both directions. */
#include "values.h"

#include "ledger.h"

#define GIVES(call, variable, wanted) REQUIRE((call) == TG_OK && (variable) == (wanted))
#define SAYS(call, text, wanted) REQUIRE((call) == TG_OK && SAME(text, wanted))

static values_state state;

static void integers(void)
{
    int8_t i8;
    int16_t i16;
    int32_t i32;
    int64_t i64;
    uint8_t u8;
    uint16_t u16;
    uint32_t u32;
    uint64_t u64;
    GIVES(values_i8(&state, INT8_MAX, &i8), i8, INT8_MIN);
    GIVES(values_i16(&state, INT16_MAX, &i16), i16, INT16_MIN);
    GIVES(values_i32(&state, INT32_MAX, &i32), i32, INT32_MIN);
    GIVES(values_i64(&state, INT64_MAX, &i64), i64, INT64_MIN);
    GIVES(values_u8(&state, 0, &u8), u8, UINT8_MAX);
    GIVES(values_u16(&state, 0, &u16), u16, UINT16_MAX);
    GIVES(values_u32(&state, 0, &u32), u32, UINT32_MAX);
    GIVES(values_u64(&state, 0, &u64), u64, UINT64_MAX);
    const int32_t five = 5;
    GIVES(values_clash(&state, 1, 2, 3, 4, &five, 1, 6, 7, 8, &i32), i32, 36);
}

static void other_scalars(void)
{
    float single;
    double real;
    bool flag;
    values_Light light;
    values_Only only;
    GIVES(values_half(&state, 3, &single), single, 1.5F);
    GIVES(values_mix(&state, 0.5F, 0.25, &real), real, 0.75);
    GIVES(values_both(&state, true, false, &flag), flag, false);
    GIVES(values_next(&state, values_Light_Red, &light), light, values_Light_Green);
    GIVES(values_same(&state, values_Only_One, &only), only, values_Only_One);
    REQUIRE(values_Light_Red == 0 && values_Light_Green == 2);
    REQUIRE(values_nothing(&state) == TG_OK);
}

static void classes_and_pointers(void)
{
    values_Point a = {0, 2}, b = {4, 8};
    values_Light light = values_Light_Green;
    int32_t one = 1, two = 2;
    REQUIRE(values_middle(&state, &a, &b, &a) == TG_OK && a.x == 2 && a.y == 5);
    REQUIRE(values_flip(&state, &a, &a) == TG_OK && a.x == 5 && a.y == 2);
    REQUIRE(values_exchange(&state, &one, &two) == TG_OK && one == 2 && two == 1);
    GIVES(values_add_twice(&state, &two, &two), two, 4);
    GIVES(values_advance(&state, &light), light, values_Light_Amber);
}

static void strings(void)
{
    const char *text;
    SAYS(values_shout(&state, "h\xC3\xA9", &text), text, "H\xC3\xA9!");
    SAYS(values_shout(&state, text, &text), text, "H\xC3\xA9!!");
    SAYS(values_echo(&state, text + 3, &text), text, "!!");
    SAYS(values_echo(&state, "", &text), text, "");
    SAYS(values_echo(&state, NULL, &text), text, "");
    SAYS(values_fixed_text(&state, true, &text), text, "static text");
    SAYS(values_fixed_text(&state, false, &text), text, "static");
}

static void arrays(void)
{
    const int32_t numbers[] = {1, 2, 3}, *rest;
    const bool flags[] = {true, false}, *negated;
    const values_Point points[] = {{3, 0}, {1, 1}, {2, 2}}, *sorted;
    const values_Light *lights;
    size_t count;
    REQUIRE(values_tail(&state, numbers, 3, &rest, &count) == TG_OK && count == 2 && rest[0] == 2);
    REQUIRE(values_tail(&state, rest, 2, &rest, &count) == TG_OK && count == 1 && rest[0] == 3);
    GIVES(values_tail(&state, rest, 1, &rest, &count), count, 0);
    GIVES(values_negated(&state, NULL, 0, &negated, &count), count, 0);
    REQUIRE(values_negated(&state, flags, 2, &negated, &count) == TG_OK && !negated[0] &&
            negated[1]);
    GIVES(values_lights(&state, 3, &lights, &count), lights[count - 1], values_Light_Amber);
    REQUIRE(values_by_x(&state, points, 3, &sorted, &count) == TG_OK && count == 3);
    REQUIRE(sorted[0].y == 1 && sorted[2].y == 0 && points[0].x == 3);
}

static void kept_arguments_are_copies(void)
{
    char text[] = "before";
    uint8_t bytes[] = {1, 2};
    const char *kept;
    REQUIRE(values_keep(&state, text, bytes, 2) == TG_OK);
    text[0] = 'X';
    bytes[0] = 9;
    SAYS(values_kept(&state, &kept), kept, "before [1, 2]");
}

static void results_may_be_ignored(void)
{
    const int32_t numbers[] = {1, 2};
    REQUIRE(values_i8(&state, 0, NULL) == TG_OK && values_shout(&state, "a", NULL) == TG_OK);
    REQUIRE(values_tail(&state, numbers, 2, NULL, NULL) == TG_OK);
}

static void fixed_arrays_are_c_arrays(void)
{
    values_Sample sample = {{1, 2}, values_Light_Green, true, {4, 1, 3, 2}, {{0, 0}, {5, 6}}};
    const char *text;
    REQUIRE(values_tidy(&state, &sample) == TG_OK && sizeof sample.levels == 8);
    REQUIRE(sample.levels[0] == 2 && sample.levels[3] == 8 && sample.corners[0].y == 6);
    SAYS(values_show(&state, &sample, &text), text,
         "Sample { at: Point { x: 1.0, y: 2.0 }, light: Green, valid: true, levels: [2, 4, 6, 8], "
         "corners: [Point { x: 5.0, y: 6.0 }, Point { x: 0.0, y: 0.0 }] } "
         "[[2, 4, 6, 8]] (\"was [1, 3]\", [4, 1, 3, 2]) false true");
    REQUIRE(values_blank(&state, &sample) == TG_OK && !sample.valid && sample.levels[3] == 0);
}

int main(void)
{
    Ledger ledger;
    tg_host host = ledger_open(&ledger);
    REQUIRE(values_init(&state, &host) == TG_OK);
    integers();
    other_scalars();
    classes_and_pointers();
    REQUIRE(ledger.requests == 0);
    strings();
    arrays();
    kept_arguments_are_copies();
    results_may_be_ignored();
    fixed_arrays_are_c_arrays();
    values_deinit(&state);
    REQUIRE(ledger.blocks == 0);
    puts("ok");
    return 0;
}
