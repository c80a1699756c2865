/* Whether code may do more than give a value. analysis/effects.c knows much more, but only of
   desugared trees. */
#include "check/operations/interfaces.h"
#include "check/warnings/survey.h"

#include <string.h>

enum { ANYTHING = EFFECT_OUTSIDE | EFFECT_RAISES };

/* Of a function. What it stores through its pointers is its caller's affair. */
typedef struct Summary Summary;
typedef LIST(Summary *) SummaryList;
struct Summary {
    const Function *function;
    unsigned flags;
    SummaryList callers;
};

/* A generator runs code from elsewhere, and a resource its `drop`. A panic in the library only
   guards a result, but one of the user's may be what the call is for. */
static unsigned of_node(const Function *function, const Node *node)
{
    if (node->kind == NODE_RAISE || node->type->kind == TYPE_ERROR || type_is_generator(node->type))
        return ANYTHING;
    const Node *changed = node_changes_operand(node) ? node_root(OPERAND(node, 0)) : NULL;
    bool panics = node->kind == NODE_PANIC || node->kind == NODE_ASSERT ||
                  (node->kind == NODE_PAYLOAD && (node->flags & NODE_CHECKED));
    bool acts = node->kind == NODE_OUTPUT || node->kind == NODE_YIELD || node->type->is_resource ||
                (panics && !function->is_library) || (changed && changed->variable->is_top_level) ||
                (node->kind == NODE_VARIABLE && node->variable->is_volatile);
    return acts ? EFFECT_OUTSIDE : 0;
}

static unsigned of_body(const Function *function, const Node *node)
{
    unsigned flags = of_node(function, node);
    FOR_EACH (const Node, operand, node->operands)
        flags |= of_body(function, operand);
    return flags;
}

/* What a function value or an interface holds today is no promise of the source. */
static unsigned of_function(const Function *function)
{
    if (function->kind == FUNCTION_PIECE)
        return function->effects.flags & EFFECT_OUTSIDE;
    if (function->is_library && function->header && strcmp(function->header, "math.h") == 0)
        return 0;
    if (!function->body || !function->instance || function->kind == FUNCTION_DISPATCHER ||
        is_interface_method(function->instance->definition))
        return ANYTHING;
    return of_body(function, function->body);
}

static Summary *summary_of(Survey *survey, const Function *function, SummaryList *fresh)
{
    uintptr_t key = (uintptr_t)function;
    Summary *summary = table_find(&survey->summaries, &key, sizeof key);
    if (summary)
        return summary;
    summary = ARENA_NEW(survey->arena, Summary);
    *summary = (Summary){.function = function, .flags = of_function(function)};
    table_add(&survey->summaries, survey->arena, &key, sizeof key, summary);
    LIST_PUSH(survey->arena, *fresh, summary);
    return summary;
}

/* Summarises what the function leads to, and then passes the flags up from callee to caller. */
static unsigned of_call(Survey *survey, const Function *function)
{
    SummaryList pending = {0};
    const Summary *wanted = summary_of(survey, function, &pending);
    FOR_EACH (Summary, caller, pending) {
        if (!caller->function->instance)
            continue;
        FOR_EACH (const Function, used, caller->function->instance->uses) {
            Summary *callee = summary_of(survey, used, &pending);
            LIST_PUSH(survey->arena, callee->callers, caller);
            caller->flags |= callee->flags;
        }
    }
    while (pending.count > 0) {
        const Summary *callee = pending.items[--pending.count];
        FOR_EACH (Summary, caller, callee->callers) {
            if (callee->flags & ~caller->flags)
                LIST_PUSH(survey->arena, pending, caller);
            caller->flags |= callee->flags;
        }
    }
    return wanted->flags;
}

static const Function *callee_of(const Node *node)
{
    switch (node->kind) {
    case NODE_ARRAY:
    case NODE_ASSIGN:
    case NODE_ASSIGN_PARTS:
    case NODE_CALL:
    case NODE_CONCATENATION:
    case NODE_ENTRY:
    case NODE_FOR_EACH:
    case NODE_GET:
    case NODE_SHOW:
        return node->function;
    default:
        return NULL;
    }
}

unsigned side_effects(Survey *survey, const Function *function, const Node *tree)
{
    unsigned flags = of_node(function, tree);
    if (node_changes_operand(tree) || tree->type->kind == TYPE_NEVER)
        flags |= EFFECT_OUTSIDE;
    if (callee_of(tree))
        flags |= of_call(survey, callee_of(tree));
    /* A `try` inside has had its own turn, and looking again would take quadratic time. */
    if (tree->kind == NODE_TRY)
        return ANYTHING;
    for (uint32_t i = 0; flags != ANYTHING && i < tree->operands.count; i++) {
        const Node *operand = OPERAND(tree, i);
        flags |= side_effects(survey, function, operand);
        if (tree->kind == NODE_CALL && operand->type->kind == TYPE_POINTER)
            flags |= EFFECT_OUTSIDE;
    }
    return flags;
}
