#include "base/diag.h"

#include "base/unicode.h"

#include <stdlib.h>
#include <string.h>

enum {
    ERRORS_SHOWN = 20,
    TAB_STOP = 8,
    /* A line of more bytes than this is cut to a window, which starts a little before the caret. */
    WINDOW_BYTES = 160,
    WINDOW_LEAD = 60,
    /* A message of more bytes than this quotes something huge, and loses its middle. */
    LONGEST_MESSAGE = 500,
    MESSAGE_END = 100
};

#define BOLD "\033[1m"
#define RED "\033[1;31m"
#define GREEN "\033[1;32m"
#define CYAN "\033[1;36m"
#define PLAIN "\033[0m"

typedef struct {
    Span span;
    const char *message;
} Remark;

struct Diagnostic {
    Remark error;
    LIST(const char *) hints;
    LIST(Remark) notes;
    uint32_t order; /* of reporting */
};

Diagnostic *diag_create(Unit *unit, Span span, const char *format, va_list arguments)
{
    Diagnostic *diagnostic = ARENA_NEW(&unit->arena, Diagnostic);
    diagnostic->error = (Remark){span, arena_vformat(&unit->arena, format, arguments)};
    return diagnostic;
}

void diag_report(Unit *unit, Diagnostic *diagnostic)
{
    diagnostic->order = unit->diagnostics.count;
    LIST_PUSH(&unit->arena, unit->diagnostics, diagnostic);
}

Diagnostic *diag_error(Unit *unit, Span span, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Diagnostic *diagnostic = diag_create(unit, span, format, arguments);
    va_end(arguments);
    diag_report(unit, diagnostic);
    return diagnostic;
}

void diag_hint(Unit *unit, Diagnostic *diagnostic, const char *format, ...)
{
    if (!diagnostic)
        return;
    va_list arguments;
    va_start(arguments, format);
    const char *hint = arena_vformat(&unit->arena, format, arguments);
    va_end(arguments);
    LIST_PUSH(&unit->arena, diagnostic->hints, hint);
}

void diag_note(Unit *unit, Diagnostic *diagnostic, Span span, const char *format, ...)
{
    if (!diagnostic)
        return;
    va_list arguments;
    va_start(arguments, format);
    Remark note = {span, arena_vformat(&unit->arena, format, arguments)};
    va_end(arguments);
    LIST_PUSH(&unit->arena, diagnostic->notes, note);
}

bool diag_failed(const Unit *unit)
{
    return unit->diagnostics.count > 0;
}

bool diag_is_flooded(const Unit *unit)
{
    return unit->diagnostics.count >= DIAG_FLOOD;
}

typedef struct {
    const Unit *unit;
    Arena arena;
    Buffer out;
    bool colour;
} Printer;

static void put_style(Printer *printer, const char *style)
{
    if (printer->colour)
        buffer_put(&printer->out, style);
}

static void put_repeated(Buffer *out, char character, unsigned count)
{
    while (count-- > 0)
        buffer_put_char(out, character);
}

/* Writes a character that stands at `column`, or a harmless substitute. Returns its width. */
static unsigned put_character(Buffer *out, uint32_t code, unsigned column)
{
    if (code == '\t') {
        unsigned width = TAB_STOP - column % TAB_STOP;
        put_repeated(out, ' ', width);
        return width;
    }
    if (!unicode_is_printable(code))
        code = 0xFFFD;
    unicode_encode(out, code);
    return unicode_width(code);
}

/* Paths and messages quote the user's text, so they need the same care as a source line. */
static void put_harmless(Buffer *out, const char *text)
{
    const char *end = text + strlen(text);
    while (text < end) {
        Character character = unicode_decode(text, (size_t)(end - text));
        put_character(out, character.code, 0);
        text += character.length;
    }
}

static uint32_t line_end(const Source *source, uint32_t line)
{
    return line < source->line_starts.count ? source->line_starts.items[line] - 1 : source->length;
}

/* Where the shown part of a line starts. */
static uint32_t window_start(const Source *source, uint32_t line, uint32_t caret)
{
    uint32_t start = source->line_starts.items[line - 1];
    if (line_end(source, line) - start <= WINDOW_BYTES || caret - start <= WINDOW_LEAD)
        return start;
    start = caret - WINDOW_LEAD;
    while (start < caret && (source->text[start] & 0xC0) == 0x80)
        start++;
    return start;
}

typedef struct {
    unsigned indent;
    unsigned width;
} Underline;

/* Writes the line that a span starts on, and measures where the span lies in it. */
static Underline put_line(Buffer *out, Location location, Span span)
{
    const Source *source = location.source;
    uint32_t end = line_end(source, location.line);
    uint32_t caret = span.start - source->base < end ? span.start - source->base : end;
    uint32_t start = window_start(source, location.line, caret);
    unsigned column = 0;
    if (start > source->line_starts.items[location.line - 1]) {
        buffer_put(out, "...");
        column = 3;
    }
    Underline underline = {column, 0};
    uint32_t at = start;
    while (at < end && at - start < WINDOW_BYTES) {
        Character character = unicode_decode(source->text + at, end - at);
        unsigned width = put_character(out, character.code, column);
        if (at < caret)
            underline.indent += width;
        else if (source->base + at < span.end)
            underline.width += width;
        column += width;
        at += character.length;
    }
    buffer_put(out, at < end ? "...\n" : "\n");
    return underline;
}

static void put_excerpt(Printer *printer, Location location, Span span, const char *style)
{
    Buffer *out = &printer->out;
    size_t line_start = out->length;
    buffer_format(out, " %4u", (unsigned)location.line);
    unsigned gutter = (unsigned)(out->length - line_start);
    buffer_put(out, " | ");
    Underline underline = put_line(out, location, span);

    put_repeated(out, ' ', gutter);
    buffer_put(out, " | ");
    put_repeated(out, ' ', underline.indent);
    put_style(printer, style);
    buffer_put_char(out, '^');
    put_repeated(out, '~', underline.width > 0 ? underline.width - 1 : 0);
    put_style(printer, PLAIN);
    buffer_put_char(out, '\n');
}

static const char *shortened(Arena *arena, const char *message)
{
    size_t length = strlen(message);
    if (length <= LONGEST_MESSAGE)
        return message;
    const char *head_end = message + MESSAGE_END, *tail = message + length - MESSAGE_END;
    while (head_end > message && (*head_end & 0xC0) == 0x80)
        head_end--;
    while ((*tail & 0xC0) == 0x80)
        tail++;
    return arena_format(arena, "%.*s...%s", (int)(head_end - message), message, tail);
}

static void put_message(Printer *printer, const char *style, const char *label, const char *message)
{
    put_style(printer, style);
    buffer_format(&printer->out, "%s:", label);
    put_style(printer, PLAIN);
    buffer_put_char(&printer->out, ' ');
    put_harmless(&printer->out, shortened(&printer->arena, message));
    buffer_put_char(&printer->out, '\n');
}

static Reworded reworded(Printer *printer, Span span, const char *text)
{
    return wording_apply(source_wording_at(printer->unit, span.start), &printer->arena, text);
}

static void put_remark(Printer *printer, Remark remark, const char *style, const char *label)
{
    Reworded words = reworded(printer, remark.span, remark.message);
    Location location = source_locate(printer->unit, remark.span.start);
    put_style(printer, BOLD);
    put_harmless(&printer->out, location.source ? location.source->path : "tangor");
    if (location.source)
        buffer_format(&printer->out, ":%u:%u", (unsigned)location.line, (unsigned)location.column);
    buffer_put(&printer->out, ": ");
    put_message(printer, style, label, words.text);
    if (location.source)
        put_excerpt(printer, location, remark.span, style);
    if (words.hint)
        put_message(printer, GREEN, "hint", words.hint);
}

static void put_diagnostic(Printer *printer, const Diagnostic *diagnostic)
{
    put_remark(printer, diagnostic->error, RED, "error");
    FOR_EACH (const char, hint, diagnostic->hints) {
        Reworded words = reworded(printer, diagnostic->error.span, hint);
        if (words.is_listed)
            put_message(printer, GREEN, "hint", words.text);
    }
    for (uint32_t i = 0; i < diagnostic->notes.count; i++)
        put_remark(printer, diagnostic->notes.items[i], CYAN, "note");
}

static int compare_numbers(uint32_t a, uint32_t b)
{
    return (a > b) - (a < b);
}

static int compare_spans(const Diagnostic *a, const Diagnostic *b)
{
    int by_start = compare_numbers(a->error.span.start, b->error.span.start);
    return by_start ? by_start : compare_numbers(a->error.span.end, b->error.span.end);
}

static int compare_diagnostics(const void *left, const void *right)
{
    const Diagnostic *a = *(const Diagnostic *const *)left;
    const Diagnostic *b = *(const Diagnostic *const *)right;
    int by_span = compare_spans(a, b);
    return by_span ? by_span : compare_numbers(a->order, b->order);
}

void diag_print(const Unit *unit, FILE *stream, bool colour)
{
    size_t count = unit->diagnostics.count;
    if (count == 0)
        return;
    Diagnostic **sorted = memory_resize(NULL, count * sizeof(Diagnostic *));
    memcpy(sorted, unit->diagnostics.items, count * sizeof(Diagnostic *));
    qsort(sorted, count, sizeof(Diagnostic *), compare_diagnostics);

    Printer printer = {.unit = unit, .colour = colour};
    size_t distinct = 0;
    for (size_t i = 0; i < count; i++) {
        bool has_place = sorted[i]->error.span.start != 0;
        if (i > 0 && has_place && compare_spans(sorted[i - 1], sorted[i]) == 0)
            continue;
        if (distinct++ < ERRORS_SHOWN)
            put_diagnostic(&printer, sorted[i]);
    }
    if (distinct > ERRORS_SHOWN && diag_is_flooded(unit))
        buffer_put(&printer.out, "tangor: too many more errors to count\n");
    else if (distinct > ERRORS_SHOWN)
        buffer_format(&printer.out, "tangor: %zu more error%s not shown\n", distinct - ERRORS_SHOWN,
                      distinct - ERRORS_SHOWN == 1 ? "" : "s");
    fwrite(printer.out.bytes, 1, printer.out.length, stream);
    buffer_release(&printer.out);
    arena_release(&printer.arena);
    free(sorted);
}
