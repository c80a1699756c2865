#include "read/comments.h"

#include "base/unicode.h"
#include "read/allowances.h"

#include <string.h>

static bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static uint32_t count_before(const SyntaxTree *tree, Position position)
{
    uint32_t low = 0;
    uint32_t high = tree->comments.count;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (tree->comments.items[middle].start < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* True if the comment has its lines to itself, and `next` starts the line after them. */
static bool stands_above(const SyntaxTree *tree, Span comment, Position next)
{
    const char *gap = syntax_text(tree, next);
    const char *end = syntax_text(tree, comment.end);
    unsigned line_ends = 0;
    for (; gap > end && (is_blank(gap[-1]) || gap[-1] == '\n'); gap--)
        line_ends += gap[-1] == '\n';
    if (gap > end || line_ends != 1)
        return false;
    const char *start = syntax_text(tree, comment.start);
    while (start > tree->source->text && is_blank(start[-1]))
        start--;
    return start == tree->source->text || start[-1] == '\n';
}

/* Adds a line less the one blank after its marker and the blanks at its end. */
static void add_line(Buffer *out, const char *start, const char *end)
{
    start += start < end && is_blank(*start);
    while (end > start && is_blank(end[-1]))
        end--;
    if (start == end && out->length == 0)
        return;
    while (start < end) {
        Character character = unicode_decode(start, (size_t)(end - start));
        bool is_kept = character.code == '\t' || unicode_is_printable(character.code);
        unicode_encode(out, is_kept ? character.code : '?');
        start += character.length;
    }
    buffer_put_char(out, '\n');
}

static void add_block(Buffer *out, const char *start, const char *end)
{
    while (start < end && *start == '*')
        start++;
    while (start < end) {
        const char *line_end = memchr(start, '\n', (size_t)(end - start));
        if (!line_end)
            line_end = end;
        while (start < line_end && is_blank(*start))
            start++;
        add_line(out, start + (start < line_end && *start == '*'), line_end);
        start = line_end + 1;
    }
}

static void add_comment(Buffer *out, const char *start, const char *end)
{
    if (start[1] == '*')
        add_block(out, start + 2, end - 2);
    else if (!allowance_codes(start))
        add_line(out, start + strspn(start, "/"), end);
}

static const char *joined_comments(Unit *unit, const SyntaxTree *tree, uint32_t first, uint32_t end)
{
    const Span *comments = tree->comments.items;
    Buffer text = {0};
    for (uint32_t i = first; i < end; i++)
        add_comment(&text, syntax_text(tree, comments[i].start),
                    syntax_text(tree, comments[i].end));
    while (text.length > 0 && text.bytes[text.length - 1] == '\n')
        text.length--;
    return text.length > 0 ? buffer_finish(&text, &unit->arena) : NULL;
}

const char *comments_above(Unit *unit, const SyntaxTree *tree, Position declaration)
{
    const Span *comments = tree->comments.items;
    uint32_t end = count_before(tree, declaration);
    uint32_t first = end;
    for (Position next = declaration; first > 0 && stands_above(tree, comments[first - 1], next);)
        next = comments[--first].start;
    return joined_comments(unit, tree, first, end);
}

const char *comment_beside(Unit *unit, const SyntaxTree *tree, Position end)
{
    uint32_t next = count_before(tree, end);
    bool is_beside =
        next < tree->comments.count &&
        tree->comments.items[next].start == end + strspn(syntax_text(tree, end), " \t,;");
    return joined_comments(unit, tree, next, next + is_beside);
}
