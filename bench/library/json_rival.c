/* Parses a file with cJSON several times, and counts the items of its array. */
#include <cjson/cJSON.h>
#include <stdio.h>

int main(int argc, char **argv)
{
    static char text[1 << 24];
    FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
    if (!file)
        return 1;
    size_t length = fread(text, 1, sizeof text, file);
    fclose(file);
    int count = 0;
    for (int i = 0; i < 10; i++) {
        cJSON *root = cJSON_ParseWithLength(text, length);
        count += cJSON_GetArraySize(root);
        cJSON_Delete(root);
    }
    printf("%d\n", count);
    return 0;
}
