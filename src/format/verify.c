#include "format/verify.h"

#include "base/diag.h"
#include "format/shapes.h"
#include "read/grammar.h"

#include <string.h>

typedef struct {
    const SyntaxTree *before, *after;
} Trees;

static Position pass_over(const SyntaxTree *tree, Span span, const char *ignored)
{
    while (span.start < span.end && *syntax_text(tree, span.start) &&
           strchr(ignored, *syntax_text(tree, span.start)))
        span.start++;
    return span.start;
}

/* Each of these gives the place of the first difference, or 0. */

static Position compare_text(Trees trees, Span before, Span after, const char *ignored)
{
    for (;; before.start++, after.start++) {
        before.start = pass_over(trees.before, before, ignored);
        after.start = pass_over(trees.after, after, ignored);
        if (before.start == before.end || after.start == after.end)
            return before.start == before.end && after.start == after.end ? 0 : before.start;
        if (*syntax_text(trees.before, before.start) != *syntax_text(trees.after, after.start))
            return before.start;
    }
}

static Position compare_nodes(Trees trees, const Syntax *before, const Syntax *after)
{
    if (before->kind != after->kind || before->field != after->field)
        return before->span.start;
    if (shape_of(before) == SHAPE_VERBATIM)
        return compare_text(trees, before->span, after->span, "");
    const Syntax *child = before->first, *other = after->first;
    for (; child && other; child = child->next, other = other->next) {
        Position difference = compare_nodes(trees, child, other);
        if (difference)
            return difference;
    }
    return child || other ? before->span.start : 0;
}

static Position compare_comments(Trees trees)
{
    if (trees.before->comments.count != trees.after->comments.count)
        return trees.before->source->base;
    Position difference = 0;
    for (uint32_t i = 0; !difference && i < trees.before->comments.count; i++)
        difference = compare_text(trees, trees.before->comments.items[i],
                                  trees.after->comments.items[i], " \t");
    return difference;
}

static Span whole(const SyntaxTree *tree)
{
    return (Span){tree->source->base, tree->source->base + tree->source->length};
}

/* The tree leaves out most keywords, and says nothing of where the comments stand among them. */
static Position compare_trees(Trees trees)
{
    Position difference = compare_nodes(trees, trees.before->root, trees.after->root);
    if (!difference)
        difference = compare_comments(trees);
    if (!difference)
        difference = compare_text(trees, whole(trees.before), whole(trees.after), " \t\n\f\v,;");
    return difference;
}

/* A unit of its own keeps the result's source and errors from the owner. */
Position format_verify(Unit *owner, const SyntaxTree *tree, const char *bytes, size_t length)
{
    Unit *unit = unit_new(&(Settings){0});
    const Language *language = format_language(owner);
    grammar_lend(owner, unit, language);
    grammar_lend(owner, unit, &tangor_language);
    const char *problem;
    const Source *source = source_add(unit, "", bytes, length, &problem);
    Position difference = tree->source->base;
    SyntaxTree result;
    if (source && syntax_parse(unit, language, source, &result)) {
        if (read_module(unit, &tangor_language, source) && !diag_failed(unit))
            difference = compare_trees((Trees){tree, &result});
        syntax_release(&result);
    }
    unit_delete(unit);
    return difference;
}
