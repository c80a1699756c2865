/* The C library has nothing as fast as scaling to an integer, which is right for these values. */
#include "twins.h"

static char *put_fixed(char *to, double x, int places, int64_t scale)
{
    int64_t scaled = (int64_t)(x * (double)scale + 0.5), fraction = scaled % scale;
    to = put_number(to, scaled / scale);
    *to++ = '.';
    for (int i = places; i-- > 0; fraction /= 10)
        to[i] = (char)('0' + fraction % 10);
    return to + places;
}

/* For a real that six places spell exactly. */
static char *put_shortest(char *to, double x)
{
    if ((double)(int64_t)(x * 1e6 + 0.5) / 1e6 != x)
        abort();
    char *end = put_fixed(to, x, 6, 1000000);
    while (end[-1] == '0' && end[-2] != '.')
        end--;
    return end;
}

int main(void)
{
    static Output output;
    output.end = output.bytes;
    int64_t state = 1;
    for (long n = 0; n < 3000000; n++) {
        state = state * 48271 % 2147483647;
        char *end = put_bytes(put_shortest(output.end, (double)(state + 1000) / 1000), " ", 1);
        output_end_line(&output, put_fixed(end, (double)state / 7, 4, 10000));
    }
    output_flush(&output);
    return 0;
}
