/* primes.tg, by hand for cc65. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static unsigned count_primes(unsigned limit)
{
    static unsigned char *is_prime;
    static unsigned count, i, multiple, end;
    end = limit;
    is_prime = malloc(end);
    if (!is_prime)
        exit(1);
    memset(is_prime, 1, end);
    for (count = 0, i = 2; i < end; ++i) {
        if (is_prime[i]) {
            ++count;
            for (multiple = i + i; multiple < end; multiple += i)
                is_prime[multiple] = 0;
        }
    }
    free(is_prime);
    return count;
}

int main(void)
{
    printf("%u\n", count_primes(8000));
    return 0;
}
