/* The reader of C. An input is what the preprocessor might make of "h.h". A line that starts with
   `@` ends that, and then comes a script that may import it. */
#include "target.h"

#include "base/diag.h"
#include "cli/sha256.h"
#include "read/c/import.h"
#include "read/syntax.h"
#include "workspace/overlay.h"

#include <string.h>

typedef struct {
    HeaderProvider provider;
    const FileProvider *files;
} Supplier;

static HeaderProblem preprocess(HeaderProvider *self, Arena *arena, HeaderRequest request,
                                Buffer *out)
{
    const FileProvider *files = ((Supplier *)self)->files;
    const char *path = arena_format(arena, FUZZ_FOLDER "%s", request.headers[request.count - 1]);
    const char *why = files->read(files, arena, path, out);
    return (HeaderProblem){why, why != NULL};
}

static HeaderProblem use_anything(HeaderProvider *self, Arena *arena, const char *name)
{
    (void)self, (void)arena, (void)name;
    return (HeaderProblem){0};
}

void fuzz_supply_headers(Unit *unit)
{
    Supplier *supplier = ARENA_NEW(&unit->arena, Supplier);
    *supplier = (Supplier){
        {.preprocess = preprocess, .use_package = use_anything, .use_library = use_anything},
        unit->files};
    unit->headers = &supplier->provider;
}

static Unit *unit_with(const Overlay *files)
{
    Unit *unit = unit_new(&(Settings){.int_bits = 64, .verifies = true});
    unit->files = &files->provider;
    fuzz_supply_headers(unit);
    return unit;
}

/* Most changes to a header leave its externs as they were, and checking them is the slow part. */
static bool is_new(const Buffer *externs)
{
    static Digest seen[1 << 14];
    Digest digest = sha256(externs->bytes, externs->length);
    size_t slot = 0;
    for (size_t i = 0; i < 8; i++)
        slot = (slot * 31 + (size_t)digest.hex[i]) % COUNT_OF(seen);
    bool is_known = strcmp(seen[slot].hex, digest.hex) == 0;
    seen[slot] = digest;
    return !is_known;
}

static void write_externs(const Overlay *files, Buffer *externs)
{
    Unit *unit = unit_with(files);
    buffer_put(externs, "");
    fuzz_require(c_bind_header(unit, "h.h", (Span){0}, true, externs), "any header is read");
    fuzz_require(fuzz_is_plain(externs), "the externs are plain text");
    unit_delete(unit);
}

static void require_syntax(const Overlay *files, const Buffer *externs)
{
    Unit *unit = unit_with(files);
    const char *problem;
    const Source *source = source_add(unit, "externs", externs->bytes, externs->length, &problem);
    SyntaxTree tree;
    fuzz_require(source && syntax_parse(unit, &tangor_language, source, &tree) &&
                     !diag_failed(unit),
                 "the externs follow the grammar");
    syntax_release(&tree);
    unit_delete(unit);
}

static bool accepts(const Overlay *files, const char *script, size_t length)
{
    Unit *unit = unit_with(files);
    Buffer c = {0};
    bool is_accepted = fuzz_translate_in(unit, "tangor", script, length, &c);
    buffer_release(&c);
    unit_delete(unit);
    return is_accepted;
}

bool fuzz_header(const char *text, size_t length, Buffer *refused)
{
    size_t end = 0;
    while (end < length && !(text[end] == '@' && end > 0 && text[end - 1] == '\n'))
        end++;
    Overlay files = overlay_on(&no_files);
    overlay_set(&files, FUZZ_FOLDER "h.h", text, end);
    Buffer externs = {0};
    write_externs(&files, &externs);
    bool is_refused = is_new(&externs) && !accepts(&files, externs.bytes, externs.length);
    if (is_refused) {
        require_syntax(&files, &externs);
        buffer_add(refused, text, end);
    }
    buffer_release(&externs);
    if (end < length)
        accepts(&files, text + end + 1, length - end - 1);
    overlay_release(&files);
    return is_refused;
}
