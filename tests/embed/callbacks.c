/* A callback's run-time error waits for C to return. */
#include "callbacks.h"
#include "visitors.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

static int finished;
static visitor hook;
static void *hook_user;

int each(int n, visitor visit, void *user)
{
    int all = 0;
    for (int i = 0; i < n; i++)
        all += visit(user, i);
    finished++;
    return all;
}

void set_hook(visitor visit, void *user)
{
    hook = visit;
    hook_user = user;
}

int run_hook(int n)
{
    return hook(hook_user, n);
}

int main(void)
{
    callbacks_state state;
    int32_t result = 0;
    assert(callbacks_init(&state, NULL) == TG_OK);
    assert(callbacks_total(&state, "ab", 3, &result) == TG_OK && result == 12);
    assert(callbacks_total(&state, "ab", 9, &result) == TG_ERROR && finished == 2);
    assert(strstr(callbacks_error(&state), "index 3 is out of range"));
    assert(callbacks_plain(&state, 5, &result) == TG_ERROR && finished == 3);
    assert(strstr(callbacks_error(&state), "three"));
    assert(callbacks_install(&state, "abc") == TG_OK);
    assert(callbacks_fire(&state, 7, &result) == TG_ERROR);
    assert(callbacks_fire(&state, 1, &result) == TG_OK && result == 'b' + 2);
    /* The host may also call it when no export is running. */
    assert(run_hook(9) == 0 && run_hook(0) == 'a');
    assert(callbacks_median(&state, 9, 1, 4, &result) == TG_OK && result == 4);
    assert(callbacks_shared(&state, "ab", &result) == TG_OK && result == 5);
    callbacks_deinit(&state);
    puts("ok");
    return 0;
}
