#include "twins.h"

int main(void)
{
    static const char *const names[] = {"ash", "birch", "cedar", "douglas fir"};
    size_t total = 0;
    for (long page = 0; page < 6000; page++) {
        char *text = NULL;
        size_t length = 0, capacity = 0;
        for (long row = 0; row < 1000; row++) {
            const char *name = names[row % 4];
            char line[80], *end = put_bytes(put_number(line, row), ": ", 2);
            end = put_number(put_bytes(put_bytes(end, name, strlen(name)), " x ", 3), page * row);
            size_t size = (size_t)(end - line);
            if (size % 7 == 0)
                continue;
            if (!text || length + size + 1 > capacity) {
                capacity = 2 * (length + size + 1);
                text = present(realloc(text, capacity));
            }
            *put_bytes(text + length, line, size) = '\n';
            length += size + 1;
        }
        total += length;
        free(text);
    }
    printf("%zu\n", total);
    return 0;
}
