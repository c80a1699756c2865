#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t count_primes(int64_t limit)
{
    bool *is_prime = malloc((size_t)limit + 1);
    int64_t count = 0;
    for (int64_t i = 0; i <= limit; i++)
        is_prime[i] = true;
    for (int64_t i = 2; i <= limit; i++) {
        if (is_prime[i]) {
            count++;
            for (int64_t multiple = i * i; multiple <= limit; multiple += i)
                is_prime[multiple] = false;
        }
    }
    free(is_prime);
    return count;
}

int main(void)
{
    int64_t total = 0;
    for (int64_t round = 0; round < 60; round++)
        total += count_primes(1000000 + round);
    printf("%lld\n", (long long)total);
    return 0;
}
