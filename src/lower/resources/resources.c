/* A function that moves from a parameter keeps it, and its callers then move the argument. So the
   functions are followed after their callees, and rewritten once all of that is known. */
#include "lower/resources/resources.h"

#include "analysis/failures.h"
#include "analysis/reach.h"
#include "lower/resources/tracker.h"

enum { MOST_HOLDERS = 2000 };

static bool is_concerned(const Function *function)
{
    return function->body && mentions_holder(function->body);
}

/* A fused chain would drop each element as it goes, where the plain one drops them at its end. */
static Node *unfuse(Node *node)
{
    if (node->kind == NODE_EITHER && mentions_holder(node))
        node = OPERAND(node, 0);
    FOR_EACH (Node, operand, node->operands)
        OPERAND(node, operand_at) = unfuse(operand);
    return node;
}

static void settle(Tracker *tracker)
{
    do {
        tracker->must_restart = false;
        tracker->labels = (Table){0};
        loans_choose(tracker, tracker->function->body);
        do
            uses_follow(tracker);
        while (tracker->must_repeat && !tracker->must_restart);
    } while (tracker->must_restart);
}

static bool find_kept(Program *program, Function *function, void *unused)
{
    (void)unused;
    Tracker tracker = {.program = program, .function = function};
    if (is_concerned(function))
        settle(&tracker);
    return tracker.keeps_more;
}

static void rewrite(Program *program, Function *function)
{
    Tracker tracker = {.program = program, .function = function};
    settle(&tracker);
    tracker.reports = true;
    uses_follow(&tracker);
    for (uint32_t i = 0; i < tracker.moves.count; i++) {
        Node **slot = tracker.moves.items[i];
        if (!node_is_move(*slot))
            *slot = node_move(program, *slot);
    }
    function->body = loans_substitute(&tracker, function->body);
    FOR_EACH (Variable, parameter, function->parameters)
        parameter->is_constant &= !parameter->is_owner;
    if (resumes_frame(function))
        frame_park_resources(program, function);
}

/* The variables, and the parts of them, that hold a resource. */
static uint32_t count_holders(Program *program, Table *seen, const Node *node)
{
    uint32_t count = 0;
    FOR_EACH (Node, operand, node->operands)
        count += count_holders(program, seen, operand);
    bool declares = node->kind == NODE_LET;
    if (!(declares ? node->variable->type : node->type)->holds_resource)
        return count;
    const Path *path =
        declares ? path_of_variable(program, node->variable) : path_of(program, node);
    if (!path || table_find(seen, (const void *)&path, sizeof(Path *)))
        return count;
    table_add(seen, program->arena, (const void *)&path, sizeof(Path *), seen);
    return count + 1;
}

/* Each use is held against every loan and every move. */
static bool can_be_followed(Program *program, const Function *function)
{
    if (count_holders(program, &(Table){0}, function->body) <= MOST_HOLDERS)
        return true;
    Diagnostic *error = diagnose(program->unit, E_LIMIT_EXCEEDED, function->span,
                                 "this keeps resources in more than %d places", MOST_HOLDERS);
    diag_hint(program->unit, error, "split it into functions, or keep them in an array");
    return false;
}

void lower_resources(Program *program)
{
    if (!program->has_resources)
        return;
    FunctionList generators = {0};
    FOR_EACH (Function, function, program->checked)
        if (resumes_frame(function))
            LIST_PUSH(program->arena, generators, function);
    holders_mark(program, &generators);
    FOR_EACH (Function, next, generators)
        frame_own_arguments(next);
    FOR_EACH (Function, function, program->checked) {
        function->body = unfuse(function->body);
        if (!can_be_followed(program, function))
            return;
        /* No call shows what a `drop` is given, which may be a part of a global that it uses. */
        if (function->is_drop)
            function->parameters.items[0]->may_alias = true;
        drops_replace_calls(program, function->body);
        loans_prepare(program, function->body);
    }
    reach_from(program, &program->checked);
    effects_analyse(program);
    failures_infer(program);
    reach_settle(program, find_kept, NULL);
    FOR_EACH (Function, function, program->functions) {
        if (function->is_drop)
            drops_check(program, function);
        if (is_concerned(function))
            rewrite(program, function);
    }
    drops_add_finisher(program);
}
