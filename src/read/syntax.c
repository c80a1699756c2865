#include "read/syntax.h"

#include "base/diag.h"
#include "read/recovery.h"

#include <string.h>

static void report_depth(Unit *unit, Span span)
{
    Diagnostic *error = diagnose(unit, E_LIMIT_EXCEEDED, span,
                                 "this is nested more than %d levels deep", NESTING_LIMIT);
    diag_hint(unit, error,
              "each operator of a chain and each 'else if' is a level; move parts into variables "
              "or functions");
}

bool syntax_parse(Unit *unit, const Language *language, const Source *source, SyntaxTree *tree)
{
    *tree = (SyntaxTree){.source = source, .arena = {.pool = &unit->pool}};
    const Grammar *grammar = grammar_of(unit, language);
    Parser parser = parser_start(grammar, &tree->arena, source);
    parser.tree = tree;
    Lexer lexer;
    lexer_open(&lexer, grammar, source);
    Step step = STEP_SHIFTED;
    while (step == STEP_SHIFTED || step == STEP_SKIPPED)
        step = parser_feed(&parser, lexer_next(&lexer, parser_state(&parser)));
    lexer_close(&lexer);
    if (step == STEP_ACCEPTED)
        return true;
    if (step == STEP_TOO_DEEP)
        report_depth(unit, LIST_LAST(parser.stack).span);
    syntax_release(tree);
    *tree = (SyntaxTree){.source = source, .arena = {.pool = &unit->pool}};
    if (step == STEP_REFUSED && recovery_parse(unit, grammar, tree))
        return true;
    syntax_release(tree);
    return false;
}

void syntax_release(SyntaxTree *tree)
{
    arena_release(&tree->arena);
}

bool syntax_is_missing(const Syntax *node)
{
    return node->span.start == node->span.end;
}

static const Syntax *first_in_field(const Syntax *node, unsigned field)
{
    while (node && node->field != field)
        node = node->next;
    return node;
}

const Syntax *syntax_field(const Syntax *parent, unsigned field)
{
    return first_in_field(parent->first, field);
}

const Syntax *syntax_next(const Syntax *child)
{
    return first_in_field(child->next, child->field);
}

uint32_t syntax_count(const Syntax *parent, unsigned field)
{
    uint32_t count = 0;
    for (const Syntax *child = parent->first; child; child = child->next)
        count += child->field == field;
    return count;
}

const char *syntax_text(const SyntaxTree *tree, Position position)
{
    return tree->source->text + (position - tree->source->base);
}

bool syntax_reads(const SyntaxTree *tree, const Syntax *node, const char *text)
{
    size_t length = node->span.end - node->span.start;
    return strlen(text) == length && memcmp(syntax_text(tree, node->span.start), text, length) == 0;
}

const Name *syntax_name(Unit *unit, const SyntaxTree *tree, const Syntax *node)
{
    if (syntax_is_missing(node))
        return unit_name(unit, MISSING_NAME);
    return unit_name_of(unit, syntax_text(tree, node->span.start),
                        node->span.end - node->span.start);
}

Span syntax_keyword(const SyntaxTree *tree, const Syntax *node)
{
    size_t length = strspn(syntax_text(tree, node->span.start), "abcdefghijklmnopqrstuvwxyz");
    return (Span){node->span.start, node->span.start + (uint32_t)length};
}
