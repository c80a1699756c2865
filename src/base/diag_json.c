#include "base/diag_json.h"

#include "base/unicode.h"

#include <string.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD, LAST_SHORT_ESCAPE = 0xFFFF };

/* A path may hold any bytes, and JSON only Unicode. */
static void put_string(Buffer *out, const char *text)
{
    buffer_put_char(out, '"');
    for (const char *end = text + strlen(text); text < end;) {
        Character character = unicode_decode(text, (size_t)(end - text));
        uint32_t code = character.code == UNICODE_INVALID ? REPLACEMENT_CHARACTER : character.code;
        if (code == '"' || code == '\\')
            buffer_format(out, "\\%c", (char)code);
        else if (code < ' ' || (!unicode_is_printable(code) && code <= LAST_SHORT_ESCAPE))
            buffer_format(out, "\\u%04x", (unsigned)code);
        else
            unicode_encode(out, code);
        text += character.length;
    }
    buffer_put_char(out, '"');
}

static void put_location(Buffer *out, const char *key, Location location)
{
    buffer_format(out, "\"%s\":{\"line\":%u,\"column\":%u}", key, (unsigned)location.line,
                  (unsigned)location.column);
}

/* Opens an object, with the members "file" and "range". */
static void open_at(Buffer *out, const Unit *unit, Span span)
{
    Location start = source_locate(unit, span.start);
    if (!start.source) {
        buffer_put(out, "{\"file\":null,\"range\":null");
        return;
    }
    bool has_end = span.end >= span.start && source_at(unit, span.end) == start.source;
    buffer_put(out, "{\"file\":");
    put_string(out, start.source->path);
    buffer_put(out, ",\"range\":{");
    put_location(out, "start", start);
    buffer_put_char(out, ',');
    put_location(out, "end", has_end ? source_locate(unit, span.end) : start);
    buffer_put_char(out, '}');
}

static void put_member(Buffer *out, const char *key, const char *text)
{
    buffer_format(out, ",\"%s\":", key);
    put_string(out, text);
}

/* Before an item of the array that is being written. */
static void separate(Buffer *out)
{
    if (out->bytes[out->length - 1] != '[')
        buffer_put_char(out, ',');
}

static void put_item(Buffer *out, const Unit *unit, Span span, const char *key, const char *text)
{
    separate(out);
    open_at(out, unit, span);
    put_member(out, key, text);
    buffer_put_char(out, '}');
}

static void put_fix(Buffer *out, const Unit *unit, const Fix *fix)
{
    separate(out);
    buffer_put(out, "{\"edits\":[");
    for (uint32_t i = 0; i < fix->count; i++)
        put_item(out, unit, fix->items[i].span, "text", fix->items[i].text);
    buffer_put(out, "]}");
}

static void put_diagnostic(Buffer *out, const Unit *unit, Arena *arena, const Diagnostic *one)
{
    open_at(out, unit, one->span);
    put_member(out, "severity", one->severity == SEVERITY_ERROR ? "error" : "warning");
    put_member(out, "code", diag_code_name(arena, one->code));
    put_member(out, "message", one->message);
    buffer_put(out, ",\"hints\":[");
    FOR_EACH (const char, hint, one->hints) {
        separate(out);
        put_string(out, hint);
    }
    buffer_put(out, "],\"notes\":[");
    for (uint32_t i = 0; i < one->notes.count; i++)
        put_item(out, unit, one->notes.items[i].span, "message", one->notes.items[i].message);
    buffer_put(out, "],\"fixes\":[");
    for (uint32_t i = 0; i < one->fixes.count; i++)
        put_fix(out, unit, &one->fixes.items[i]);
    buffer_put(out, "]}\n");
}

void diag_print_json(const Unit *unit, FILE *stream)
{
    Arena arena = {0};
    Buffer out = {0};
    DiagnosticList sorted = diag_sorted(unit, &arena);
    FOR_EACH (const Diagnostic, diagnostic, sorted)
        put_diagnostic(&out, unit, &arena, diagnostic);
    if (out.length > 0)
        fwrite(out.bytes, 1, out.length, stream);
    buffer_release(&out);
    arena_release(&arena);
}
