/* Chooses a document's line breaks, in one pass. Each choice looks at most a line ahead. */
#include "format/document.h"

#include <string.h>

/* A comment that ends a line of code. */
typedef struct {
    size_t offset; /* in the text */
    size_t line, column;
    bool is_padded;
} Remark;

typedef struct {
    const Document *document;
    Buffer text;
    size_t line, column;
    unsigned indent; /* of the line */
    LIST(Remark) remarks;
} Printer;

static unsigned indent_of(const Break *line_break)
{
    unsigned indent = line_break->group->indent + line_break->depth * INDENT_WIDTH;
    return indent < DEEPEST_INDENT ? indent : DEEPEST_INDENT;
}

static bool is_certain(const Break *line_break)
{
    return line_break->rule == BREAK_ALWAYS ||
           (line_break->rule == BREAK_TOGETHER && line_break->group->is_forced);
}

static bool can_end_line(const Break *line_break, size_t column)
{
    return column + (line_break->broken_mark != 0) <= PAGE_WIDTH;
}

/* Whether the pieces fit on one line, up to the first break that may be taken and that is the
   group's own or lies beyond `end`. */
static bool fits(const Printer *printer, const Group *group, uint32_t start, uint32_t end,
                 size_t column)
{
    for (uint32_t i = start; i < printer->document->pieces.count && column <= PAGE_WIDTH; i++) {
        const Piece *piece = &printer->document->pieces.items[i];
        if (piece->kind == PIECE_BREAK) {
            const Group *owner = piece->line_break.group;
            if (owner->state != GROUP_FLAT && (i >= end || owner == group))
                return can_end_line(&piece->line_break, column);
            if (is_certain(&piece->line_break))
                return false;
        }
        column += piece->width;
        if (piece->is_multiline)
            break;
    }
    return column <= PAGE_WIDTH;
}

static bool rows_fit(const Printer *printer, const Group *group)
{
    size_t column = 0;
    for (uint32_t i = group->start; i < group->end && column <= PAGE_WIDTH; i++) {
        const Piece *piece = &printer->document->pieces.items[i];
        const Break *line_break = piece->kind == PIECE_BREAK ? &piece->line_break : NULL;
        bool is_own = line_break && line_break->group == group;
        if (is_own && !line_break->is_in_row) {
            if (!can_end_line(line_break, column))
                return false;
            column = indent_of(line_break);
        } else if (piece->is_multiline || (line_break && !is_own && is_certain(line_break))) {
            return false;
        } else {
            column += piece->width;
        }
    }
    return column <= PAGE_WIDTH;
}

static void decide(const Printer *printer, Group *group)
{
    group->indent = printer->indent;
    group->state = GROUP_FLAT;
    if (!group->has_breaks)
        return;
    if (group->keeps_rows && rows_fit(printer, group))
        group->state = GROUP_IN_ROWS;
    else if (group->is_forced ||
             !fits(printer, group, group->start, group->measured, printer->column))
        group->state = GROUP_BROKEN;
}

static bool is_taken(const Printer *printer, uint32_t at)
{
    const Piece *piece = &printer->document->pieces.items[at];
    const Break *line_break = &piece->line_break;
    const Group *group = line_break->group;
    if (group->state == GROUP_FLAT)
        return false;
    if (group->state == GROUP_IN_ROWS)
        return !line_break->is_in_row;
    if (line_break->rule == BREAK_TOGETHER || line_break->rule == BREAK_ALWAYS)
        return true;
    size_t here = printer->column + piece->width;
    size_t below = indent_of(line_break);
    uint32_t end = line_break->rule == BREAK_WRAP ? at + 1 : group->end;
    if (below >= here || fits(printer, group, at + 1, end, here))
        return false;
    return line_break->rule != BREAK_HANG || fits(printer, group, at + 1, end, below) ||
           !fits(printer, group, at + 1, at + 1, here);
}

static void put(Printer *printer, const char *text, size_t length)
{
    buffer_add(&printer->text, text, length);
    printer->column += count_characters(text, length);
}

static void put_spaces(Buffer *out, size_t count)
{
    for (; count > 0; count--)
        buffer_put_char(out, ' ');
}

static void start_line(Printer *printer, unsigned indent)
{
    buffer_put_char(&printer->text, '\n');
    put_spaces(&printer->text, indent);
    printer->line++;
    printer->column = indent;
}

static void print_break(Printer *printer, const Break *line_break, bool ends_line)
{
    const char *mark = ends_line ? &line_break->broken_mark : &line_break->flat_mark;
    put(printer, mark, *mark != 0);
    if (!ends_line) {
        put(printer, " ", line_break->has_space);
    } else if (printer->text.length > 0) {
        if (line_break->is_blank)
            start_line(printer, 0);
        printer->indent = indent_of(line_break);
        start_line(printer, printer->indent);
    }
}

static void print_text(Printer *printer, const Piece *piece)
{
    const char *text = piece->text;
    const char *end = text + piece->length;
    bool is_starred = piece->kind == PIECE_STARRED;
    for (const char *line_end; (line_end = memchr(text, '\n', (size_t)(end - text)));) {
        size_t length = (size_t)(line_end - text);
        while (is_starred && (text[length - 1] == ' ' || text[length - 1] == '\t'))
            length--;
        put(printer, text, length);
        start_line(printer, is_starred ? printer->indent + 1 : 0);
        text = line_end + 1;
        if (is_starred)
            text += strspn(text, " \t");
    }
    put(printer, text, (size_t)(end - text));
}

static void print_piece(Printer *printer, uint32_t at)
{
    const Piece *piece = &printer->document->pieces.items[at];
    if (piece->kind == PIECE_BREAK) {
        print_break(printer, &piece->line_break, is_taken(printer, at));
        return;
    }
    bool is_padded = piece->kind == PIECE_PADDED_COMMENT;
    if ((is_padded || piece->kind == PIECE_COMMENT) && printer->column > printer->indent) {
        Remark remark = {printer->text.length, printer->line, printer->column, is_padded};
        LIST_PUSH(printer->document->arena, printer->remarks, remark);
    }
    print_text(printer, piece);
}

/* The column for the remarks on consecutive lines from `first` on, or 0 to leave them. */
static size_t common_column(const Printer *printer, uint32_t first, uint32_t *end)
{
    const Remark *remarks = printer->remarks.items;
    size_t column = 0;
    bool is_padded = false;
    uint32_t i = first;
    for (; i < printer->remarks.count && remarks[i].line - remarks[first].line == i - first; i++) {
        is_padded |= remarks[i].is_padded;
        if (remarks[i].column > column)
            column = remarks[i].column;
    }
    *end = i;
    return is_padded && i > first + 1 && column <= PAGE_WIDTH ? column + 1 : 0;
}

static void align_remarks(const Printer *printer, Buffer *out)
{
    size_t done = 0;
    for (uint32_t first = 0, end; first < printer->remarks.count; first = end) {
        size_t column = common_column(printer, first, &end);
        for (uint32_t i = first; column > 0 && i < end; i++) {
            const Remark *remark = &printer->remarks.items[i];
            buffer_add(out, printer->text.bytes + done, remark->offset - done);
            put_spaces(out, column - remark->column);
            done = remark->offset;
        }
    }
    buffer_add(out, printer->text.bytes + done, printer->text.length - done);
}

void document_print(Document *document, Buffer *out)
{
    Printer printer = {.document = document};
    buffer_put(&printer.text, "");
    uint32_t group = 0;
    for (uint32_t at = 0; at < document->pieces.count; at++) {
        for (; group < document->groups.count && document->groups.items[group]->start == at;
             group++)
            decide(&printer, document->groups.items[group]);
        print_piece(&printer, at);
    }
    align_remarks(&printer, out);
    buffer_release(&printer.text);
}
