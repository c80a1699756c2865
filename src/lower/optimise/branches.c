/* A merge picks each element without a jump, since jumps would often be mispredicted. But where a
   comparison takes long, a predicted jump lets the processor fetch ahead, so it gets one. A
   sort then has no use for two kinds of merge, and keeps the last, which is the general one.
     before:  (call tg_one_if (< (call compare a b) 0))
     after:   (if (< (call compare a b) 0) 1 0) */
#include "analysis/reach.h"
#include "lower/passes.h"

/* Bounds the search of the call graph. */
enum { MOST_CALLS = 40 };

/* Whether none of its callees loops, recurses or reads a string. */
static bool calls_are_brief(const Function *function, int *allowance)
{
    FOR_EACH (Function, callee, function->callees) {
        if (--*allowance < 0 || (callee->holds & HOLDS_LOOP) ||
            callee->role == ROLE_STRING_COMPARE || callee->role == ROLE_STRING_EQUAL ||
            !calls_are_brief(callee, allowance))
            return false;
    }
    return true;
}

static void make_branches(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        make_branches(program, operand);
    if (!node_has_role(node, ROLE_BRANCHLESS))
        return;
    Node *one = node_integer(program, node->type, 1, node->span);
    Node *zero = node_integer(program, node->type, 0, node->span);
    *node = *node_if(program, node->type, OPERAND(node, 0), one, zero);
}

static bool is_slow_merge(const Program *program, const Function *function)
{
    int allowance = program->unit->settings.int_bits == 64 ? MOST_CALLS : 0;
    return function && function->role == ROLE_MERGE && !calls_are_brief(function, &allowance);
}

static bool only_merges(const Node *node)
{
    bool is_list = node->kind == NODE_BLOCK && node->operands.count == 1;
    return is_list ? only_merges(OPERAND(node, 0)) : node_has_role(node, ROLE_MERGE);
}

static void keep_last_merge(Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        keep_last_merge(operand);
    if (node->kind == NODE_IF && only_merges(OPERAND(node, 1)) && only_merges(OPERAND(node, 2)))
        *node = *OPERAND(node, 2);
}

void choose_branches(Program *program)
{
    bool has_changed = false;
    FOR_EACH (Function, function, program->functions) {
        if (is_slow_merge(program, function)) {
            make_branches(program, function->body);
            has_changed = true;
        } else if (is_slow_merge(program, callee_with_role(function, ROLE_MERGE))) {
            keep_last_merge(function->body);
        }
    }
    if (has_changed)
        reach_calls(program);
}
