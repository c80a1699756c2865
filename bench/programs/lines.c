#include "twins.h"

enum { FIELDS = 6 };

int main(void)
{
    long lines = 0, failures = 0, bytes = 0;
    char *line = NULL;
    size_t capacity = 0;
    for (ssize_t length = 0; (length = getline(&line, &capacity, stdin)) > 0; lines++) {
        char *fields[FIELDS] = {line}, *end = line + length;
        for (int i = 1; i < FIELDS; i++) {
            char *space = present(memchr(fields[i - 1], ' ', (size_t)(end - fields[i - 1])));
            *space = '\0';
            fields[i] = space + 1;
        }
        failures += strcmp(fields[4], "500") == 0;
        if (strcmp(fields[2], "GET") == 0)
            bytes += strtol(fields[5], NULL, 10);
    }
    printf("%ld %ld %ld\n", lines, failures, bytes);
    free(line);
    return 0;
}
