#include "format/shapes.h"

#include <string.h>

#define X(name, text, shape, contents) text,
static const char *const names[] = {"", FORMAT_KINDS(X)};
#undef X

#define X(name, text, shape, contents) {SHAPE_##shape, HOLDS_##contents},
static const struct {
    Shape shape;
    Contents contents;
} layouts[] = {{SHAPE_VERBATIM, HOLDS_FIXED}, FORMAT_KINDS(X)};
#undef X

Shape shape_of(const Syntax *node)
{
    return layouts[node->kind].shape;
}

Contents contents_of(const Syntax *node)
{
    return layouts[node->kind].contents;
}

const Language *format_language(Unit *unit)
{
    Language *language = ARENA_NEW(&unit->arena, Language);
    *language = tangor_language;
    language->name = "tangor, to be formatted";
    language->kinds = (Vocabulary){names, COUNT_OF(names)};
    return language;
}

const Syntax *last_child(const Syntax *node)
{
    const Syntax *child = node->first;
    while (child && child->next)
        child = child->next;
    return child;
}

const Syntax *first_argument(const Syntax *call)
{
    return call->first->next;
}

bool is_bracketed(const Syntax *node)
{
    if (node->kind == SYNTAX_LAMBDA)
        node = last_child(node);
    switch (node->kind) {
    case SYNTAX_ARRAY:
    case SYNTAX_BLOCK:
    case SYNTAX_MAP:
    case SYNTAX_MATCH:
    case SYNTAX_NEW:
        return node->first != NULL;
    default:
        return false;
    }
}

/* As in `println(sum([`. */
static bool is_call_of_bracketed(const Syntax *node)
{
    if (node->kind != SYNTAX_CALL || !first_argument(node))
        return false;
    const Syntax *callee = node->first;
    if (callee->kind == SYNTAX_MEMBER)
        callee = callee->first;
    return callee->kind == SYNTAX_IDENTIFIER && is_bracketed(last_child(node));
}

static const Syntax *value_of(const Syntax *argument)
{
    return argument->kind == SYNTAX_NAMED ? last_child(argument) : argument;
}

bool can_hug_last(const Syntax *first)
{
    const Syntax *previous = NULL, *last = first;
    for (; last && last->next; last = last->next)
        previous = value_of(last);
    if (!last)
        return false;
    last = value_of(last);
    if (previous && previous->kind == last->kind)
        return false;
    return last->kind == SYNTAX_LAMBDA || is_bracketed(last) ||
           (!previous && is_call_of_bracketed(last));
}

size_t infix_level(const SyntaxTree *tree, const Syntax *infix)
{
    static const char *const levels[][7] = {{"||"},          {"&&"},
                                            {"|"},           {"^"},
                                            {"&"},           {"==", "!="},
                                            {"<<", ">>"},    {"+", "-"},
                                            {"*", "/", "%"}, {"<", ">", "<=", ">=", "<=>", "in"}};
    for (size_t level = 0; level < COUNT_OF(levels); level++)
        for (const char *const *symbol = levels[level]; *symbol; symbol++)
            if (syntax_reads(tree, infix->first->next, *symbol))
                return level;
    return COUNT_OF(levels);
}
