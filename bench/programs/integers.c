#include "twins.h"

int main(void)
{
    static Output output;
    output.end = output.bytes;
    int64_t state = 1;
    for (int64_t n = 0; n < 4000000; n++) {
        state = state * 48271 % 2147483647;
        char *end = put_bytes(put_number(output.end, n), " ", 1);
        end = put_bytes(put_number(end, state), " ", 1);
        output_end_line(&output, put_number(end, state % 2000 - 1000));
    }
    output_flush(&output);
    return 0;
}
