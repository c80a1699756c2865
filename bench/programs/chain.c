#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    int64_t count = 1000000, total = 0;
    int64_t *numbers = malloc((size_t)count * sizeof *numbers);
    for (int64_t i = 0; i < count; i++)
        numbers[i] = i;
    for (int64_t round = 1; round <= 200; round++) {
        int64_t sum = 0;
        for (int64_t i = 0; i < count; i++) {
            int64_t product = numbers[i] * round;
            if (product % 3 == 1)
                sum += product / 2;
        }
        total += sum % 1000;
    }
    printf("%lld\n", (long long)total);
    free(numbers);
    return 0;
}
