/* libFuzzer's entry points. $FUZZ_LANGUAGE names the language, or is "format". If $FUZZ_KEEP names
   a folder, each accepted input is saved there beside its C. */
#include "cli/file.h"
#include "cli/sha256.h"
#include "formatting.h"
#include "target.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t capacity);

static void save(const char *folder, Digest name, const char *extension, const Buffer *contents)
{
    Arena arena = {0};
    const char *path = arena_format(&arena, "%s/%.16s.%s", folder, name.hex, extension);
    if (!file_write_path(path, O_CREAT | O_TRUNC, contents)) {
        perror(path);
        abort();
    }
    arena_release(&arena);
}

static void try_formatter(const char *text, size_t length)
{
    const char *fault = fuzz_format(text, length).fault;
    if (fault) {
        fprintf(stderr, "the formatter is at fault: %s\n", fault);
        abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *language = getenv("FUZZ_LANGUAGE");
    const char *keep = getenv("FUZZ_KEEP");
    if (language && strcmp(language, "format") == 0) {
        try_formatter((const char *)data, size);
        return 0;
    }
    Buffer c = {0};
    if (fuzz_translate(language ? language : "tangor", (const char *)data, size, &c) && keep) {
        Digest name = sha256(c.bytes, c.length);
        save(keep, name, "c", &c);
        save(keep, name, "input", &(Buffer){.bytes = (char *)data, .length = size});
    }
    buffer_release(&c);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    if (seed % 3 == 0)
        return LLVMFuzzerMutate(data, size, capacity);
    return fuzz_shuffle((char *)data, size, capacity, seed);
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *one, size_t one_size, const uint8_t *other,
                                 size_t other_size, uint8_t *out, size_t capacity, unsigned seed)
{
    size_t size = one_size < capacity ? one_size : capacity;
    memcpy(out, one, size);
    return fuzz_borrow((char *)out, size, capacity, (const char *)other, other_size, seed);
}
