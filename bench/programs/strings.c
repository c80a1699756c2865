#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void)
{
    static const char *const names[] = {"ash", "birch", "cedar", "douglas fir"};
    size_t total = 0;
    for (long page = 0; page < 2000; page++) {
        char *text = NULL;
        size_t length = 0, capacity = 0;
        for (long row = 0; row < 1000; row++) {
            char line[80];
            size_t size = (size_t)snprintf(line, sizeof line, "%ld: %s x %ld", row, names[row % 4],
                                           page * row);
            if (size % 7 == 0)
                continue;
            if (length + size + 1 > capacity) {
                capacity = 2 * (length + size + 1);
                char *larger = realloc(text, capacity);
                if (!larger)
                    abort();
                text = larger;
            }
            memcpy(text + length, line, size);
            length += size;
            text[length++] = '\n';
        }
        total += length;
        free(text);
    }
    printf("%zu\n", total);
    return 0;
}
