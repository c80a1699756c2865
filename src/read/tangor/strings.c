/* Strings: plain or raw, on one line or several, and with values in them. */
#include "read/tangor/reader.h"

#include <string.h>

#define TRIPLE_QUOTE "\"\"\""

/* How a string is written. */
typedef struct {
    Span text;
    Span margin; /* the blanks before a closing `"""`, which each line loses */
    bool is_raw;
    bool is_misaligned; /* a line without the margin has been reported */
} Layout;

static Position after_blanks(const Reader *reader, Position position)
{
    return position + (Position)strspn(reader_text(reader, position), " \t");
}

/* The length of the line break there, or 0. */
static uint32_t line_break_at(const Reader *reader, Position position)
{
    const char *text = reader_text(reader, position);
    return text[0] == '\r' && text[1] == '\n' ? 2 : text[0] == '\n';
}

/* From the start of a line. A blank one need not have the margin. */
static Position after_margin(Reader *reader, Layout *layout, Position line)
{
    uint32_t length = layout->margin.end - layout->margin.start;
    if (strncmp(reader_text(reader, line), reader_text(reader, layout->margin.start), length) == 0)
        return line + length;
    Position first = after_blanks(reader, line);
    if (line_break_at(reader, first) || layout->is_misaligned)
        return first;
    layout->is_misaligned = true;
    Diagnostic *error = diagnose(reader->unit, E_INVALID_STRING, (Span){first, first + 1},
                                 "this line is not indented like the string's closing quotes");
    diag_hint(reader->unit, error,
              "each line must start with the same spaces or tabs as they do, and loses them");
    diag_note(reader->unit, error, (Span){layout->margin.end, layout->margin.end + 3},
              "the closing quotes are here");
    return first;
}

static void report_shared_line(Reader *reader, Position quotes, const char *which, const char *hint)
{
    Diagnostic *error = diagnose(reader->unit, E_INVALID_STRING, (Span){quotes, quotes + 3},
                                 "the %s '\"\"\"' cannot share its line with the text", which);
    diag_hint(reader->unit, error, "%s", hint);
}

/* Narrows the text to the lines between those of the quotes. False means an error. */
static bool trim_lines(Reader *reader, Layout *layout)
{
    Position first_break = after_blanks(reader, layout->text.start);
    if (!line_break_at(reader, first_break)) {
        report_shared_line(reader, layout->text.start - 3, "opening",
                           "start the text on the next line");
        return false;
    }
    Position last_line = layout->text.end;
    while (reader_text(reader, last_line)[-1] != '\n')
        last_line--;
    if (after_blanks(reader, last_line) != layout->text.end) {
        report_shared_line(reader, layout->text.end, "closing",
                           "put it on the next line; the last line break is no part of the string");
        return false;
    }
    layout->margin = (Span){last_line, layout->text.end};
    layout->text.start =
        after_margin(reader, layout, first_break + line_break_at(reader, first_break));
    layout->text.end = last_line - (line_break_at(reader, last_line - 2) == 2 ? 2 : 1);
    return true;
}

/* False means an error, which may be that a repair has supplied a quote. */
static bool find_layout(Reader *reader, const Syntax *node, Layout *layout)
{
    *layout = (Layout){.margin = {node->span.start, node->span.start},
                       .is_raw = node->kind == KIND_RAW_STRING};
    Span quoted = {node->span.start + layout->is_raw, node->span.end};
    bool is_triple = quoted.end - quoted.start >= 6 &&
                     strncmp(reader_text(reader, quoted.start), TRIPLE_QUOTE, 3) == 0 &&
                     strncmp(reader_text(reader, quoted.end - 3), TRIPLE_QUOTE, 3) == 0;
    if (node->kind == KIND_STRING || !is_triple) {
        layout->text = (Span){quoted.start + 1, quoted.end - 1};
        return node->kind != KIND_MULTILINE_STRING;
    }
    layout->text = (Span){quoted.start + 3, quoted.end - 3};
    return trim_lines(reader, layout);
}

static Ast *read_text(Reader *reader, Layout *layout, Span span)
{
    Buffer bytes = {0};
    for (Span rest = span; rest.start < rest.end;) {
        uint32_t line_break = line_break_at(reader, rest.start);
        if (line_break) {
            buffer_put_char(&bytes, '\n');
            rest.start = after_margin(reader, layout, rest.start + line_break);
        } else {
            rest.start += tangor_decode(reader, rest, !layout->is_raw, &bytes);
        }
    }
    Ast *string = ast_new(reader->unit, AST_STRING, span);
    string->length = (uint32_t)bytes.length;
    string->bytes = buffer_finish(&bytes, &reader->unit->arena);
    return string;
}

/* interpolation = "${" expression (":" format)? "}" */
static Ast *read_interpolated(Reader *reader, const Syntax *node)
{
    Ast *value = tangor_read_expression(reader, node->first);
    const Syntax *format = syntax_field(node, FIELD_FORMAT);
    if (!format)
        return value;
    Ast *formatted = ast_new(reader->unit, AST_FORMAT, (Span){value->span.start, format->span.end});
    formatted->mark = format->span;
    formatted->left = value;
    formatted->format = tangor_read_format(reader, format);
    return formatted;
}

/* string = quotes (text | escape | interpolation)* quotes | "r" quotes text quotes */
Ast *tangor_read_string(Reader *reader, const Syntax *node)
{
    Layout layout;
    if (!find_layout(reader, node, &layout))
        return reader_node(reader, AST_ERROR, node);
    Span text = layout.text;
    Ast *whole = NULL;
    SYNTAX_EACH (part, node, FIELD_NONE) {
        if (part->kind != KIND_INTERPOLATION)
            continue;
        if (!whole)
            whole = reader_node(reader, AST_INTERPOLATION, node);
        Span before = {text.start, part->span.start};
        if (before.start < before.end)
            reader_add(reader, whole, read_text(reader, &layout, before));
        reader_add(reader, whole, read_interpolated(reader, part));
        text.start = part->span.end;
    }
    if (!whole) {
        whole = read_text(reader, &layout, text);
        whole->span = whole->mark = node->span;
    } else if (text.start < text.end) {
        reader_add(reader, whole, read_text(reader, &layout, text));
    }
    return whole;
}
