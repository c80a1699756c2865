#include "base/diag_print.h"

#include "base/unicode.h"

#include <string.h>

enum {
    MOST_SHOWN = 20, /* of each severity */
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
#define MAGENTA "\033[1;35m"
#define CYAN "\033[1;36m"
#define PLAIN "\033[0m"

typedef struct {
    const char *word;
    const char *style;
} Label;

static const Label severities[] = {
    [SEVERITY_ERROR] = {"error", RED}, [SEVERITY_WARNING] = {"warning", MAGENTA}};
static const Label note_label = {"note", CYAN}, hint_label = {"hint", GREEN};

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

static void put_message(Printer *printer, Label label, const char *message)
{
    put_style(printer, label.style);
    buffer_format(&printer->out, "%s:", label.word);
    put_style(printer, PLAIN);
    buffer_put_char(&printer->out, ' ');
    put_harmless(&printer->out, shortened(&printer->arena, message));
    buffer_put_char(&printer->out, '\n');
}

static void put_located(Printer *printer, Label label, Span span, const char *message)
{
    Location location = source_locate(printer->unit, span.start);
    put_style(printer, BOLD);
    put_harmless(&printer->out, location.source ? location.source->path : "tangor");
    if (location.source)
        buffer_format(&printer->out, ":%u:%u", (unsigned)location.line, (unsigned)location.column);
    buffer_put(&printer->out, ": ");
    put_message(printer, label, message);
    if (location.source)
        put_excerpt(printer, location, span, label.style);
}

static void put_diagnostic(Printer *printer, const Diagnostic *diagnostic)
{
    const char *code = diag_code_name(&printer->arena, diagnostic->code);
    put_located(printer, severities[diagnostic->severity], diagnostic->span,
                arena_format(&printer->arena, "%s [%s]", diagnostic->message, code));
    FOR_EACH (const char, hint, diagnostic->hints)
        put_message(printer, hint_label, hint);
    for (uint32_t i = 0; i < diagnostic->notes.count; i++) {
        Note note = diagnostic->notes.items[i];
        put_located(printer, note_label, note.span, note.message);
    }
}

static void put_remainder(Printer *printer, Severity severity, uint32_t count)
{
    if (count <= MOST_SHOWN)
        return;
    if (severity == SEVERITY_ERROR && diag_is_flooded(printer->unit))
        buffer_put(&printer->out, "tangor: too many more errors to count\n");
    else
        buffer_format(&printer->out, "tangor: %u more %s%s not shown\n",
                      (unsigned)(count - MOST_SHOWN), severities[severity].word,
                      count - MOST_SHOWN == 1 ? "" : "s");
}

void diag_print(const Unit *unit, FILE *stream, bool colour)
{
    if (unit->diagnostics.count == 0)
        return;
    Printer printer = {.unit = unit, .colour = colour};
    DiagnosticList sorted = diag_sorted(unit, &printer.arena);
    uint32_t counts[COUNT_OF(severities)] = {0};
    FOR_EACH (const Diagnostic, diagnostic, sorted)
        if (counts[diagnostic->severity]++ < MOST_SHOWN)
            put_diagnostic(&printer, diagnostic);
    put_remainder(&printer, SEVERITY_WARNING, counts[SEVERITY_WARNING]);
    put_remainder(&printer, SEVERITY_ERROR, counts[SEVERITY_ERROR]);
    fwrite(printer.out.bytes, 1, printer.out.length, stream);
    buffer_release(&printer.out);
    arena_release(&printer.arena);
}
