#include "base/source.h"

#include "base/unicode.h"
#include "system/names.h"

#include <string.h>

#define UTF8_MARK "\xEF\xBB\xBF"

static bool starts_with(const char *bytes, size_t length, const char *mark, size_t mark_length)
{
    return length >= mark_length && memcmp(bytes, mark, mark_length) == 0;
}

/* Programs are mostly ASCII, so UTF-16 betrays itself by zeros in the high byte of its units. */
static bool looks_like_utf16(const char *bytes, size_t length, size_t high)
{
    size_t units = length / 2;
    if (units == 0 || length % 2 != 0)
        return false;
    size_t narrow = 0;
    for (size_t i = 0; i < length; i += 2)
        narrow += bytes[i + high] == 0 && bytes[i + 1 - high] != 0;
    return narrow * (bytes[high] == 0 ? 16 : 3) > units;
}

static Encoding encoding_of(const char *bytes, size_t length)
{
    if (starts_with(bytes, length, "\xFF\xFE\0\0", 4) ||
        starts_with(bytes, length, "\0\0\xFE\xFF", 4))
        return ENCODING_UTF32;
    if (starts_with(bytes, length, "\xFF\xFE", 2))
        return ENCODING_UTF16_LITTLE;
    if (starts_with(bytes, length, "\xFE\xFF", 2))
        return ENCODING_UTF16_BIG;
    if (length == 0 || !memchr(bytes, 0, length))
        return ENCODING_UTF8;
    if (looks_like_utf16(bytes, length, 1))
        return ENCODING_UTF16_LITTLE;
    return looks_like_utf16(bytes, length, 0) ? ENCODING_UTF16_BIG : ENCODING_UTF8;
}

static uint32_t utf16_unit(const char *bytes, size_t high)
{
    return (uint32_t)(unsigned char)bytes[high] << 8 | (unsigned char)bytes[1 - high];
}

/* A lone surrogate or a last odd byte becomes invalid UTF-8, and is judged by where it stands. */
static void convert_utf16(Buffer *out, const char *bytes, size_t length, size_t high)
{
    for (size_t i = 0; i + 2 <= length; i += 2) {
        uint32_t code = utf16_unit(bytes + i, high);
        uint32_t next = i + 4 <= length ? utf16_unit(bytes + i + 2, high) : 0;
        if ((code & 0xFC00) == 0xD800 && (next & 0xFC00) == 0xDC00) {
            code = 0x10000 + ((code & 0x3FF) << 10 | (next & 0x3FF));
            i += 2;
        }
        unicode_encode(out, code);
    }
    if (length % 2 != 0)
        buffer_put(out, "\xFF");
}

/* Copies UTF-8 without its byte-order mark and with "\n" line ends, and notes where lines start. */
static void set_text(Arena *arena, Source *source, const char *bytes, size_t length)
{
    char *text = arena_alloc(arena, length + 1);
    uint32_t count = 0;
    unsigned seen = 0;
    uint32_t returns = 0, pairs = 0;
    source->saving.has_mark = starts_with(bytes, length, UTF8_MARK, 3);
    LIST_PUSH(arena, source->line_starts, 0);
    for (size_t i = source->saving.has_mark ? 3 : 0; i < length; i++) {
        char byte = bytes[i];
        if (byte == '\r') {
            bool is_pair = i + 1 < length && bytes[i + 1] == '\n';
            i += is_pair;
            pairs += is_pair;
            returns += !is_pair;
            byte = '\n';
        }
        text[count++] = byte;
        seen |= (unsigned char)byte;
        if (byte == '\n')
            LIST_PUSH(arena, source->line_starts, count);
    }
    source->text = text;
    source->length = count;
    source->is_ascii = seen < 0x80;
    uint32_t feeds = source->line_starts.count - 1 - pairs - returns;
    source->saving.line_end = pairs > feeds ? "\r\n" : "\n";
    if (returns > pairs + feeds)
        source->saving.line_end = "\r";
}

static Position next_base(const Unit *unit)
{
    if (unit->sources.count == 0)
        return 1;
    const Source *last = LIST_LAST(unit->sources);
    return last->base + last->length + 1;
}

static const char *refusal(Unit *unit, const char *bytes, size_t length)
{
    if (length > SOURCE_LIMIT_BYTES)
        return arena_format(&unit->arena, "it is larger than the limit of %d MB", SOURCE_LIMIT_MB);
    /* Converting from UTF-16 can make a text longer, but never doubles it. */
    if (next_base(unit) > UINT32_MAX - 2 * SOURCE_LIMIT_BYTES)
        return "the program's files are too large together";
    if (encoding_of(bytes, length) == ENCODING_UTF32)
        return "it is in UTF-32; save it as UTF-8";
    return NULL;
}

Source *source_add(Unit *unit, const char *path, const char *bytes, size_t length,
                   const char **problem)
{
    const char *reason = refusal(unit, bytes, length);
    if (reason) {
        *problem = reason;
        return NULL;
    }
    Source *source = ARENA_NEW(&unit->arena, Source);
    source->path = arena_text(&unit->arena, path, strlen(path));
    source->label = system_base_name(source->path);
    source->base = next_base(unit);

    Encoding encoding = source->saving.encoding = encoding_of(bytes, length);
    if (encoding == ENCODING_UTF8) {
        set_text(&unit->arena, source, bytes, length);
    } else {
        Buffer converted = {0};
        convert_utf16(&converted, bytes, length, encoding == ENCODING_UTF16_LITTLE);
        set_text(&unit->arena, source, converted.bytes, converted.length);
        buffer_release(&converted);
    }
    LIST_PUSH(&unit->arena, unit->sources, source);
    return source;
}

static void put_utf16_unit(Buffer *out, uint32_t code, size_t high)
{
    char bytes[2];
    bytes[high] = (char)(code >> 8);
    bytes[1 - high] = (char)(code & 0xFF);
    buffer_add(out, bytes, 2);
}

static bool put_encoded(Buffer *out, Encoding encoding, const char *text, size_t length)
{
    if (encoding == ENCODING_UTF8) {
        buffer_add(out, text, length);
        return true;
    }
    size_t high = encoding == ENCODING_UTF16_LITTLE;
    for (size_t at = 0; at < length;) {
        Character character = unicode_decode(text + at, length - at);
        uint32_t code = character.code;
        if (code == UNICODE_INVALID)
            return false;
        if (code >= 0x10000) {
            put_utf16_unit(out, 0xD800 | (code - 0x10000) >> 10, high);
            code = 0xDC00 | (code & 0x3FF);
        }
        put_utf16_unit(out, code, high);
        at += character.length;
    }
    return true;
}

bool source_encode(Saving saving, const char *text, size_t length, Buffer *out)
{
    put_encoded(out, saving.encoding, UTF8_MARK, saving.has_mark ? 3 : 0);
    for (size_t at = 0; at < length;) {
        const char *line_end = memchr(text + at, '\n', length - at);
        size_t size = line_end ? (size_t)(line_end - text) - at : length - at;
        if (!put_encoded(out, saving.encoding, text + at, size))
            return false;
        if (line_end)
            put_encoded(out, saving.encoding, saving.line_end, strlen(saving.line_end));
        at += size + 1;
    }
    return true;
}

void source_mark_file(Unit *unit, Source *source)
{
    enum { MOST_LINKS = 40 };
    Arena *arena = &unit->arena;
    const char *name = source->path;
    source->is_file = true;
    for (int links = 0; links <= MOST_LINKS; links++) {
        LIST_PUSH(arena, source->names, name);
        const char *target = unit_file_status(unit, name).link;
        if (!target)
            return;
        int folder_length = system_is_absolute(target) ? 0 : (int)(system_base_name(name) - name);
        name = arena_format(arena, "%.*s%s", folder_length, name, target);
    }
}

Source *source_load(Unit *unit, const char *path, const char **problem)
{
    Buffer bytes = {0};
    *problem = unit->files->read(unit->files, &unit->arena, path, &bytes);
    Source *source = *problem ? NULL : source_add(unit, path, bytes.bytes, bytes.length, problem);
    buffer_release(&bytes);
    if (source)
        source_mark_file(unit, source);
    return source;
}

const Source *source_at(const Unit *unit, Position position)
{
    uint32_t low = 0, high = unit->sources.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (unit->sources.items[middle]->base <= position)
            low = middle + 1;
        else
            high = middle;
    }
    return low > 0 ? unit->sources.items[low - 1] : NULL;
}

static uint32_t line_index(const Source *source, uint32_t offset)
{
    uint32_t low = 0;
    uint32_t high = source->line_starts.count;
    while (high - low > 1) {
        uint32_t middle = low + (high - low) / 2;
        if (source->line_starts.items[middle] <= offset)
            low = middle;
        else
            high = middle;
    }
    return low;
}

const char *source_line_at(const Source *source, Position position)
{
    return source->text + source->line_starts.items[line_index(source, position - source->base)];
}

static uint32_t count_characters(const Source *source, uint32_t start, uint32_t end)
{
    if (source->is_ascii)
        return end - start;
    uint32_t count = 0;
    for (uint32_t at = start; at < end; count++)
        at += unicode_decode(source->text + at, source->length - at).length;
    return count;
}

const Wording *source_wording_at(const Unit *unit, Position position)
{
    const Source *source = source_at(unit, position);
    return source ? source->wording : NULL;
}

Location source_locate(const Unit *unit, Position position)
{
    const Source *source = source_at(unit, position);
    if (!source)
        return (Location){0};
    uint32_t offset = position - source->base;
    if (offset > source->length)
        offset = source->length;
    uint32_t line = line_index(source, offset);
    uint32_t before = count_characters(source, source->line_starts.items[line], offset);
    return (Location){source, line + 1, before + 1};
}
