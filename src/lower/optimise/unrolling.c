/* Marks the loops of a few turns that are worth unrolling, such as one over a cell's neighbours.
   At -O2, GCC unrolls only what that makes shorter.
     before:  for (i = 0; i < steps.len; i++) ...
     after:   TG_UNROLL for (i = 0; i < 4; i++) ... */
#include "lower/passes.h"

/* The first is also in TG_UNROLL. The second counts statements. */
enum { MOST_TURNS = 9, LARGEST_UNROLLED = 200 };

typedef struct {
    Program *program;
    const Node *table; /* the last that a view was given, on every way to here */
} Unroller;

/* The elements of a constant array, if that is what the node names; or else 0. */
static uint32_t known_length(const Unroller *unroller, const Node *array)
{
    if (array->kind != NODE_VARIABLE)
        return 0;
    const Node *rom = array->variable->rom, *table = unroller->table;
    if (rom)
        return rom->kind == NODE_ARRAY && !(rom->flags & NODE_REPEATED) ? rom->operands.count : 0;
    bool is_table = table && array->variable->is_constant && node_same(OPERAND(table, 0), array);
    return is_table ? table->operands.count - 1 : 0;
}

/* 0 if they are unknown or many. */
static uint32_t count_turns(const Unroller *unroller, const Node *loop)
{
    if (loop->kind != NODE_FOR || loop->operands.count != 3)
        return 0;
    const Node *first = OPERAND(loop, 0), *limit = OPERAND(loop, 1);
    uint64_t end = limit->kind == NODE_LENGTH ? known_length(unroller, OPERAND(limit, 0)) : 0;
    if (first->kind != NODE_NUMBER || (limit->kind != NODE_NUMBER && end == 0))
        return 0;
    end = limit->kind == NODE_NUMBER ? limit->number.bits : end;
    uint64_t turns = end - first->number.bits + (loop->flags & NODE_INCLUSIVE ? 1 : 0);
    return turns <= MOST_TURNS ? (uint32_t)turns : 0;
}

/* GCC may ignore the hint, with a warning, unless the limit is a plain number. */
static void mark(const Unroller *unroller, Node *loop)
{
    const Node *limit = OPERAND(loop, 1);
    loop->flags |= NODE_UNROLLS;
    if (limit->kind == NODE_LENGTH)
        OPERAND(loop, 1) = node_integer(unroller->program, limit->type,
                                        known_length(unroller, OPERAND(limit, 0)), limit->span);
}

/* Gives the statements of a tree once it is unrolled. One that keeps a loop counts as too many. */
static uint64_t walk(Unroller *unroller, Node *node, bool is_repeated)
{
    if (node->kind == NODE_TABLE || node->kind == NODE_LABEL)
        unroller->table = node->flags & NODE_BORROWED ? node : NULL;
    const Node *table = unroller->table;
    uint64_t size = node->kind == NODE_LABEL ? LARGEST_UNROLLED : 0;
    if (node->kind == NODE_CALL && node->function->role != ROLE_NONE)
        size += node->function->weight / 2;
    FOR_EACH (Node, operand, node->operands)
        size += (node->kind == NODE_BLOCK && operand->kind != NODE_DECLARE) +
                walk(unroller, operand, is_repeated || node_is_loop(node));
    unroller->table = unroller->table ? table : NULL;
    if (!node_is_loop(node))
        return size;
    uint32_t turns = count_turns(unroller, node);
    if (!is_repeated || turns < 2 || size * turns > LARGEST_UNROLLED)
        return size + LARGEST_UNROLLED;
    mark(unroller, node);
    return size * turns;
}

void hint_unrolling(Program *program, Function *function)
{
    Unroller unroller = {.program = program};
    walk(&unroller, function->body, function->is_repeated && !program->unit->settings.units);
}
