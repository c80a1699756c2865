/* A merge picks each element without a jump, since jumps would often be mispredicted. But where a
   comparison takes long, a predicted jump lets the processor fetch ahead, so it gets one.
     before:  (call tg_one_if (< (call compare a b) 0))
     after:   (if (< (call compare a b) 0) 1 0) */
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

static bool avoids_branches(const Function *function)
{
    FOR_EACH (Function, callee, function->callees)
        if (callee->role == ROLE_BRANCHLESS)
            return true;
    return false;
}

void choose_branches(Program *program)
{
    FOR_EACH (Function, function, program->functions) {
        int allowance = program->unit->settings.int_bits == 64 ? MOST_CALLS : 0;
        if (avoids_branches(function) && !calls_are_brief(function, &allowance))
            make_branches(program, function->body);
    }
}
