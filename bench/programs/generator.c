#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    int64_t count = 100000, total = 0;
    for (int64_t start = 1; start < 300000; start++) {
        uint64_t n = (uint64_t)start;
        total += (int64_t)(n % 8);
        while (n != 1) {
            n = n % 2 == 0 ? n / 2 : n * 3 + 1;
            total += (int64_t)(n % 8);
        }
    }
    int64_t *numbers = malloc((size_t)count * sizeof *numbers);
    for (int64_t i = 0; i < count; i++)
        numbers[i] = i;
    for (int64_t round = 1; round <= 1000; round++) {
        for (int64_t i = 0; i < count; i++) {
            int64_t product = numbers[i] * round;
            if (numbers[i] % 2 != 0 && product % 3 == 1)
                total += product % 1000;
        }
    }
    printf("%lld\n", (long long)total);
    free(numbers);
    return 0;
}
