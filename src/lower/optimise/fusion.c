/* Picks the fused form of a chain of `map`, `filter` and `fold`, wherever nobody could tell. */
#include "lower/passes.h"

/* A stage's own effects, with those of reading its function and its start. */
static Effects stage_effects(Program *program, const Node *stage)
{
    Effects effects = {0};
    effects_add_call(program, &effects, stage);
    for (uint32_t i = 1; i < stage->operands.count; i++)
        effects_add(program, &effects, OPERAND(stage, i));
    return effects;
}

static bool changes_own_arguments(Program *program, const Node *stage)
{
    Effects running = {0}, reading = {0};
    effects_add_call(program, &running, stage);
    effects_add(program, &reading, LIST_LAST(stage->operands));
    running.flags &= EFFECT_WRITES;
    reading.flags = 0;
    return effects_conflict(program, &running, &reading);
}

static bool can_fuse(Program *program, const Node *last)
{
    /* `any` and `all` stop early, and the stages before them would stop too. */
    bool stops_early = node_has_role(last, ROLE_ANY) || node_has_role(last, ROLE_ALL);
    for (const Node *stage = last; stage->flags & NODE_IN_CHAIN; stage = OPERAND(stage, 0)) {
        Effects own = stage_effects(program, stage);
        if (changes_own_arguments(program, stage) ||
            (stops_early && stage != last && (own.flags & ~(unsigned)EFFECT_ALLOCATES)))
            return false;
        for (const Node *earlier = OPERAND(stage, 0); earlier->flags & NODE_IN_CHAIN;
             earlier = OPERAND(earlier, 0)) {
            Effects other = stage_effects(program, earlier);
            if (effects_conflict(program, &own, &other))
                return false;
        }
    }
    return true;
}

void lower_fusion(Program *program, Node *node)
{
    if (node->kind == NODE_EITHER)
        *node = *OPERAND(node, can_fuse(program, OPERAND(node, 0)));
    FOR_EACH (Node, operand, node->operands)
        lower_fusion(program, operand);
}

void lower_without_fusion(Program *program, Node *node)
{
    if (node->kind == NODE_EITHER)
        *node = *OPERAND(node, 0);
    FOR_EACH (Node, operand, node->operands)
        lower_without_fusion(program, operand);
}
