/* Finds the runtime's pieces, and works out which of them a file needs.

   A runtime file is cut at its marker lines: comments that hold "piece:" and the names defined
   below them. A piece needs every other piece and standard name that its code mentions. */
#include "emit/pieces.h"

#include "emit/conditions.h"
#include "emit/piece_text.h"
#include "runtime/files.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define MARKER "\n/* piece: "

/* Each row: the header, whether a freestanding file has it, and the names that we take from it. */
#define HEADERS(X)                                                                            \
    X(LIMITS, "limits.h", true, "CHAR_BIT INT_MIN INT_MAX UINT_MAX LONG_MAX ULONG_MAX")       \
    X(MATH, "math.h", false,                                                                  \
      "sqrt sqrtf pow powf sin sinf cos cosf tan tanf atan2 atan2f exp expf log logf fabs "   \
      "fabsf fmod fmodf floor floorf ceil ceilf")                                             \
    X(STDBOOL, "stdbool.h", true, "bool true false")                                          \
    X(STDDEF, "stddef.h", true, "size_t NULL")                                                \
    X(STDINT, "stdint.h", true,                                                               \
      "int8_t int16_t int32_t int64_t uint8_t uint16_t uint32_t uint64_t uintptr_t SIZE_MAX " \
      "INT8_MIN INT16_MIN INT32_MIN INT64_MIN INT8_MAX INT16_MAX INT32_MAX INT64_MAX "        \
      "UINT8_MAX UINT16_MAX UINT32_MAX UINT64_MAX INT8_C INT16_C INT32_C INT64_C UINT8_C "    \
      "UINT16_C UINT32_C UINT64_C")                                                           \
    X(STDIO, "stdio.h", false,                                                                \
      "FILE EOF stdin stdout stderr putchar getchar fopen fclose fread fwrite fputs fflush "  \
      "ferror")                                                                               \
    X(STDLIB, "stdlib.h", false, "malloc realloc free exit getenv")                           \
    X(STRING, "string.h", false, "memcpy memmove memset memcmp memchr strchr strlen")         \
    X(TIME, "time.h", false, "clock CLOCKS_PER_SEC timespec_get")

typedef enum {
#define X(name, file, freestanding, names) HEADER_##name,
    HEADERS(X)
#undef X
        HEADER_COUNT
} HeaderId;

typedef struct {
    const char *file;
    bool freestanding;
    const char *names;
} Header;

static const Header headers[] = {
#define X(name, file, freestanding, names) {file, freestanding, names},
    HEADERS(X)
#undef X
};

/* A runtime piece, or a standard name: that has a header and no text. */
typedef struct Piece Piece;
struct Piece {
    const Header *header;
    const char *written;
    size_t written_length;
    Instance instance;
    const char *text; /* NULL until resolved, as is `needs` */
    LIST(Piece *) needs;
    const char *refusal; /* of the target, to this piece or to one that it needs */
    bool is_repeated;
    unsigned order; /* in the runtime */
    bool is_needed;
    bool is_apart;
};

struct Pieces {
    Unit *unit;
    Table by_name;
    unsigned count;
    LIST(Piece *) needed; /* each after those that it needs */
    bool includes[HEADER_COUNT];
    bool included_apart[HEADER_COUNT];
};

/* The first definition of a name stands. */
static void define(Pieces *pieces, const char *name, size_t length, Piece *piece)
{
    if (!table_find(&pieces->by_name, name, length))
        table_add(&pieces->by_name, &pieces->unit->arena, name, length, piece);
}

static Piece *find(const Pieces *pieces, const char *name)
{
    Piece *piece = table_find(&pieces->by_name, name, strlen(name));
    assert(piece && "no piece or standard header has this name");
    return piece;
}

static const char *next_name(const char *names)
{
    names += piece_text_word(names);
    return names + strspn(names, " ");
}

static void define_instance(Pieces *pieces, const char *names, const char *end, Instance instance)
{
    Piece *piece = ARENA_NEW(&pieces->unit->arena, Piece);

    piece->written = strchr(names, '\n') + 1;
    piece->written_length = (size_t)(end - piece->written);
    piece->instance = instance;
    piece->order = pieces->count++;
    for (size_t length; (length = piece_text_word(names)) > 0; names = next_name(names)) {
        const char *name = piece_text_name(pieces->unit, instance, names, length);
        define(pieces, name, strlen(name), piece);
    }
}

static bool varies_by(const char *name, char letter)
{
    size_t length = piece_text_word(name);
    for (size_t i = 1; i < length; i++)
        if (name[i] == letter && name[i - 1] == '_' && (i + 1 == length || name[i + 1] == '_'))
            return true;
    return false;
}

static void define_piece(Pieces *pieces, const char *names, const char *end)
{
    bool by_integer = varies_by(names, 'S'), by_real = varies_by(names, 'R');
    NumberType first_integer = by_integer ? NUMBER_I8 : NUMBER_NONE;
    NumberType last_integer = by_integer ? NUMBER_U64 : NUMBER_NONE;
    NumberType first_real = by_real ? NUMBER_FLOAT : NUMBER_NONE;
    NumberType last_real = by_real ? NUMBER_DOUBLE : NUMBER_NONE;

    for (NumberType integer = first_integer; integer <= last_integer; integer++)
        for (NumberType real = first_real; real <= last_real; real++)
            define_instance(pieces, names, end, (Instance){integer, real});
}

static void define_file(Pieces *pieces, const RuntimeFile *file)
{
    for (const char *marker = strstr(file->text, MARKER), *next; marker; marker = next) {
        next = strstr(marker + 1, MARKER);
        define_piece(pieces, marker + strlen(MARKER), next ? next + 1 : file->text + file->length);
    }
}

static void define_header(Pieces *pieces, const Header *header)
{
    Arena *arena = &pieces->unit->arena;

    for (const char *name = header->names; *name; name = next_name(name)) {
        Piece *piece = ARENA_NEW(arena, Piece);
        size_t length = piece_text_word(name);
        piece->header = header;
        piece->text = "";
        if (strstr(arena_text(arena, name, length), "64"))
            LIST_PUSH(arena, piece->needs, find(pieces, "tg_require_int64"));
        define(pieces, name, length, piece);
    }
}

static void define_aliases(Pieces *pieces, const char *aliases, const char *name)
{
    for (; *aliases; aliases = next_name(aliases))
        define(pieces, aliases, piece_text_word(aliases), find(pieces, name));
}

Pieces *pieces_new(Unit *unit)
{
    Pieces *pieces = ARENA_NEW(&unit->arena, Pieces);

    pieces->unit = unit;
    for (size_t i = 0; i < runtime_file_count; i++)
        define_file(pieces, &runtime_files[i]);
    if (unit->settings.freestanding)
        define_aliases(pieces, "memcpy memmove memset memcmp", "tg_compiler_support");
    for (size_t i = 0; i < HEADER_COUNT; i++)
        define_header(pieces, &headers[i]);
    return pieces;
}

/* A piece that starts with such a line, once --target has settled it, cannot be had. */
static const char *refusal_in(Pieces *pieces, const char *text)
{
    if (strncmp(text, "#error \"this needs ", strlen("#error \"this needs ")) != 0)
        return NULL;
    text = strchr(text, '"') + 1;
    return arena_text(&pieces->unit->arena, text, strcspn(text, "\""));
}

static void resolve(Pieces *pieces, Piece *piece)
{
    if (piece->text)
        return;
    piece->text =
        piece_text_resolve(pieces->unit, piece->instance, piece->written, piece->written_length);
    piece->text = conditions_settle_piece(pieces->unit, piece->text, piece->is_repeated);
    piece->refusal = refusal_in(pieces, piece->text);
    for (const char *token = piece->text; *token; token = piece_text_skip(token)) {
        size_t length = piece_text_word(token);
        Piece *other = length > 0 ? table_find(&pieces->by_name, token, length) : NULL;
        if (other && other != piece)
            LIST_PUSH(&pieces->unit->arena, piece->needs, other);
    }
}

static void need(Pieces *pieces, Piece *piece)
{
    if (piece->is_needed)
        return;
    piece->is_needed = true;
    resolve(pieces, piece);
    FOR_EACH (Piece, other, piece->needs) {
        need(pieces, other);
        if (other->refusal)
            piece->refusal = other->refusal;
    }
    if (piece->header)
        pieces->includes[piece->header - headers] = true;
    else if (*piece->text)
        LIST_PUSH(&pieces->unit->arena, pieces->needed, piece);
}

static void expect_repeats(Pieces *pieces, Piece *piece)
{
    if (piece->text)
        return;
    piece->is_repeated = true;
    resolve(pieces, piece);
    FOR_EACH (Piece, other, piece->needs)
        expect_repeats(pieces, other);
}

void pieces_expect_repeats(Pieces *pieces, const char *name)
{
    expect_repeats(pieces, find(pieces, name));
}

void pieces_keep_plain(Pieces *pieces, const char *name)
{
    resolve(pieces, find(pieces, name));
}

static int by_order(const void *first, const void *second)
{
    return (*(Piece *const *)first)->order < (*(Piece *const *)second)->order ? -1 : 1;
}

void pieces_sort(Pieces *pieces)
{
    Piece **needed = pieces->needed.items;
    uint32_t count = pieces->needed.count;
    qsort((void *)needed, count, sizeof *needed, by_order);
    memset(&pieces->needed, 0, sizeof pieces->needed);
    for (uint32_t i = 0; i < count; i++)
        needed[i]->is_needed = false;
    for (uint32_t i = 0; i < count; i++)
        need(pieces, needed[i]);
}

bool pieces_has(const Pieces *pieces, const char *name)
{
    return table_find(&pieces->by_name, name, strlen(name)) != NULL;
}

bool pieces_know_header(const char *file)
{
    for (size_t i = 0; i < HEADER_COUNT; i++)
        if (strcmp(headers[i].file, file) == 0)
            return true;
    return false;
}

bool pieces_is_needed(const Pieces *pieces, const char *name)
{
    return find(pieces, name)->is_needed;
}

void pieces_need(Pieces *pieces, const char *name)
{
    need(pieces, find(pieces, name));
}

const char *pieces_refusal(const Pieces *pieces, const char *name)
{
    assert(pieces_is_needed(pieces, name));
    return find(pieces, name)->refusal;
}

static bool is_freestanding(Pieces *pieces, Piece *piece)
{
    if (piece->header)
        return piece->header->freestanding;
    resolve(pieces, piece);
    /* A piece that includes headers for itself needs an operating system. */
    bool possible = !strstr(piece->text, "#include");
    FOR_EACH (Piece, other, piece->needs)
        possible = possible && is_freestanding(pieces, other);
    return possible;
}

bool pieces_is_freestanding(Pieces *pieces, const char *name)
{
    return is_freestanding(pieces, find(pieces, name));
}

void pieces_write_features(Pieces *pieces, Buffer *out)
{
    const Piece *features = find(pieces, "TG_FEATURES");
    if (features->is_needed && !features->is_apart)
        pieces_write_apart(pieces, "TG_FEATURES", out);
}

void pieces_write_includes(Pieces *pieces, Buffer *out)
{
    pieces_write_features(pieces, out);
    /* stdio.h defines all that we take from stddef.h. */
    for (size_t i = 0; i < HEADER_COUNT; i++)
        if (pieces->includes[i] && !pieces->included_apart[i] &&
            !(i == HEADER_STDDEF && pieces->includes[HEADER_STDIO]))
            buffer_format(out, "#include <%s>\n", headers[i].file);
}

static bool is_one_line(const Piece *piece)
{
    return piece && strchr(piece->text, '\n')[1] == '\0';
}

void pieces_write(const Pieces *pieces, Buffer *out)
{
    const Piece *previous = NULL;

    FOR_EACH (Piece, piece, pieces->needed) {
        if (piece->is_apart)
            continue;
        if (!is_one_line(previous) || !is_one_line(piece))
            buffer_put_char(out, '\n');
        buffer_put(out, piece->text);
        previous = piece;
    }
}

void pieces_write_apart(Pieces *pieces, const char *name, Buffer *out)
{
    Piece *piece = find(pieces, name);

    need(pieces, piece);
    piece->is_apart = true;
    if (piece->header) {
        pieces->included_apart[piece->header - headers] = true;
        buffer_format(out, "#include <%s>\n", piece->header->file);
    } else {
        buffer_put(out, piece->text);
    }
}

/* Each row: the piece, and a standard name whose header it tests, or NULL. */
static const char *const requirements[][2] = {{"tg_require_int64", "int64_t"},
                                              {"tg_require_ieee", NULL},
                                              {"tg_require_float", NULL},
                                              {"tg_require_double", NULL}};

bool pieces_have_requirement(const Pieces *pieces)
{
    for (size_t i = 0; i < COUNT_OF(requirements); i++)
        if (pieces_is_needed(pieces, requirements[i][0]))
            return true;
    return false;
}

void pieces_write_requirements(Pieces *pieces, Buffer *out)
{
    for (size_t i = 0; i < COUNT_OF(requirements); i++) {
        const Piece *piece = find(pieces, requirements[i][0]);
        if (!piece->is_needed || !*piece->text)
            continue;
        buffer_put_char(out, '\n');
        if (requirements[i][1])
            pieces_write_apart(pieces, requirements[i][1], out);
        pieces_write_apart(pieces, requirements[i][0], out);
    }
}
