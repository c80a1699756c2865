#include "analysis/lifetimes.h"

/* Where the walk stands in a block. */
typedef struct {
    const Node *block; /* NULL once the walk has left it */
    uint32_t at;
} Cursor;

typedef struct {
    const Cursor *cursor;
    const Node *block; /* NULL for the whole body */
    uint32_t first, last;
} Lifetime;

typedef struct {
    Arena *arena;
    Table *variables;
    const Function *function;
} Walker;

static Lifetime *entry_for(const Walker *walker, const Variable *variable, const Cursor *start)
{
    const void *key[] = {walker->function, variable};
    Lifetime *lifetime = table_find(walker->variables, (const void *)key, sizeof key);
    if (!lifetime) {
        lifetime = ARENA_NEW(walker->arena, Lifetime);
        if (start)
            *lifetime = (Lifetime){start, start->block, start->at, start->at};
        table_add(walker->variables, walker->arena, (const void *)key, sizeof key, lifetime);
    }
    return lifetime;
}

static void walk(const Walker *walker, const Node *node, Cursor *cursor)
{
    if (node->kind == NODE_BLOCK) {
        cursor = ARENA_NEW(walker->arena, Cursor);
        for (cursor->block = node; cursor->at < node->operands.count; cursor->at++)
            walk(walker, OPERAND(node, cursor->at), cursor);
        cursor->block = NULL;
        return;
    }
    FOR_EACH (Node, operand, node->operands)
        walk(walker, operand, cursor);
    if (node->kind != NODE_LET && node->kind != NODE_VARIABLE)
        return;
    Lifetime *lifetime = entry_for(walker, node->variable, node->kind == NODE_LET ? cursor : NULL);
    if (lifetime->block && lifetime->cursor->block)
        lifetime->last = lifetime->cursor->at;
    else
        lifetime->block = NULL;
}

const Node *lifetime_of(Arena *arena, Lifetimes *lifetimes, const Function *function,
                        const Variable *variable)
{
    Walker walker = {arena, &lifetimes->variables, function};
    if (!table_find(&lifetimes->functions, (const void *)&function, sizeof(Function *))) {
        table_add(&lifetimes->functions, arena, (const void *)&function, sizeof(Function *), arena);
        walk(&walker, function->body, NULL);
    }
    const Lifetime *lifetime = entry_for(&walker, variable, NULL);
    if (!lifetime->block)
        return function->body;
    Node *stretch = ARENA_NEW(arena, Node);
    *stretch = *lifetime->block;
    stretch->operands.items += lifetime->first;
    stretch->operands.count = lifetime->last - lifetime->first + 1;
    return stretch;
}
