/* sampler SEED RUNS FILE...

   Stands in for libFuzzer in a build without it. Each run makes up to three changes to one of the
   files, with no regard to coverage. The file `input` holds the latest, and so any that is at
   fault. With no runs, each file is tried as it is. */
#include "cli/file.h"
#include "engine.h"

#include <stdlib.h>
#include <string.h>

enum { CAPACITY = 8192 };

static unsigned seed;

static size_t below(size_t limit)
{
    return (size_t)rand_r(&seed) % limit;
}

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity)
{
    (void)capacity;
    if (size == 0 || below(4) == 0)
        return below(size + 1);
    uint8_t byte = below(2) ? data[below(size)] : (uint8_t)below(256);
    data[below(size)] = byte;
    return size;
}

static size_t read_input(const char *path, uint8_t *data)
{
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    size_t size = fread(data, 1, CAPACITY, file);
    fclose(file);
    return size;
}

/* The copy has no byte to spare, so that the sanitizers see any reading past its end. */
static void try_input(const uint8_t *data, size_t size)
{
    char *copy = memcpy(memory_resize(NULL, size), data, size);
    if (!file_write_path("input", OPEN_REPLACE, &(Buffer){.bytes = copy, .length = size})) {
        perror("input");
        exit(EXIT_FAILURE);
    }
    LLVMFuzzerTestOneInput((uint8_t *)copy, size);
    free(copy);
}

static void try_changed(char **paths, size_t count)
{
    uint8_t data[CAPACITY], other[CAPACITY], crossed[CAPACITY];
    size_t size = read_input(paths[below(count)], data);
    if (below(4) == 0) {
        size_t other_size = read_input(paths[below(count)], other);
        size = LLVMFuzzerCustomCrossOver(data, size, other, other_size, crossed, CAPACITY, seed);
        memcpy(data, crossed, size);
    }
    for (size_t changes = below(3); changes > 0; changes--)
        size = LLVMFuzzerCustomMutator(data, size, CAPACITY, (unsigned)rand_r(&seed));
    try_input(data, size);
}

int main(int argc, char **argv)
{
    if (argc < 4)
        return EXIT_FAILURE;
    seed = (unsigned)strtoul(argv[1], NULL, 10);
    unsigned long runs = strtoul(argv[2], NULL, 10);
    uint8_t data[CAPACITY];
    for (int i = 3; runs == 0 && i < argc; i++)
        try_input(data, read_input(argv[i], data));
    for (unsigned long i = 0; i < runs; i++)
        try_changed(argv + 3, (size_t)argc - 3);
    return EXIT_SUCCESS;
}
