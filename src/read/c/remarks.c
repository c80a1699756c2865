#include "read/c/remarks.h"

#include "base/unicode.h"

#include <string.h>

enum { LONGEST_DECLARATION = 20 };

typedef struct {
    const char *start, *end;
    uint32_t last_line;
    bool is_written;
} Remark;

typedef struct {
    Remark *starting; /* the comment that starts on this line */
    Remark *ending;   /* one that ends on it, and shares no line with code */
    bool has_code;
    bool has_end; /* a `;` or a `#` */
} Line;

typedef LIST(Line) Lines;

struct Remarks {
    Arena *arena;
    const FileProvider *files;
    Lines *lines; /* by file; counted from 1, and empty until the file is read */
};

Remarks *remarks_new(const CHeader *header, const FileProvider *files)
{
    Remarks *remarks = ARENA_NEW(header->arena, Remarks);
    *remarks =
        (Remarks){header->arena, files, ARENA_ARRAY(header->arena, Lines, header->files.count)};
    return remarks;
}

static const char *end_of_comment(const char *text)
{
    if (text[1] == '/')
        return text + strcspn(text, "\n");
    const char *close = text + 2;
    while (*close && !(close[0] == '*' && close[1] == '/'))
        close++;
    return *close ? close + 2 : close;
}

/* Comments on lines that follow each other, with no code, are one. */
static const char *scan_comment(Arena *arena, Lines *lines, const char *text)
{
    bool stands_alone = !LIST_LAST(*lines).has_code;
    Remark *remark = stands_alone ? lines->items[lines->count - 2].ending : NULL;
    if (!remark) {
        remark = ARENA_NEW(arena, Remark);
        remark->start = text;
        LIST_LAST(*lines).starting = remark;
    }
    for (remark->end = end_of_comment(text); text < remark->end; text++)
        if (*text == '\n')
            LIST_PUSH(arena, *lines, (Line){0});
    remark->last_line = lines->count - 1;
    LIST_LAST(*lines).ending = stands_alone ? remark : NULL;
    return text;
}

static const char *scan_code(Line *line, const char *text)
{
    char first = *text++;
    line->has_code = true;
    line->has_end |= first == ';' || first == '#';
    line->ending = NULL;
    if (first != '"' && first != '\'')
        return text;
    while (*text && *text != '\n' && *text != first)
        text += text[0] == '\\' && text[1] && text[1] != '\n' ? 2 : 1;
    return text + (*text == first);
}

static Lines read_lines(const Remarks *remarks, const char *path)
{
    Arena *arena = remarks->arena;
    const FileProvider *files = remarks->files;
    Buffer bytes = {0};
    if (files->status(files, arena, path).is_regular)
        files->read(files, arena, path, &bytes);
    Lines lines = {0};
    LIST_PUSH(arena, lines, (Line){0});
    LIST_PUSH(arena, lines, (Line){0});
    for (const char *text = buffer_finish(&bytes, arena); *text;) {
        if (text[0] == '/' && (text[1] == '*' || text[1] == '/'))
            text = scan_comment(arena, &lines, text);
        else if ((unsigned char)*text > ' ')
            text = scan_code(&LIST_LAST(lines), text);
        else if (*text++ == '\n')
            LIST_PUSH(arena, lines, (Line){0});
    }
    return lines;
}

/* Leaves out the marks of C's comments, and the stars that frame them. */
static void write_line(const char *start, const char *end, const char *indent, Buffer *out)
{
    start += strspn(start, " \t");
    if (start < end && (*start == '*' || (start[0] == '/' && strchr("*/", start[1]))))
        start += strspn(start, "/*!<");
    start += strspn(start, " \t");
    while (end > start && (strchr(" \t\r*", end[-1]) || (end[-1] == '/' && end[-2] == '*')))
        end--;
    if (start >= end)
        return;
    buffer_format(out, "%s// ", indent);
    while (start < end) {
        Character character = unicode_decode(start, (size_t)(end - start));
        if (character.code != UNICODE_INVALID && unicode_is_printable(character.code))
            buffer_add(out, start, character.length);
        else
            buffer_put_char(out, ' ');
        start += character.length;
    }
    buffer_put_char(out, '\n');
}

static void write_remark(Remark *remark, const char *indent, Buffer *out)
{
    if (!remark || remark->is_written)
        return;
    remark->is_written = true;
    for (const char *line = remark->start; line < remark->end;) {
        const char *end = memchr(line, '\n', (size_t)(remark->end - line));
        end = end ? end : remark->end;
        write_line(line, end, indent, out);
        line = end + 1;
    }
}

static bool has_code_after(const Lines *lines, const Remark *remark)
{
    return remark->last_line + 1 < lines->count && lines->items[remark->last_line + 1].has_code;
}

static Remark *hanging_below(const Lines *lines, uint32_t first)
{
    for (uint32_t i = first; i + 1 < lines->count && i < first + LONGEST_DECLARATION; i++) {
        if (!lines->items[i].has_end)
            continue;
        const Line *next = &lines->items[i + 1];
        bool hangs = next->starting && !next->has_code && !has_code_after(lines, next->starting);
        return hangs ? next->starting : NULL;
    }
    return NULL;
}

void remarks_write(Remarks *remarks, CPlace place, const char *indent, Buffer *out)
{
    if (!place.file)
        return;
    Lines *lines = &remarks->lines[place.file->index];
    if (lines->count == 0)
        *lines = read_lines(remarks, place.file->path);
    if (place.line == 0 || place.line >= lines->count)
        return;
    Remark *above = lines->items[place.line - 1].ending;
    Remark *beside = lines->items[place.line].starting;
    write_remark(above, indent, out);
    write_remark(beside, indent, out);
    if (!above && !beside)
        write_remark(hanging_below(lines, place.line), indent, out);
}
