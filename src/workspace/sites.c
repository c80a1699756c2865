#include "workspace/sites.h"

#include "base/unicode.h"

static uint32_t units_of(Character character)
{
    return character.length == 4 ? 2 : 1;
}

static bool ends_line(char byte)
{
    return byte == '\n' || byte == '\r';
}

size_t point_offset(const char *text, size_t length, Point point)
{
    size_t at = 0;
    for (uint32_t line = 0; line < point.line && at < length; at++)
        line +=
            text[at] == '\n' || (text[at] == '\r' && (at + 1 == length || text[at + 1] != '\n'));
    for (uint32_t left = point.character; at < length && !ends_line(text[at]);) {
        Character character = unicode_decode(text + at, length - at);
        if (units_of(character) > left)
            break;
        left -= units_of(character);
        at += character.length;
    }
    return at;
}

Position point_position(const Source *source, Point point)
{
    if (point.line >= source->line_starts.count)
        return source->base + source->length;
    uint32_t start = source->line_starts.items[point.line];
    size_t offset =
        point_offset(source->text + start, source->length - start, (Point){0, point.character});
    return source->base + start + (uint32_t)offset;
}

int point_compare(Point a, Point b)
{
    if (a.line != b.line)
        return a.line < b.line ? -1 : 1;
    return (a.character > b.character) - (a.character < b.character);
}

uint32_t utf16_length(const char *text, size_t length)
{
    uint32_t units = 0;
    for (size_t at = 0; at < length;) {
        Character character = unicode_decode(text + at, length - at);
        units += units_of(character);
        at += character.length;
    }
    return units;
}

static Position clamp(const Source *source, Position position)
{
    if (position < source->base)
        return source->base;
    return position - source->base > source->length ? source->base + source->length : position;
}

static Point point_of(const Unit *unit, const Source *source, Position position)
{
    position = clamp(source, position);
    Location location = source_locate(unit, position);
    if (source->is_ascii)
        return (Point){location.line - 1, location.column - 1};
    uint32_t start = source->line_starts.items[location.line - 1];
    return (Point){location.line - 1,
                   utf16_length(source->text + start, position - source->base - start)};
}

Range range_of(const Unit *unit, Span span)
{
    const Source *source = source_at(unit, span.start);
    if (!source)
        return (Range){0};
    return (Range){point_of(unit, source, span.start),
                   point_of(unit, source, span.end < span.start ? span.start : span.end)};
}

const char *source_identity(Unit *unit, const Source *source)
{
    return source && source->is_file ? unit_file_status(unit, source->path).identity : NULL;
}

const char *span_text(Unit *unit, Span span)
{
    const Source *source = source_at(unit, span.start);
    if (!source || span.end <= span.start)
        return "";
    Position start = clamp(source, span.start);
    return arena_text(&unit->arena, source->text + (start - source->base),
                      clamp(source, span.end) - start);
}
