#include "format/shapes.h"

#include "format/document.h"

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

bool is_number(const Syntax *node)
{
    if (node->kind == SYNTAX_PREFIX)
        node = last_child(node);
    return node->kind == SYNTAX_NUMBER || node->kind == SYNTAX_CHARACTER;
}

size_t width_of(const SyntaxTree *tree, const Syntax *node)
{
    return count_characters(syntax_text(tree, node->span.start), node->span.end - node->span.start);
}

bool is_short(const SyntaxTree *tree, const Syntax *node)
{
    enum { SHORT_WIDTH = 12 };
    return is_number(node) ||
           (shape_of(node) == SHAPE_VERBATIM && width_of(tree, node) <= SHORT_WIDTH);
}

const Syntax *value_of(const Syntax *argument)
{
    return argument->kind == SYNTAX_NAMED ? last_child(argument) : argument;
}

/* The last argument, or a lambda with a block that only short ones follow, as a C callback's
   context does. Of two alike, neither is singled out. */
static const Syntax *candidate_to_hug(const SyntaxTree *tree, const Syntax *call)
{
    const Syntax *candidate = NULL, *previous = NULL;
    for (const Syntax *argument = call->first->next; argument; argument = argument->next) {
        const Syntax *value = value_of(argument);
        bool is_twin = previous && previous->kind == value->kind;
        if (!candidate || !is_short(tree, value)) {
            bool is_callback = value->kind == SYNTAX_LAMBDA && is_bracketed(value);
            candidate = !is_twin && (is_callback || !argument->next) ? argument : NULL;
        }
        previous = value;
    }
    return candidate;
}

bool is_call_around_lines(const SyntaxTree *tree, const Syntax *node)
{
    const Syntax *candidate = node->kind == SYNTAX_CALL ? candidate_to_hug(tree, node) : NULL;
    return candidate && is_bracketed(value_of(candidate));
}

/* As in `println((` and `println(sum([`. */
static bool is_hugged_alone(const SyntaxTree *tree, const Syntax *node)
{
    if (!is_call_around_lines(tree, node))
        return node->kind == SYNTAX_TUPLE;
    const Syntax *callee = node->first;
    return (callee->kind == SYNTAX_MEMBER ? callee->first : callee)->kind == SYNTAX_IDENTIFIER;
}

const Syntax *hugged_argument(const SyntaxTree *tree, const Syntax *call)
{
    const Syntax *candidate = candidate_to_hug(tree, call);
    if (!candidate)
        return NULL;
    const Syntax *value = value_of(candidate);
    bool is_hugged = value->kind == SYNTAX_LAMBDA || is_bracketed(value) ||
                     (candidate == call->first->next && is_hugged_alone(tree, value));
    return is_hugged ? candidate : NULL;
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
