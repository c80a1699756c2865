/* Reads a variable in place of a temporary that only holds a copy of it.

   before: (declare %1) (set %1 row) (check_index %1 8)
   after:  (check_index row 8) */
#include "lower/cc65/rewrite.h"

/* In statements. It keeps the work in proportion to a long block. */
enum { FARTHEST_USE = 16 };

/* `reads` serves as the number of mentions, and is left at 0 for the pass that counts reads. */
static void tally(const Node *node, bool clears)
{
    if (node->kind == NODE_VARIABLE)
        node->variable->reads = clears ? 0 : node->variable->reads + 1;
    FOR_EACH (Node, operand, node->operands)
        tally(operand, clears);
}

static bool changes(Program *program, const Node *statement, Variable *variable)
{
    Effects effects = {0};
    effects_add(program, &effects, statement);
    return effects_write(program, &effects, path_of_variable(program, variable));
}

/* A store comes after its operands are read, so it may change the original. */
static bool keeps_equal(Program *program, const Node *statement, const Node *copy, bool is_last)
{
    bool only_stores = statement->kind == NODE_SET && !has_call(statement);
    return !node_has_label(statement) && !node_holds(statement, NODE_ADDRESS) &&
           !changes(program, statement, OPERAND(copy, 0)->variable) &&
           ((is_last && only_stores) || !changes(program, statement, OPERAND(copy, 1)->variable));
}

static bool is_copy(const Node *statement)
{
    if (statement->kind != NODE_SET || OPERAND(statement, 0)->kind != NODE_VARIABLE ||
        OPERAND(statement, 1)->kind != NODE_VARIABLE)
        return false;
    const Variable *temporary = OPERAND(statement, 0)->variable;
    return !temporary->name && !temporary->is_parameter && temporary->storage == STORAGE_VALUE &&
           type_is_integer(temporary->type);
}

/* The position after the temporary's last use, or 0 if the copy is needed. */
static uint32_t end_of_uses(Program *program, const Node *block, uint32_t at)
{
    const Node *copy = OPERAND(block, at);
    const Variable *temporary = OPERAND(copy, 0)->variable;
    uint32_t left = temporary->reads - 1, end = at + 1;
    for (; left > 0 && end < block->operands.count && end - at <= FARTHEST_USE; end++) {
        left -= count_mentions(OPERAND(block, end), temporary);
        if (!keeps_equal(program, OPERAND(block, end), copy, left == 0))
            return 0;
    }
    return left == 0 ? end : 0;
}

/* The declarations that are left unused go in the pass `tidy`. */
static void forward(Program *program, Node *node)
{
    uint32_t kept = 0;
    FOR_EACH (Node, operand, node->operands) {
        uint32_t end = is_copy(operand) ? end_of_uses(program, node, operand_at) : 0;
        for (uint32_t i = operand_at + 1; i < end; i++)
            node_substitute(program, OPERAND(node, i), OPERAND(operand, 0)->variable,
                            OPERAND(operand, 1));
        if (end > 0) {
            OPERAND(operand, 1)->variable->reads += OPERAND(operand, 0)->variable->reads - 2;
            OPERAND(operand, 0)->variable->reads = 0;
            continue;
        }
        forward(program, operand);
        OPERAND(node, kept++) = operand;
    }
    node->operands.count = kept;
}

void forward_copies(Program *program, Function *function)
{
    tally(function->body, false);
    forward(program, function->body);
    tally(function->body, true);
}
