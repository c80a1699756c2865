/* Calls library.tg, with no more of the C library than every toolchain has. */
#include "library.h"

#include <stdio.h>

static library_state state;

int16_t host_scale(int16_t n)
{
    return (int16_t)(n * 2);
}

static void report(tg_status status, tg_status wanted, const char *text)
{
    if (status != wanted)
        puts("wrong status");
    puts(text);
}

int main(void)
{
    static const int32_t numbers[] = {1, 2, 3, 4};
    const int32_t *evens = NULL;
    const char *text = "";
    size_t count = 0;
    library_Point point;
    tg_status status;

    if (library_init(&state, NULL) != TG_OK || library_keep(&state, "second") != TG_OK)
        return 1;
    point.x = 2;
    point.y = 1;
    status = library_label(&state, &point, &text);
    report(status, TG_OK, text);
    if (library_evens(&state, numbers, 4, &evens, &count) != TG_OK || count != 2)
        return 1;
    printf("%d %d\n", (int)evens[0], (int)evens[1]);
    status = library_name_at(&state, 9, &text);
    report(status, TG_ERROR, library_error(&state));
    status = library_fall(&state, 0, &point.y);
    report(status, TG_ERROR, library_error(&state));
    status = library_name_at(&state, 0, &text);
    report(status, TG_OK, text);
    library_deinit(&state);
    return 0;
}
