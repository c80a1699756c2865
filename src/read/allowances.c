#include "read/allowances.h"

#include "base/diag.h"
#include "base/text.h"

#define BLANKS " \t"
#define MARKER "allow:"

/* From 1, with both ends. */
typedef struct {
    uint32_t first, last;
} Lines;

const char *allowance_codes(const char *comment)
{
    if (!text_starts_with(comment, "//"))
        return NULL;
    const char *word = comment + 2 + strspn(comment + 2, BLANKS);
    return text_starts_with(word, MARKER) ? word + strlen(MARKER) : NULL;
}

static const char *line_text(const Source *source, uint32_t line)
{
    return source->text + source->line_starts.items[line - 1];
}

static size_t indentation(const Source *source, uint32_t line)
{
    return strspn(line_text(source, line), BLANKS);
}

static const char *content(const Source *source, uint32_t line)
{
    return line_text(source, line) + indentation(source, line);
}

static bool is_blank(const Source *source, uint32_t line)
{
    return strchr("\n", *content(source, line)) != NULL;
}

static bool is_comment(const Source *source, uint32_t line)
{
    return text_starts_with(content(source, line), "//") ||
           text_starts_with(content(source, line), "#!");
}

/* The first line from this one on that has code; or the last of all. */
static uint32_t next_code(const Source *source, uint32_t line)
{
    while (line < source->line_starts.count && (is_blank(source, line) || is_comment(source, line)))
        line++;
    return line;
}

/* A line at the same depth belongs too, if it closes a bracket, as `} else {` does. */
static Lines statement_at(const Source *source, uint32_t first)
{
    size_t depth = indentation(source, first);
    uint32_t last = first;
    while (last < source->line_starts.count) {
        uint32_t next = next_code(source, last + 1);
        size_t found = indentation(source, next);
        if (found < depth || (found == depth && !strchr("})]", *content(source, next))))
            break;
        last = next;
    }
    return (Lines){first, last};
}

/* For a comment that has its line to itself. */
static Lines lines_below(const Source *source, uint32_t line)
{
    uint32_t code = next_code(source, line), end = line;
    while (end < code && !is_blank(source, end))
        end++;
    if (end < code && code == next_code(source, 1))
        return (Lines){1, source->line_starts.count};
    return statement_at(source, code);
}

static void allow_all(Unit *unit, const Source *source, Lines lines)
{
    for (unsigned code = 0; code < CODE_COUNT; code++)
        if (diag_code_severity((DiagCode)code) != SEVERITY_ERROR)
            diag_allow(unit, source, (DiagCode)code, lines.first, lines.last);
}

static void allow(Unit *unit, const Source *source, Span span, Lines lines)
{
    const char *name =
        arena_text(&unit->arena, source->text + (span.start - source->base), span.end - span.start);
    DiagCode code = diag_code_named(name);
    if (strcmp(name, "all") == 0)
        allow_all(unit, source, lines);
    else if (code == CODE_COUNT)
        diag_suggest(unit, diagnose(unit, W_UNKNOWN_CODE, span, "no warning is called '%s'", name),
                     span, diag_code_near(&unit->arena, name));
    else if (diag_code_severity(code) == SEVERITY_ERROR)
        diagnose(unit, W_UNKNOWN_CODE, span, "'%s' is an error, which cannot be allowed", name);
    else
        diag_allow(unit, source, code, lines.first, lines.last);
}

/* What follows the last code is the reason, for people. */
static void allow_each(Unit *unit, const Source *source, const char *at, Lines lines)
{
    do {
        at += strspn(at, BLANKS);
        size_t length = strcspn(at, BLANKS ",;:.(\n");
        Position start = source->base + (uint32_t)(at - source->text);
        allow(unit, source, (Span){start, start + (uint32_t)length}, lines);
        at += length;
    } while (*at++ == ',');
}

void allowances_read(Unit *unit, const SyntaxTree *tree)
{
    const Source *source = tree->source;
    if (source->is_bound || (source->is_library && !unit->settings.warnings.cover_library))
        return;
    Lines below = {0};
    for (uint32_t i = 0; i < tree->comments.count; i++) {
        const char *comment = syntax_text(tree, tree->comments.items[i].start);
        const char *codes = allowance_codes(comment);
        if (!codes)
            continue;
        uint32_t line = source_locate(unit, tree->comments.items[i].start).line;
        bool is_alone = content(source, line) == comment;
        if (is_alone && line >= below.first)
            below = lines_below(source, line);
        allow_each(unit, source, codes, is_alone ? below : (Lines){line, line});
    }
}
