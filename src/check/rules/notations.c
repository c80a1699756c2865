/* A constant that is the first argument of a function with a `@notation` must be well formed. */
#include "check/notations/notations.h"

#include "analysis/constants.h"
#include "base/diag.h"
#include "base/unicode.h"
#include "check/rules/rules.h"

#include <assert.h>
#include <string.h>

typedef struct {
    const char *word;  /* after `@notation` */
    const char *title; /* in a message */
    Mistake (*first_mistake)(const char *text, size_t length);
} Notation;

static const Notation notations[] = {{"regex", "regex", regex_mistake},
                                     {"unicode_regex", "regex", unicode_regex_mistake}};

static const Notation *notation_named(const char *word)
{
    size_t i = 0;
    while (i + 1 < COUNT_OF(notations) && strcmp(notations[i].word, word) != 0)
        i++;
    assert(strcmp(notations[i].word, word) == 0);
    return &notations[i];
}

/* Where the text starts in the source, if it stands there in quotes with no escapes; or else 0. */
static Position find_verbatim(const Unit *unit, const Node *text)
{
    const Source *source = source_at(unit, text->span.start);
    uint32_t written = text->span.end - text->span.start;
    if (!source || written < text->index + 2 || written > text->index + 3)
        return 0;
    Position start = text->span.end - 1 - text->index;
    const char *bytes = source->text + (start - source->base);
    return bytes[-1] == '"' && memcmp(bytes, text->bytes, text->index) == 0 ? start : 0;
}

static unsigned column_of(const Node *text, size_t offset)
{
    unsigned column = 1;
    for (size_t at = 0; at < offset; column++)
        at += unicode_decode(text->bytes + at, text->index - at).length;
    return column;
}

static bool is_made_of_texts(const Node *node)
{
    if (node->kind != NODE_INTERPOLATION && node->kind != NODE_SHOW)
        return node->kind == NODE_TEXT;
    FOR_EACH (Node, part, node->operands)
        if (!is_made_of_texts(part))
            return false;
    return true;
}

static void check_argument(Program *program, Node *argument, const Notation *notation)
{
    Span span = argument->span;
    if (is_made_of_texts(argument))
        argument = constant_fold_tree(program, node_clone(program, argument));
    if (argument->kind != NODE_TEXT)
        return;
    Mistake mistake = notation->first_mistake(argument->bytes, argument->index);
    if (!mistake.message)
        return;
    Position start = find_verbatim(program->unit, argument);
    if (start)
        span = (Span){start + (Position)mistake.offset, start + (Position)mistake.offset + 1};
    diagnose(program->unit, E_INVALID_NOTATION, span, "%s, column %u: %s", notation->title,
             column_of(argument, mistake.offset), mistake.message);
}

/* NULL for most. */
static const char *notation_of(const Function *function)
{
    const Instance *instance = function->instance;
    return instance && instance->definition ? instance->definition->notation : NULL;
}

static void check_calls(Program *program, const Node *node)
{
    if (node->kind == NODE_CALL && notation_of(node->function))
        check_argument(program, OPERAND(node, 0), notation_named(notation_of(node->function)));
    FOR_EACH (Node, operand, node->operands)
        check_calls(program, operand);
}

static bool calls_for_notation(const Function *function)
{
    FOR_EACH (Function, callee, function->instance->uses)
        if (notation_of(callee))
            return true;
    return false;
}

void check_notations(Program *program)
{
    FOR_EACH (Function, function, program->checked)
        if (function->body && function->instance && calls_for_notation(function))
            check_calls(program, function->body);
}
