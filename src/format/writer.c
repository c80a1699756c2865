#include "format/writer.h"

#include "read/allowances.h"

#include <assert.h>
#include <string.h>

static const char *text_at(const Writer *writer, Position position)
{
    return syntax_text(writer->tree, position);
}

static Position end_of_source(const Writer *writer)
{
    return writer->tree->source->base + writer->tree->source->length;
}

static Span comment_at(const Writer *writer, uint32_t index)
{
    return writer->tree->comments.items[index];
}

static bool is_line_comment(const Writer *writer, Span comment)
{
    return text_at(writer, comment.start)[1] == '/';
}

static bool is_among(char character, const char *set)
{
    return character && strchr(set, character);
}

static bool is_operator(char character)
{
    return is_among(character, "!$%&*+-/<=>?@^|~");
}

/* A file's start and end count as line breaks. */
static void scan_gap(Writer *writer, Position start)
{
    uint32_t comment = writer->gap.end_comment, count = writer->tree->comments.count;
    /* Those inside a string were copied with it. */
    while (comment < count && comment_at(writer, comment).start < start)
        comment++;
    Gap gap = {.first_comment = comment, .has_newline = start == writer->tree->source->base};
    Position at = start;
    for (;;) {
        char next = *text_at(writer, at);
        if (comment < count && comment_at(writer, comment).start == at) {
            at = comment_at(writer, comment++).end;
            continue;
        }
        if (!is_among(next, " \t\n\f\v,;"))
            break;
        if (!gap.separator && is_among(next, ",;"))
            gap.separator = at;
        gap.has_newline |= next == '\n';
        at++;
    }
    gap.has_newline |= at == end_of_source(writer);
    gap.span = (Span){start, at};
    gap.end_comment = comment;
    writer->gap = gap;
}

Writer writer_start(Document *document, const SyntaxTree *tree)
{
    Position start = tree->source->base;
    Writer writer = {.document = document, .tree = tree, .token = {start, start}};
    scan_gap(&writer, start);
    return writer;
}

static void add_source(const Writer *writer, PieceKind kind, Span span)
{
    document_add(writer->document, kind, text_at(writer, span.start), span.end - span.start);
}

static void add_space(const Writer *writer)
{
    document_add(writer->document, PIECE_TEXT, " ", 1);
}

void writer_copy(Writer *writer, Position end)
{
    assert(end > writer->gap.span.end && end <= end_of_source(writer));
    writer->token = (Span){writer->gap.span.end, end};
    add_source(writer, PIECE_TEXT, writer->token);
    scan_gap(writer, end);
}

void writer_copy_word(Writer *writer)
{
    const char *text = writer_ahead(writer);
    size_t length = strspn(text, "abcdefghijklmnopqrstuvwxyz");
    if (length == 0)
        length = (is_among(text[0], "-=") && text[1] == '>') || strncmp(text, "..", 2) == 0 ? 2 : 1;
    writer_copy(writer, writer->gap.span.end + (Position)length);
}

const char *writer_ahead(const Writer *writer)
{
    return text_at(writer, writer->gap.span.end);
}

bool writer_wrote(const Writer *writer, const char *token)
{
    return syntax_reads(writer->tree, &(Syntax){.span = writer->token}, token);
}

bool writer_parts_operators(const Writer *writer)
{
    const Gap *gap = &writer->gap;
    return gap->span.start < gap->span.end && gap->first_comment == gap->end_comment &&
           is_operator(text_at(writer, gap->span.start)[-1]) && is_operator(*writer_ahead(writer));
}

/* Whether the next token's line ends in a `//` comment. Tools and tests read such a comment as
   being about all of its line. */
static bool is_on_commented_line(Writer *writer)
{
    const SyntaxTree *tree = writer->tree;
    Position next = writer->gap.span.end;
    Span *line = &writer->commented_line;
    while (line->end < next && writer->unseen < tree->comments.count) {
        Span comment = comment_at(writer, writer->unseen++);
        if (!is_line_comment(writer, comment))
            continue;
        const char *start = source_line_at(tree->source, comment.start);
        *line = (Span){tree->source->base + (Position)(start - tree->source->text), comment.start};
    }
    return line->start <= next && next < line->end;
}

typedef enum { APART_SAME_LINE, APART_NEXT_LINE, APART_BLANK_LINE } Apart;

/* Of two places in a gap, with no comment between them. */
static Apart how_apart(const Writer *writer, Position start, Position end)
{
    Apart apart = start == writer->tree->source->base ? APART_NEXT_LINE : APART_SAME_LINE;
    bool is_line_empty = false;
    for (; start < end; start++) {
        char character = *text_at(writer, start);
        if (character == '\n' && is_line_empty)
            return APART_BLANK_LINE;
        if (character == '\n')
            apart = APART_NEXT_LINE;
        if (is_among(character, "\n,;"))
            is_line_empty = character == '\n';
    }
    return apart;
}

static bool is_starred(const Writer *writer, Span comment)
{
    const char *end = text_at(writer, comment.end);
    for (const char *at = text_at(writer, comment.start); at < end; at++)
        if (*at == '\n' && at[1 + strspn(at + 1, " \t")] != '*')
            return false;
    return true;
}

static void add_comment(const Writer *writer, Span comment)
{
    if (!is_line_comment(writer, comment)) {
        add_source(writer, is_starred(writer, comment) ? PIECE_STARRED : PIECE_TEXT, comment);
        return;
    }
    while (is_among(text_at(writer, comment.end)[-1], " \t"))
        comment.end--;
    const char *text = text_at(writer, comment.start);
    bool is_padded = comment.start >= writer->gap.span.start + 2 &&
                     (text[-1] == '\t' || (text[-1] == ' ' && text[-2] == ' '));
    add_source(writer, is_padded ? PIECE_PADDED_COMMENT : PIECE_COMMENT, comment);
}

/* A space would set it off from a bracket, or could turn prefix operators into an infix one. */
static bool clings(const Writer *writer, const Joint *joint, Span comment)
{
    if (joint->line_break.has_space || comment.start != writer->gap.span.start)
        return false;
    return !joint->place && is_operator(text_at(writer, comment.start)[-1]);
}

static void add_trailing_comment(const Writer *writer, const Joint *joint, uint32_t index)
{
    Span comment = comment_at(writer, index);
    bool follows_bracket = (joint->place & PLACE_OPENING) && !joint->line_break.has_space &&
                           index == writer->gap.first_comment && !is_line_comment(writer, comment);
    if (!follows_bracket && !clings(writer, joint, comment))
        add_space(writer);
    add_comment(writer, comment);
}

/* The gap has no line break, so its comments are of the kind that can stand inside a line. */
static void join_inline(const Writer *writer, Joint joint)
{
    const Gap *gap = &writer->gap;
    bool all_trail = (joint.place & PLACE_CLOSING) || (!joint.place && !joint.line_break.has_space);
    bool has_separator = joint.line_break.flat_mark != 0;
    uint32_t i = gap->first_comment;
    for (; i < gap->end_comment; i++) {
        if (!all_trail && !(has_separator && comment_at(writer, i).start < gap->separator))
            break;
        add_trailing_comment(writer, &joint, i);
    }
    document_break(writer->document, joint.line_break);
    for (; i < gap->end_comment; i++) {
        add_comment(writer, comment_at(writer, i));
        add_space(writer);
    }
}

/* Writes the separator and the comments that share the last token's line. Gives the next one. */
static uint32_t finish_line(const Writer *writer, const Joint *joint)
{
    const Gap *gap = &writer->gap;
    Break mark = {.flat_mark = joint->line_break.broken_mark};
    uint32_t i = gap->first_comment;
    for (Position end = gap->span.start; i < gap->end_comment; end = comment_at(writer, i++).end) {
        Span comment = comment_at(writer, i);
        if (how_apart(writer, end, comment.start) != APART_SAME_LINE)
            break;
        if (comment.start > gap->separator || is_line_comment(writer, comment)) {
            document_break(writer->document, mark);
            mark.flat_mark = 0;
        }
        add_trailing_comment(writer, joint, i);
    }
    document_break(writer->document, mark);
    return i;
}

/* The gap has comments and line breaks. Each comment keeps to its line. */
static void join_lines(const Writer *writer, Joint joint)
{
    const Gap *gap = &writer->gap;
    Break line = {joint.line_break.group, BREAK_ALWAYS, .depth = joint.line_break.depth};
    bool is_closing = joint.place & PLACE_CLOSING;
    bool is_file_end = gap->span.end == end_of_source(writer);
    line.depth = (uint8_t)(line.depth + (is_closing && !is_file_end));
    for (uint32_t i = finish_line(writer, &joint); i <= gap->end_comment; i++) {
        bool is_first = i == gap->first_comment, is_last = i == gap->end_comment;
        Apart apart = how_apart(writer, is_first ? gap->span.start : comment_at(writer, i - 1).end,
                                is_last ? gap->span.end : comment_at(writer, i).start);
        line.is_blank = apart == APART_BLANK_LINE && joint.place &&
                        !(is_first && (joint.place & PLACE_OPENING));
        if (is_last && is_closing)
            document_break(writer->document,
                           (Break){line.group, BREAK_ALWAYS, .depth = joint.line_break.depth});
        else if (apart == APART_SAME_LINE)
            add_space(writer);
        else
            document_break(writer->document, line);
        if (!is_last)
            add_comment(writer, comment_at(writer, i));
    }
}

/* Whether a comment `// allow:` has a line of the gap to itself. */
static bool gap_allows(const Writer *writer)
{
    const Gap *gap = &writer->gap;
    Position end = gap->span.start;
    for (uint32_t i = gap->first_comment; i < gap->end_comment; end = comment_at(writer, i++).end) {
        Position start = comment_at(writer, i).start;
        if (allowance_codes(text_at(writer, start)) &&
            how_apart(writer, end, start) != APART_SAME_LINE)
            return true;
    }
    return false;
}

void writer_join_item(Writer *writer, Joint joint, bool *is_allowed)
{
    if (writer->gap.has_newline)
        *is_allowed = gap_allows(writer);
    else if (*is_allowed && joint.place == PLACE_BETWEEN)
        joint.line_break.rule = BREAK_NEVER;
    writer_join(writer, joint);
}

void writer_join(Writer *writer, Joint joint)
{
    const Gap *gap = &writer->gap;
    Break *line_break = &joint.line_break;
    if (!gap->has_newline) {
        if (is_on_commented_line(writer))
            line_break->rule = BREAK_NEVER;
        line_break->is_in_row = joint.place == PLACE_BETWEEN;
        join_inline(writer, joint);
        return;
    }
    if (gap->first_comment < gap->end_comment) {
        join_lines(writer, joint);
        return;
    }
    if (line_break->rule != BREAK_NEVER) {
        line_break->group->is_forced |= joint.is_sticky;
        line_break->is_blank =
            joint.place == PLACE_BETWEEN &&
            how_apart(writer, gap->span.start, gap->span.end) == APART_BLANK_LINE;
        if (line_break->is_blank)
            line_break->rule = BREAK_ALWAYS;
    }
    document_break(writer->document, *line_break);
}
