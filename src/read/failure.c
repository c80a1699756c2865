#include "read/failure.h"

#include "base/buffer.h"
#include "base/unicode.h"

#include <string.h>

enum { LONGEST_QUOTE = 40 };

typedef struct {
    uint32_t first;
    uint32_t last;
    const char *name;
    const char *hint;
    const char *fix; /* what to put in its place, or NULL */
} Lookalike;

static const Lookalike lookalikes[] = {
    {0x0000, 0x0000, "a NUL byte", "is this a binary file?", NULL},
    {0x00A0, 0x00A0, "a no-break space", "replace it with an ordinary space", " "},
    {0x00AB, 0x00AB, "an angled quote", "write a straight double quote", "\""},
    {0x00AD, 0x00AD, "an invisible soft hyphen", "delete it", ""},
    {0x00B4, 0x00B4, "an accent", "write a straight single quote", "'"},
    {0x00BB, 0x00BB, "an angled quote", "write a straight double quote", "\""},
    {0x00D7, 0x00D7, "a multiplication sign", "write '*'", "*"},
    {0x00F7, 0x00F7, "a division sign", "write '/'", "/"},
    {0x037E, 0x037E, "a Greek question mark", "write ';'", ";"},
    {0x2000, 0x200A, "a typographic space", "replace it with an ordinary space", " "},
    {0x200B, 0x200F, "an invisible character", "delete it", ""},
    {0x2010, 0x2015, "a dash", "write '-'", "-"},
    {0x2018, 0x201B, "a curly quote",
     "write a straight single quote, or a double one around a string", NULL},
    {0x201C, 0x201F, "a curly quote", "write a straight double quote", "\""},
    {0x2026, 0x2026, "an ellipsis", "write three dots", "..."},
    {0x2028, 0x2029, "a Unicode line break", "replace it with an ordinary line break", "\n"},
    {0x202A, 0x202E, "an invisible character", "delete it", ""},
    {0x202F, 0x202F, "a narrow no-break space", "replace it with an ordinary space", " "},
    {0x2060, 0x206F, "an invisible character", "delete it", ""},
    {0x2192, 0x2192, "an arrow", "write '->'", "->"},
    {0x2212, 0x2212, "a typographic minus", "write '-'", "-"},
    {0x2264, 0x2264, "a mathematical sign", "write '<='", "<="},
    {0x2265, 0x2265, "a mathematical sign", "write '>='", ">="},
    {0x3000, 0x3000, "an ideographic space", "replace it with an ordinary space", " "},
    {0xFEFF, 0xFEFF, "a byte-order mark", "delete it: it belongs only at the start of a file", ""},
    {0xFF01, 0xFF20, "a full-width character", "write its ASCII form", NULL},
    {0xFF3B, 0xFF40, "a full-width character", "write its ASCII form", NULL},
    {0xFF5B, 0xFF5E, "a full-width character", "write its ASCII form", NULL},
};

bool phrase_is(const Phrase *phrase, const char *token)
{
    return phrase && phrase->is_token && strcmp(phrase->symbol, token) == 0;
}

bool phrase_opens(const Phrase *phrase)
{
    return phrase_is(phrase, "(") || phrase_is(phrase, "[") || phrase_is(phrase, "{") ||
           phrase_is(phrase, "${");
}

bool phrase_closes(const Phrase *phrase)
{
    return phrase_is(phrase, ")") || phrase_is(phrase, "]") || phrase_is(phrase, "}");
}

bool failure_expects(const Failure *failure, const char *symbol)
{
    FOR_EACH (const char, expected, failure->expected)
        if (strcmp(expected, symbol) == 0)
            return true;
    return false;
}

/* "a", "a or b", "a, b or c" */
static const char *join(Unit *unit, const char *const *items, size_t count)
{
    Buffer text = {0};
    for (size_t i = 0; i < count; i++)
        buffer_format(&text, "%s%s", i == 0 ? "" : i + 1 < count ? ", " : " or ", items[i]);
    return buffer_finish(&text, &unit->arena);
}

const char *failure_list_expected(const Failure *failure, const Expectation *all, size_t count)
{
    LIST(const char *) items = {0};
    for (size_t i = 0; i < count; i++)
        if (failure_expects(failure, all[i].symbol) &&
            !(all[i].unless && failure_expects(failure, all[i].unless)))
            LIST_PUSH(&failure->unit->arena, items, all[i].words);
    return items.count > 0 ? join(failure->unit, items.items, items.count) : NULL;
}

const char *failure_text(const Failure *failure, Position position)
{
    return failure->source->text + (position - failure->source->base);
}

bool failure_reads(const Failure *failure, Span span, const char *text)
{
    size_t length = span.end - span.start;
    return strlen(text) == length && memcmp(failure_text(failure, span.start), text, length) == 0;
}

const Phrase *failure_before(const Failure *failure, uint32_t back)
{
    if (back > failure->tokens.count)
        return NULL;
    return &failure->tokens.items[failure->tokens.count - back];
}

static uint32_t bytes_left(const Failure *failure, Position position)
{
    return failure->source->base + failure->source->length - position;
}

bool failure_is_at_end(const Failure *failure)
{
    return bytes_left(failure, failure->found.span.start) == 0;
}

static Character character_at(const Failure *failure, Position position)
{
    return unicode_decode(failure_text(failure, position), bytes_left(failure, position));
}

static const Lookalike *lookalike_of(uint32_t code)
{
    for (size_t i = 0; i < COUNT_OF(lookalikes); i++)
        if (code >= lookalikes[i].first && code <= lookalikes[i].last)
            return &lookalikes[i];
    return NULL;
}

static bool is_word_character(uint32_t code)
{
    if (code >= 0x80)
        return unicode_is_printable(code) && !lookalike_of(code);
    return (code >= '0' && code <= '9') || (code >= 'a' && code <= 'z') ||
           (code >= 'A' && code <= 'Z') || code == '_';
}

Span failure_found(const Failure *failure)
{
    Span span = {failure->found.span.start, failure->found.span.start};
    if (failure_is_at_end(failure))
        return span;
    while (bytes_left(failure, span.end) > 0 &&
           is_word_character(character_at(failure, span.end).code))
        span.end += character_at(failure, span.end).length;
    if (span.end == span.start) {
        const char *text = failure_text(failure, span.start);
        bool is_doubled = *text && strchr("&|.:=", *text) && text[1] == *text;
        span.end += character_at(failure, span.start).length + is_doubled;
    }
    return failure->found.span.end > span.end ? failure->found.span : span;
}

bool failure_is_on_later_line(const Failure *failure)
{
    const Phrase *last = failure_before(failure, 1);
    return last && memchr(failure_text(failure, last->span.start), '\n',
                          failure->found.span.start - last->span.start);
}

const Phrase *failure_open_bracket(const Failure *failure)
{
    unsigned closed = 0;
    for (uint32_t i = failure->stack.count; i-- > 0;) {
        const Phrase *phrase = &failure->stack.items[i];
        closed += phrase_closes(phrase);
        if (phrase_opens(phrase) && closed-- == 0)
            return phrase;
    }
    return NULL;
}

void report_invalid_byte(Unit *unit, Position position, char byte)
{
    Diagnostic *error = diagnose(unit, E_INVALID_ENCODING, (Span){position, position + 1},
                                 "the byte 0x%02X is not valid UTF-8", (unsigned char)byte);
    diag_hint(unit, error, "the file seems to be in an older encoding; save it as UTF-8");
}

Diagnostic *failure_report_character(const Failure *failure, const char *wanted)
{
    Unit *unit = failure->unit;
    Position position = failure->found.span.start;
    if (failure_is_at_end(failure) || *failure_text(failure, position) == '\n')
        return NULL;
    Character character = character_at(failure, position);
    Span span = {position, position + character.length};
    if (character.code == UNICODE_INVALID) {
        report_invalid_byte(unit, position, *failure_text(failure, position));
        return LIST_LAST(unit->diagnostics);
    }
    const Lookalike *lookalike = lookalike_of(character.code);
    if (!lookalike && unicode_is_printable(character.code))
        return NULL;
    Diagnostic *error =
        diagnose(unit, E_INVALID_CHARACTER, span, "expected %s, found %s (U+%04X)", wanted,
                 lookalike ? lookalike->name : "a control character", (unsigned)character.code);
    diag_hint(unit, error, "%s", lookalike ? lookalike->hint : "delete it");
    diag_fix(unit, error, span, lookalike ? lookalike->fix : "");
    return error;
}

static const char *describe_found(const Failure *failure)
{
    Span span = failure_found(failure);
    const char *text = failure_text(failure, span.start);
    uint32_t length = span.end - span.start;
    if (failure_is_at_end(failure))
        return "the end of the file";
    if (*text == '\n')
        return "the end of the line";
    if (*text == '"')
        return "a string";
    if (*text == '`')
        return "a backquote";
    if (length <= LONGEST_QUOTE)
        return arena_format(&failure->unit->arena, "'%.*s'", (int)length, text);
    for (length = LONGEST_QUOTE; length > 0 && (text[length] & 0xC0) == 0x80;)
        length--;
    return arena_format(&failure->unit->arena, "'%.*s...'", (int)length, text);
}

size_t failure_indentation(const Failure *failure, Position position)
{
    return strspn(source_line_at(failure->source, position), " \t");
}

bool failure_starts_line(const Failure *failure, Position position)
{
    const char *text = failure_text(failure, position), *start = failure->source->text;
    while (text > start && (text[-1] == ' ' || text[-1] == '\t'))
        text--;
    return text == start || text[-1] == '\n';
}

/* When a `}` is missing, each later one closes the wrong `{`, and the outermost is left over. The
   first `}` to be indented less than the line of its `{` shows which one really lacks it. */
static const Phrase *likely_unclosed(const Failure *failure, const Phrase *left_over)
{
    LIST(const Phrase *) open = {0};
    for (uint32_t i = 0; i < failure->tokens.count; i++) {
        const Phrase *token = &failure->tokens.items[i];
        if (token->span.start < left_over->span.start)
            continue;
        if (phrase_opens(token))
            LIST_PUSH(&failure->unit->arena, open, token);
        if (!phrase_closes(token) || open.count == 0)
            continue;
        const Phrase *opener = open.items[--open.count];
        if (phrase_is(opener, "{") && failure_starts_line(failure, token->span.start) &&
            failure_indentation(failure, token->span.start) <
                failure_indentation(failure, opener->span.start))
            return opener;
    }
    return left_over;
}

const Phrase *failure_after_unclosed_block(const Failure *failure)
{
    const Phrase *left_over = failure_open_bracket(failure);
    if (!phrase_is(left_over, "{"))
        return NULL;
    Position opener = likely_unclosed(failure, left_over)->span.start;
    size_t indentation = failure_indentation(failure, opener);
    for (uint32_t i = 1; i < failure->tokens.count; i++) {
        Position start = failure->tokens.items[i].span.start;
        if (start > opener && *failure_text(failure, start) != '\n' &&
            failure_starts_line(failure, start) &&
            failure_indentation(failure, start) <= indentation)
            return &failure->tokens.items[i];
    }
    return NULL;
}

static void note_open_bracket(const Failure *failure, Diagnostic *error)
{
    const Phrase *bracket = failure_open_bracket(failure);
    if (!bracket)
        return;
    bool is_brace = phrase_is(bracket, "{");
    const char *closer = phrase_is(bracket, "(") ? ")" : phrase_is(bracket, "[") ? "]" : "}";
    char found = *failure_text(failure, failure->found.span.start);
    bool is_other_closer = found != *closer && (found == ')' || found == ']' || found == '}');
    bool has_moved_on = failure_is_on_later_line(failure) || found == ';' || found == '{' ||
                        (found == '"' && phrase_is(bracket, "${"));
    if (!failure_is_at_end(failure) &&
        !(failure_expects(failure, closer) && (is_other_closer || (!is_brace && has_moved_on))))
        return;
    const Phrase *likely = is_brace ? likely_unclosed(failure, bracket) : bracket;
    diag_note(failure->unit, error, likely->span, "%sthis '%s' is not closed",
              likely == bracket ? "" : "by the indentation, ", likely->symbol);
}

/* What is missing at the end of a line is shown there, and not at the innocent text below. */
static const Phrase *unfinished_line_end(const Failure *failure)
{
    const Phrase *last = failure_before(failure, 1);
    if (last && *failure_text(failure, last->span.start) == '\n')
        return failure_is_at_end(failure) ? failure_before(failure, 2) : NULL;
    if (failure_is_at_end(failure))
        return last;
    bool is_between_items = phrase_opens(last) || phrase_is(last, ",") || phrase_is(last, ";");
    return failure_is_on_later_line(failure) && !is_between_items ? last : NULL;
}

Diagnostic *failure_report(const Failure *failure, const char *wanted)
{
    const Phrase *last = unfinished_line_end(failure);
    Span span = last ? (Span){last->span.end, last->span.end} : failure_found(failure);
    const char *where = "";
    if (last && !failure_is_at_end(failure))
        where =
            arena_format(&failure->unit->arena, " on line %u",
                         (unsigned)source_locate(failure->unit, failure->found.span.start).line);
    Diagnostic *error = diagnose(failure->unit, E_UNEXPECTED_TOKEN, span, "expected %s, found %s%s",
                                 wanted, describe_found(failure), where);
    note_open_bracket(failure, error);
    return error;
}

Diagnostic *failure_report_stray(const Failure *failure, const char *wanted)
{
    return diagnose(failure->unit, E_UNEXPECTED_TOKEN, failure_found(failure),
                    "expected %s, found %s", wanted, describe_found(failure));
}

bool hint_at_curly_quote(Unit *unit, Diagnostic *error, const char *string)
{
    bool has_one = strstr(string, "\xE2\x80\x9D") || strstr(string, "\xE2\x80\x9C");
    if (has_one)
        diag_hint(unit, error,
                  "a curly quote does not end a string; write a straight double quote");
    return has_one;
}

/* A generated lexer takes a NUL for the end of the file. */
Diagnostic *failure_report_unclosed(const Failure *failure, Position start)
{
    Unit *unit = failure->unit;
    const char *text = failure_text(failure, start);
    bool is_string = *text == '"';
    const char *what = is_string ? "string" : "comment";
    Position end = start + (uint32_t)strlen(text);
    if (bytes_left(failure, end) > 0)
        return diagnose(unit, E_INVALID_CHARACTER, (Span){end, end + 1}, "this %s holds a NUL byte",
                        what);
    Diagnostic *error = diag_add(unit, is_string ? E_UNCLOSED_STRING : E_UNCLOSED_COMMENT,
                                 (Span){start, start + (is_string ? 1 : 2)},
                                 "this %s is not closed: expected '%s' before the end of the file",
                                 what, is_string ? "\"" : "*/");
    if (is_string)
        hint_at_curly_quote(unit, error, text);
    return error;
}
