/* Places a recursive function's check of its depth. It goes as late as one check can, so that a
   call which ends the recursion pays nothing. */
#include "lower/passes.h"

#include <string.h>

static bool drops_in_cycle(const Function *function, const Node *node)
{
    const Type *dropped = node_dropped_type(node);
    for (uint32_t i = 0; dropped && i < dropped->drops.count; i++)
        if (dropped->drops.items[i]->component == function->component)
            return true;
    return false;
}

/* The host cannot call back from a `drop`, which must run even when the stack is full. */
static bool recurses(const Function *function, const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (recurses(function, operand))
            return true;
    if (node->kind == NODE_CALL && node->function->component == function->component)
        return !function->is_drop || node->function->kind != FUNCTION_EXTERN;
    return drops_in_cycle(function, node);
}

/* The one block of a statement that holds all its recursive calls, and runs at most once. */
static Node *sole_branch(const Function *function, Node *statement)
{
    if (statement->kind != NODE_IF || recurses(function, OPERAND(statement, 0)))
        return statement->kind == NODE_BLOCK ? statement : NULL;
    bool in_then = recurses(function, OPERAND(statement, 1));
    return in_then && recurses(function, OPERAND(statement, 2))
               ? NULL
               : OPERAND(statement, in_then ? 1 : 2);
}

static void insert_check(Program *program, const Function *function, Node *block, uint32_t at)
{
    node_add(program, block, NULL);
    memmove(&OPERAND(block, at + 1), &OPERAND(block, at),
            (block->operands.count - 1 - at) * sizeof(Node *));
    OPERAND(block, at) = statement_new(program, NODE_DEEPEN, function->span, NULL, NULL);
}

static void place_check(Program *program, const Function *function, Node *block)
{
    uint32_t first = 0, count = 0;
    for (uint32_t i = block->operands.count; i-- > 0;) {
        if (recurses(function, OPERAND(block, i))) {
            first = i;
            count++;
        }
    }
    Node *inner = count == 1 ? sole_branch(function, OPERAND(block, first)) : NULL;
    if (inner) {
        place_check(program, function, inner);
    } else if (count > 0) {
        insert_check(program, function, block, first);
    }
}

static bool checks_depth(const Program *program, const Function *function)
{
    return function->is_recursive && !program->unit->settings.unchecked;
}

void lower_depth_at_start(Program *program, Function *function)
{
    if (checks_depth(program, function))
        insert_check(program, function, function->body, 0);
}

void lower_depth(Program *program, Function *function)
{
    /* A generator that resumes would jump over a later check. */
    if (function->resumes)
        lower_depth_at_start(program, function);
    else if (checks_depth(program, function))
        place_check(program, function, function->body);
}
