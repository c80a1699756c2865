/* Judges the formatter without its own guard: by the reader's trees, and the comments' lines. */
#include "formatting.h"

#include "base/diag.h"
#include "format/format.h"
#include "format/shapes.h"
#include "read/grammar.h"

#include <string.h>

static bool are_equal(const Buffer *one, const Buffer *other)
{
    return one->length == other->length &&
           (one->length == 0 || memcmp(one->bytes, other->bytes, one->length) == 0);
}

static bool dump_tree(Unit *unit, const Source *source, Buffer *out)
{
    const Module *module = read_module(unit, &tangor_language, source);
    if (!module || diag_failed(unit))
        return false;
    ast_dump(out, module->body);
    return true;
}

static const char *squeezed(Unit *unit, const char *start, const char *end, const char *dropped)
{
    Buffer text = {0};
    for (; start < end; start++)
        if (!strchr(dropped, *start))
            buffer_put_char(&text, *start);
    return buffer_finish(&text, &unit->arena);
}

static const char *comment_text(Unit *unit, const SyntaxTree *tree, uint32_t index)
{
    Span comment = tree->comments.items[index];
    return squeezed(unit, syntax_text(tree, comment.start), syntax_text(tree, comment.end), " \t");
}

/* What precedes a comment on its line, less any other comments. */
static const char *code_before(Unit *unit, const SyntaxTree *tree, uint32_t index)
{
    const Span *comments = tree->comments.items;
    const char *line = source_line_at(tree->source, comments[index].start);
    const char *code = "";
    for (;; index--) {
        const char *start = index > 0 ? syntax_text(tree, comments[index - 1].end) : line;
        const char *end = syntax_text(tree, comments[index].start);
        code = arena_format(&unit->arena, "%s%s",
                            squeezed(unit, start > line ? start : line, end, " \t\f\v,;"), code);
        if (start <= line)
            return code;
    }
}

static bool ends_with(const char *text, const char *end)
{
    size_t length = strlen(text), size = strlen(end);
    return length >= size && strcmp(text + length - size, end) == 0;
}

static const char *compare_comments(Unit *unit, const SyntaxTree *before, const SyntaxTree *after)
{
    if (before->comments.count != after->comments.count)
        return "the number of comments differs";
    for (uint32_t i = 0; i < before->comments.count; i++) {
        const char *text = comment_text(unit, before, i);
        if (strcmp(text, comment_text(unit, after, i)) != 0)
            return "a comment differs";
        if (text[1] == '/' && !ends_with(code_before(unit, after, i), code_before(unit, before, i)))
            return "a comment has lost some of the code on its line";
    }
    return NULL;
}

static const char *check_comments(Unit *unit, const Source *source, const Source *result)
{
    SyntaxTree before, after;
    syntax_parse(unit, &tangor_language, source, &before);
    syntax_parse(unit, &tangor_language, result, &after);
    const char *fault = compare_comments(unit, &before, &after);
    syntax_release(&before);
    syntax_release(&after);
    return fault;
}

typedef struct {
    Buffer tree, result, tree_of_result, second_result;
} Texts;

static const char *find_fault(Unit *unit, const Source *source, Texts *texts)
{
    if (!format_source(unit, source, &texts->result))
        return "it is refused";
    const char *problem;
    const Source *result =
        source_add(unit, "result", texts->result.bytes, texts->result.length, &problem);
    if (!result || !dump_tree(unit, result, &texts->tree_of_result) ||
        !are_equal(&texts->tree, &texts->tree_of_result))
        return "the tree differs";
    if (!format_source(unit, result, &texts->second_result) ||
        !are_equal(&texts->result, &texts->second_result))
        return "a second pass changes it";
    return check_comments(unit, source, result);
}

/* Unpacking the grammars would take most of a short text's time, so it is done once. */
Unit *fuzz_new_unit(void)
{
    static Unit *lender;
    static const Language *language;
    if (!lender) {
        lender = unit_new(&(Settings){0});
        language = format_language(lender);
    }
    Unit *unit = unit_new(&(Settings){.int_bits = 64});
    grammar_lend(lender, unit, language);
    grammar_lend(lender, unit, &tangor_language);
    return unit;
}

Verdict fuzz_format(const char *text, size_t length)
{
    Unit *unit = fuzz_new_unit();
    const char *problem;
    const Source *source = source_add(unit, "input", text, length, &problem);
    Texts texts = {0};
    Verdict verdict = {source && dump_tree(unit, source, &texts.tree), NULL};
    if (verdict.is_formatted)
        verdict.fault = find_fault(unit, source, &texts);
    else if (source && (format_source(unit, source, &texts.result) || texts.result.length > 0))
        verdict.fault = "it is formatted in spite of its errors";
    buffer_release(&texts.tree);
    buffer_release(&texts.result);
    buffer_release(&texts.tree_of_result);
    buffer_release(&texts.second_result);
    unit_delete(unit);
    return verdict;
}
