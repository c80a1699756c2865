#include "twins.h"

#include <stdbool.h>

typedef struct {
    int64_t price, id;
} Order;

static bool precedes(Order a, Order b)
{
    return a.price != b.price ? a.price > b.price : a.id < b.id;
}

static void insertion_sort(Order *orders, long count)
{
    for (long i = 1; i < count; i++) {
        Order entering = orders[i];
        long place = i;
        for (; place > 0 && precedes(entering, orders[place - 1]); place--)
            orders[place] = orders[place - 1];
        orders[place] = entering;
    }
}

static void quicksort(Order *orders, long count)
{
    while (count > 16) {
        Order pivot = orders[count / 2];
        long low = -1, high = count;
        for (;;) {
            while (precedes(orders[++low], pivot))
                continue;
            while (precedes(pivot, orders[--high]))
                continue;
            if (low >= high)
                break;
            Order first = orders[low];
            orders[low] = orders[high];
            orders[high] = first;
        }
        quicksort(orders, low);
        orders += low;
        count -= low;
    }
    insertion_sort(orders, count);
}

int main(void)
{
    long count = 2000000;
    Order *orders = present(malloc((size_t)count * sizeof *orders));
    int64_t state = 1, check = 0;
    for (long id = 0; id < count; id++) {
        state = state * 48271 % 2147483647;
        orders[id] = (Order){state % 100000, id};
    }
    quicksort(orders, count);
    for (long i = 0; i < count; i++)
        check = (check * 31 + orders[i].id) % 1000000007;
    printf("%lld\n", (long long)check);
    free(orders);
    return 0;
}
