/* Keeps in a byte what never needs more. The 6502 indexes, counts and compares by bytes.

   before: (declare %1: int) (set %1 (convert int row)) (check_index %1 8) (set x (index a %1))
   after:  (check_index row 8) (set x (index a row)) */
#include "analysis/constants.h"
#include "lower/cc65/rewrite.h"

enum { BYTE_VALUES = 256 };

/* A variable that has these notes is a candidate. */
struct Local {
    bool is_wide;
};

static bool is_widened(const Node *value)
{
    return value->kind == NODE_CONVERT && !(value->flags & NODE_OPAQUE) &&
           is_byte(OPERAND(value, 0)) && type_is_integer(value->type) &&
           number_bits(value->type->number) > 8;
}

static bool is_below(const Node *value, uint64_t limit)
{
    return value->kind == NODE_NUMBER && type_is_integer(value->type) && value->number.bits < limit;
}

static bool fits_byte(const Node *value)
{
    return is_widened(value) || is_below(value, BYTE_VALUES);
}

static Node *narrowed(Program *program, Node *value)
{
    return is_widened(value) ? OPERAND(value, 0) : converted(program, value, NUMBER_U8);
}

/* It ends where a byte wraps, which only a test after the step can tell. */
static bool counts_to_the_end(const Node *loop)
{
    const Node *limit = OPERAND(loop, 1);
    return limit->kind == NODE_NUMBER &&
           limit->number.bits + ((loop->flags & NODE_INCLUSIVE) != 0) == BYTE_VALUES;
}

static bool counts_bytes(const Node *loop)
{
    if (loop->operands.count > 3 || !fits_byte(OPERAND(loop, 0)))
        return false;
    if (counts_to_the_end(loop))
        return !node_leaves_by(LOOP_BODY(loop), NODE_CONTINUE);
    return loop->flags & NODE_INCLUSIVE ? is_below(OPERAND(loop, 1), BYTE_VALUES)
                                        : fits_byte(OPERAND(loop, 1));
}

/* Whether the node only reads that operand, or stores a byte into it. */
static bool leaves_byte(const Node *node, uint32_t position)
{
    switch (node->kind) {
    case NODE_SET:
        return position == 1 || fits_byte(OPERAND(node, 1));
    case NODE_CALL:
    case NODE_CHECK:
    case NODE_CHECK_INDEX:
    case NODE_CHECK_SLICE:
    case NODE_CONVERT:
    case NODE_FOR:
    case NODE_INDEX:
    case NODE_OPERATOR:
    case NODE_RESERVE:
    case NODE_RETURN:
    case NODE_SLICE:
        return true;
    default:
        return false;
    }
}

static void clear_notes(const Node *node)
{
    if (node_has_variable(node))
        node->variable->local = NULL;
    FOR_EACH (Node, operand, node->operands)
        clear_notes(operand);
}

static void find_candidates(Program *program, const Node *node, VariableList *candidates)
{
    FOR_EACH (Node, operand, node->operands)
        find_candidates(program, operand, candidates);
    Variable *variable = node->kind == NODE_DECLARE ? node->variable : NULL;
    if (!variable || variable->is_global || variable->storage != STORAGE_VALUE ||
        !type_is_integer(variable->type) || number_bits(variable->type->number) == 8)
        return;
    variable->local = ARENA_NEW(program->arena, struct Local);
    LIST_PUSH(program->arena, *candidates, variable);
}

static void find_wide(const Node *node)
{
    if (node->kind == NODE_FOR && node->variable->local)
        node->variable->local->is_wide |= !counts_bytes(node);
    FOR_EACH (Node, operand, node->operands) {
        if (operand->kind == NODE_VARIABLE && operand->variable->local)
            operand->variable->local->is_wide |= !leaves_byte(node, operand_at);
        find_wide(operand);
    }
}

/* Changes the types of the variables alone, and tells whether there were any. */
static bool choose_bytes(Program *program, const Node *body)
{
    VariableList candidates = {0};
    bool has_chosen = false;
    clear_notes(body);
    find_candidates(program, body, &candidates);
    find_wide(body);
    FOR_EACH (Variable, variable, candidates) {
        if (!variable->local->is_wide)
            variable->type = program->types.numbers[NUMBER_U8];
        has_chosen |= !variable->local->is_wide;
    }
    return has_chosen;
}

static Node *count_round(Rewriter *rewriter, const Node *loop)
{
    Program *program = rewriter->program;
    Span span = loop->span;
    Node *counter = node_variable(program, loop->variable, span);
    Node *next =
        node_operator(program, OP_ADD, counter, node_integer(program, counter->type, 1, span));
    Node *wraps =
        node_operator(program, OP_EQ, counter, node_integer(program, counter->type, 0, span));
    Node *body =
        statement_new(program, NODE_BLOCK, span, LOOP_BODY(loop), store_of(program, counter, next));
    node_add(program, body, branch_of(program, wraps, node_jump(program, NODE_BREAK, span), NULL));
    rewrite_add(rewriter, store_of(program, counter, narrowed(program, OPERAND(loop, 0))));
    return statement_new(program, NODE_LOOP, span, body, NULL);
}

static Node *with_byte_operands(Program *program, Node *node)
{
    for (uint32_t i = 0; i < 2; i++)
        OPERAND(node, i) = narrowed(program, OPERAND(node, i));
    return node;
}

/* Whether the operator gives for two bytes what it gives for the same numbers in a wider type. */
static bool suits_bytes(const Node *node)
{
    const Operator *row = operator_of(node->op);
    return row->typing == TYPING_EQUALITY || row->typing == TYPING_ORDER ||
           row->typing == TYPING_BITS || node->op == OP_DIV || node->op == OP_REM;
}

static Node *narrow_operator(Program *program, Node *node)
{
    Type *type = node->type;
    if (!suits_bytes(node) || !fits_byte(OPERAND(node, 0)) || !fits_byte(OPERAND(node, 1)) ||
        !(is_widened(OPERAND(node, 0)) || is_widened(OPERAND(node, 1))))
        return node;
    with_byte_operands(program, node);
    if (type->kind == TYPE_BOOL)
        return node;
    node->type = OPERAND(node, 0)->type;
    return converted(program, node, type->number);
}

static Node *narrow(Rewriter *rewriter, Node *node)
{
    Program *program = rewriter->program;
    Node *first = node->operands.count > 0 ? OPERAND(node, 0) : node;
    switch (node->kind) {
    case NODE_VARIABLE:
        if (node->type == node->variable->type || !type_is_integer(node->type))
            return node;
        return converted(program, node_variable(program, node->variable, node->span),
                         node->type->number);
    case NODE_CONVERT:
        if (node->flags || !type_is_integer(node->type) || !is_widened(first))
            return node;
        return converted(program, OPERAND(first, 0), node->type->number);
    case NODE_OPERATOR:
        return narrow_operator(program, node);
    case NODE_INDEX:
        if (is_widened(OPERAND(node, 1)))
            OPERAND(node, 1) = narrowed(program, OPERAND(node, 1));
        return node;
    case NODE_SET:
        return is_widened(first) ? with_byte_operands(program, node) : node;
    case NODE_CHECK_INDEX:
        if (!is_widened(first) || OPERAND(node, 1)->kind != NODE_NUMBER)
            return node;
        return fits_byte(OPERAND(node, 1)) ? with_byte_operands(program, node)
                                           : block_new(program, node->span);
    case NODE_FOR:
        if (first->type == node->variable->type)
            return node;
        return counts_to_the_end(node) ? count_round(rewriter, node)
                                       : with_byte_operands(program, node);
    default:
        return node;
    }
}

/* A variable may get its values from another that has just become a byte. */
void lower_bytes(Program *program, Function *function)
{
    unsigned rounds = 4;
    do
        rewrite_function(program, function, narrow);
    while (--rounds > 0 && choose_bytes(program, function->body));
    forward_copies(program, function);
}
