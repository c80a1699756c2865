/* Building a document. */
#include "format/document.h"

#include "base/unicode.h"

#include <string.h>

size_t count_characters(const char *text, size_t length)
{
    size_t count = 0;
    for (size_t at = 0; at < length; count++)
        at += unicode_decode(text + at, length - at).length;
    return count;
}

void document_add(Document *document, PieceKind kind, const char *text, size_t length)
{
    Piece piece = {.kind = kind, .text = text, .length = (uint32_t)length};
    if (kind == PIECE_TEXT || kind == PIECE_STARRED) {
        const char *line_end = memchr(text, '\n', length);
        size_t width = count_characters(text, line_end ? (size_t)(line_end - text) : length);
        piece.width = (uint16_t)(width > PAGE_WIDTH ? PAGE_WIDTH + 1 : width);
        piece.is_multiline = line_end != NULL;
    }
    LIST_PUSH(document->arena, document->pieces, piece);
}

static void add_flat(Document *document, Break line_break)
{
    if (line_break.flat_mark)
        document_add(document, PIECE_TEXT, line_break.flat_mark == ',' ? "," : ";", 1);
    if (line_break.has_space)
        document_add(document, PIECE_TEXT, " ", 1);
}

void document_break(Document *document, Break line_break)
{
    if (line_break.rule == BREAK_NEVER) {
        add_flat(document, line_break);
        return;
    }
    line_break.group->has_breaks = true;
    line_break.group->is_forced |= line_break.rule == BREAK_ALWAYS;
    Piece piece = {.kind = PIECE_BREAK,
                   .width = (uint16_t)((line_break.flat_mark != 0) + line_break.has_space),
                   .line_break = line_break};
    LIST_PUSH(document->arena, document->pieces, piece);
}

Group *document_open(Document *document)
{
    Group *group = ARENA_NEW(document->arena, Group);
    *group = (Group){.start = document->pieces.count, .measured = UINT32_MAX};
    LIST_PUSH(document->arena, document->groups, group);
    return group;
}

void document_end_measure(const Document *document, Group *group)
{
    if (group->measured > document->pieces.count)
        group->measured = document->pieces.count;
}

void document_close(const Document *document, Group *group)
{
    document_end_measure(document, group);
    group->end = document->pieces.count;
}
