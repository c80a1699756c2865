/* The format of a value in a string, as in `${x:>8.2}`. Only its form is judged here. */
#include "base/unicode.h"
#include "read/tangor/reader.h"

#include <string.h>

#define FORM_HINT \
    "a format is '[[fill]<^>][+][0][width][,][.digits][xXboe]', as in '>8.2', '05' or '*^9'"

enum { LARGEST_COUNT = 9999 };

typedef struct {
    Reader *reader;
    Span rest;
    bool has_failed;
} Cursor;

/* Only a format's first fault is reported. */
static void refuse(Cursor *cursor, Span span, const char *message, const char *hint)
{
    if (cursor->has_failed)
        return;
    cursor->has_failed = true;
    Unit *unit = cursor->reader->unit;
    Diagnostic *error = diagnose(unit, E_INVALID_FORMAT, span, "%s", message);
    if (hint)
        diag_hint(unit, error, "%s", hint);
}

static Character peek(const Cursor *cursor)
{
    return unicode_decode(reader_text(cursor->reader, cursor->rest.start),
                          cursor->rest.end - cursor->rest.start);
}

/* Passes the next character and gives it, if it is one of these; or else gives 0. */
static char take(Cursor *cursor, const char *characters)
{
    char next = *reader_text(cursor->reader, cursor->rest.start);
    if (cursor->rest.start == cursor->rest.end || !next || !strchr(characters, next))
        return 0;
    cursor->rest.start++;
    return next;
}

/* -1 if no digit comes next. */
static int take_count(Cursor *cursor)
{
    Position start = cursor->rest.start;
    long count = 0;
    for (char digit; (digit = take(cursor, "0123456789")) != 0;)
        if (count <= LARGEST_COUNT)
            count = count * 10 + (digit - '0');
    if (count <= LARGEST_COUNT)
        return cursor->rest.start > start ? (int)count : -1;
    refuse(cursor, (Span){start, cursor->rest.start}, "a number in a format is at most 9999", NULL);
    return LARGEST_COUNT;
}

static void take_alignment(Cursor *cursor, Format *format)
{
    Character fill = peek(cursor);
    Cursor after = *cursor;
    after.rest.start += fill.length;
    format->align = take(&after, "<^>");
    if (!format->align || fill.code == UNICODE_INVALID) {
        format->align = take(cursor, "<^>");
        return;
    }
    format->fill = fill.code;
    *cursor = after;
}

static void take_digits(Cursor *cursor, Format *format)
{
    Position point = cursor->rest.start;
    if (!take(cursor, "."))
        return;
    format->digits = (int16_t)take_count(cursor);
    if (format->digits < 0)
        refuse(cursor, (Span){point, point + 1}, "expected the number of decimals after '.'",
               "write it in digits, as in '.2'; 'fixed(x, n)' takes a variable");
}

/* Advice for what other languages' formats have. */
static const char *hint_for(uint32_t stray)
{
    static const struct {
        const char *characters, *hint;
    } hints[] = {
        {"dfsiu", "the value's type needs no letter: write '5' for '5d', and '.2' for '.2f'"},
        {"#", "write the prefix in the string: \"0x${n:x}\""},
        {" ", "a space stands only as a fill, as in ' >8'; 'c ? a : b' is 'if c { a } else { b }'"},
        {"-", "'<' aligns to the left, as in '<8'"},
        {"{$", "a width is written in digits; 'pad_left' and 'pad_right' take a variable"},
    };
    for (size_t i = 0; i < COUNT_OF(hints); i++)
        if (stray > 0 && stray < 0x80 && strchr(hints[i].characters, (int)stray))
            return hints[i].hint;
    return FORM_HINT;
}

static void refuse_rest(Cursor *cursor)
{
    Unit *unit = cursor->reader->unit;
    Character stray = peek(cursor);
    Span span = {cursor->rest.start, cursor->rest.start + stray.length};
    const char *text = reader_text(cursor->reader, span.start);
    const char *found = unicode_is_printable(stray.code)
                            ? arena_format(&unit->arena, "'%.*s'", (int)stray.length, text)
                            : "this character";
    refuse(cursor, span, arena_format(&unit->arena, "%s has no meaning here in a format", found),
           hint_for(stray.code));
}

/* format = (fill? ("<" | "^" | ">"))? "+"? "0"? width? ","? ("." digits)? style? */
Format tangor_read_format(Reader *reader, const Syntax *node)
{
    Format format = {.fill = ' ', .digits = -1};
    if (syntax_is_missing(node))
        return format;
    Cursor cursor = {.reader = reader, .rest = node->span};
    take_alignment(&cursor, &format);
    format.has_plus = take(&cursor, "+");
    format.has_zeros = take(&cursor, "0");
    int width = take_count(&cursor);
    format.width = (uint16_t)(width < 0 ? 0 : width);
    format.has_commas = take(&cursor, ",");
    take_digits(&cursor, &format);
    format.style = take(&cursor, "xXboe");
    if (cursor.rest.start < cursor.rest.end)
        refuse_rest(&cursor);
    if (format.digits >= 0 && format.style && format.style != 'e')
        refuse(&cursor, node->span, "a format for an integer cannot have decimals",
               "for leading zeros, write '08x'");
    return format;
}
