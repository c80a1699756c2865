/* Calls the plain exports of three libraries. An argument names the one to make fail. */
#include "plain.h"
#include "recursive.h"

#if defined(TG_CONTEXT_DEFINED)
#error "a library of plain exports has no state"
#endif

#include "mixed.h"

#include "ledger.h"

int main(int argc, char **argv)
{
    const int32_t values[] = {4, 5, 6};
    int32_t number = 1;
    mixed_state state;

    if (argc > 1 && SAME(argv[1], "plain"))
        return weight_at(2);
    if (argc > 1)
        return SAME(argv[1], "mixed") ? limit_at(2) : length_of("");
    REQUIRE(check_digit("03600029145") == 2 && span_of(values, 3).last == 6);
    word_count("a b c", &number);
    REQUIRE(number == 4 && triangle(100) == 5050 && limit_at(1) == 20);
    REQUIRE(length_or("ab", 7) == 2 && length_or(NULL, 7) == 7);

    REQUIRE(mixed_init(&state, NULL) == TG_OK && mixed_next(&state, NULL) == TG_OK);
    REQUIRE(mixed_next(&state, &number) == TG_OK && number == 20);
    REQUIRE(mixed_next(&state, &number) == TG_ERROR);
    mixed_deinit(&state);
    puts("ok");
    return 0;
}
