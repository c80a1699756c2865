/* libFuzzer's entry points. $FUZZ_TARGET names a language, or "format", "header" or "server". If
   $FUZZ_KEEP names a folder, the C that GCC is to judge is saved there, beside its input. */
#include "cli/file.h"
#include "cli/sha256.h"
#include "editor.h"
#include "engine.h"
#include "formatting.h"
#include "target.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *target_name(void)
{
    const char *name = getenv("FUZZ_TARGET");
    return name ? name : "tangor";
}

static bool target_is(const char *name)
{
    return strcmp(target_name(), name) == 0;
}

static void save(const char *folder, Digest name, const char *extension, const Buffer *contents)
{
    Arena arena = {0};
    const char *path = arena_format(&arena, "%s/%.16s.%s", folder, name.hex, extension);
    if (!file_write_path(path, OPEN_REPLACE, contents)) {
        perror(path);
        abort();
    }
    arena_release(&arena);
}

/* True means that there is C to judge. */
static bool try_input(const char *text, size_t length, Buffer *c)
{
    if (target_is("header"))
        return fuzz_header(text, length, c);
    if (target_is("format")) {
        const char *fault = fuzz_format(text, length).fault;
        fuzz_require(!fault, fault);
        return false;
    }
    if (target_is("server")) {
        fuzz_server(text, length);
        return false;
    }
    return fuzz_translate(target_name(), text, length, c);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const char *keep = getenv("FUZZ_KEEP");
    Buffer c = {0};
    fuzz_watch_clock();
    if (try_input((const char *)data, size, &c) && keep) {
        Digest name = sha256(c.bytes, c.length);
        save(keep, name, "c", &c);
        save(keep, name, "input", &(Buffer){.bytes = (char *)data, .length = size});
    }
    buffer_release(&c);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t capacity, unsigned seed)
{
    if (seed % 4 == 0 && target_is("server"))
        return fuzz_mark((char *)data, size, capacity, CURSOR_MARK, seed);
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
