/* The functions that the call around a position could be of, and the parameter that is there. */
#include "workspace/entities.h"
#include "workspace/query.h"

#include <string.h>

enum { MOST_SIGNATURES = 32 };

static char byte_at(const Index *index, Position position)
{
    return index->source->text[position - index->source->base];
}

static Position skip_blanks_back(const Index *index, Position position)
{
    while (position > index->source->base && strchr(" \t\n", byte_at(index, position - 1)))
        position--;
    return position;
}

/* Whether an argument is due at the position, and none follows on its line. */
static bool lacks_argument(const Index *index, Position position)
{
    Position before = skip_blanks_back(index, position), after = position;
    while (byte_at(index, after) == ' ' || byte_at(index, after) == '\t')
        after++;
    return before > index->source->base && byte_at(index, before - 1) &&
           strchr("(,:", byte_at(index, before - 1)) && strchr("),}\n", byte_at(index, after));
}

/* A call that a repair has closed goes on to the position. */
static bool is_inside(const Index *index, const Ast *call, Position position)
{
    Position end = call->span.end;
    bool is_closed = end > call->left->span.end && byte_at(index, end - 1) == ')' &&
                     (call->list.count == 0 || LIST_LAST(call->list)->span.end < end);
    return position > call->left->span.end && (position < end || !is_closed);
}

static const Ast *call_around(const Index *index, Position position)
{
    AstList path = index_path_to(index, position);
    for (uint32_t i = path.count; i-- > 0 && path.items[i]->kind != AST_BLOCK;)
        if (path.items[i]->kind == AST_CALL && is_inside(index, path.items[i], position))
            return path.items[i];
    return NULL;
}

static uint32_t argument_at(const Index *index, const Ast *call, Position position)
{
    uint32_t count = 0;
    FOR_EACH (Ast, given, call->list) {
        Position comma = given->span.end;
        while (comma < position && byte_at(index, comma) != ',')
            comma++;
        count += comma < position;
    }
    return count;
}

static uint32_t parameter_for(const Ast *callee, const Ast *call, uint32_t argument)
{
    const Ast *given = argument < call->list.count ? call->list.items[argument] : NULL;
    if (given && given->kind == AST_ARGUMENT)
        FOR_EACH (Ast, parameter, callee->list)
            if (parameter->name == given->name)
                return parameter_at;
    return argument + (call->left->kind == AST_MEMBER && !named_scope(call->left->left));
}

static Signatures signatures_of(Index *index, const Ast *call, uint32_t argument)
{
    Signatures signatures = {0};
    EntityList candidates = candidates_of(index, call), callees = callees_of(index, call);
    unsigned best = 0;
    FOR_EACH (Entity, entity, candidates) {
        if (entity_at == MOST_SIGNATURES)
            break;
        Signature signature = {describe_heading(index, entity, NULL),
                               describe_comment(index, entity), argument};
        if (signature.heading.parameters.count > 0)
            signature.parameter = parameter_for(entity->ast, call, argument);
        unsigned score = 2 * (signature.parameter < signature.heading.parameters.count) +
                         (callees.count > 0 && callees.items[0] == entity);
        if (score > best) {
            best = score;
            signatures.likeliest = entity_at;
        }
        LIST_PUSH(index->arena, signatures.items, signature);
    }
    return signatures;
}

Signatures query_signatures(Project *project, Index *index, Position position)
{
    if (!index->module || index->module->glossary)
        return (Signatures){0};
    if (lacks_argument(index, position))
        index = project_index_with_cursor(project, index, (Span){position, position});
    if (!index)
        return (Signatures){0};
    const Ast *call = call_around(index, position);
    if (!call)
        call = call_around(index, skip_blanks_back(index, position));
    return call ? signatures_of(index, call, argument_at(index, call, position)) : (Signatures){0};
}
