#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    int64_t price, id;
} Order;

static int compare(const void *left, const void *right)
{
    const Order *a = left, *b = right;
    if (a->price != b->price)
        return b->price < a->price ? -1 : 1;
    return (a->id > b->id) - (a->id < b->id);
}

int main(void)
{
    size_t count = 2000000;
    Order *orders = malloc(count * sizeof *orders);
    int64_t state = 1, check = 0;
    for (size_t id = 0; id < count; id++) {
        state = state * 48271 % 2147483647;
        orders[id] = (Order){state % 100000, (int64_t)id};
    }
    qsort(orders, count, sizeof *orders, compare);
    for (size_t i = 0; i < count; i++)
        check = (check * 31 + orders[i].id) % 1000000007;
    printf("%lld\n", (long long)check);
    free(orders);
    return 0;
}
