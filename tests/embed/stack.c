/* Running out of stack is a status on every thread. One instance goes from thread to thread. */
#define _POSIX_C_SOURCE 200112L /* NOLINT(bugprone-reserved-identifier) */
#include "stack.h"

#include "ledger.h"

#include <pthread.h>

static stack_state state;

int32_t call_back(int32_t n)
{
    volatile char frame[2000];
    int32_t result = -1;
    frame[0] = 0;
    stack_around(&state, n, &result);
    return result + frame[0];
}

static void *exhaust(void *is_roomy)
{
    int32_t result = 0;
    bool differs = false;
    REQUIRE(stack_down(&state, 100, &result) == TG_OK && result == 100);
    REQUIRE(stack_down(&state, -1, NULL) == TG_ERROR);
    REQUIRE(strstr(stack_error(&state), "recursion too deep") != NULL);
    REQUIRE(stack_around(&state, 1, &result) == TG_OK && result == -1);
    REQUIRE(stack_chain(&state, 2000, &differs) == TG_OK && differs);
    REQUIRE(stack_wide(&state, 7, NULL) == (is_roomy ? TG_OK : TG_ERROR));
    REQUIRE(is_roomy || strstr(stack_error(&state), "not enough stack") != NULL);
    return NULL;
}

static void *go_deep(void *unused)
{
    REQUIRE(stack_down(&state, 30000, NULL) == TG_OK);
    return unused;
}

static void on_thread(size_t bytes, void *(*work)(void *), void *argument)
{
    pthread_attr_t attributes;
    pthread_t thread;
    REQUIRE(pthread_attr_init(&attributes) == 0);
    REQUIRE(pthread_attr_setstacksize(&attributes, bytes) == 0);
    REQUIRE(pthread_create(&thread, &attributes, work, argument) == 0);
    REQUIRE(pthread_join(thread, NULL) == 0 && pthread_attr_destroy(&attributes) == 0);
}

int main(void)
{
    REQUIRE(stack_init(&state, NULL) == TG_OK);
    go_deep(NULL);
    exhaust(&state);
    on_thread(128 << 10, exhaust, NULL);
    on_thread(512 << 10, exhaust, &state);
    on_thread(8 << 20, go_deep, NULL);
    go_deep(NULL);
    stack_deinit(&state);

    REQUIRE(tg_init_stack(&state, NULL, 100000) == TG_OK);
    exhaust(NULL);
    REQUIRE(stack_down(&state, 30000, NULL) == TG_ERROR);
    stack_deinit(&state);
    puts("ok");
    return 0;
}
