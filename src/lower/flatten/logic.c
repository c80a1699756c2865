/* `&&`, `||` and `if`. A right operand that needs statements gets them under its guard. */
#include "lower/flatten/order.h"

/* Keeps the left operand's value, in `variable` if there is one. */
static Node *hold_left(Flattener *flattener, Node *left, Variable *variable)
{
    if (!variable)
        return flat_hold(flattener, left);
    Node *place = node_variable(flattener->program, variable, left->span);
    flat_emit(flattener, statement_new(flattener->program, NODE_INIT, left->span,
                                       node_clone(flattener->program, place), left));
    return place;
}

bool is_logic(const Node *node)
{
    return node->kind == NODE_OPERATOR && (node->op == OP_AND || node->op == OP_OR);
}

Node *flatten_logic(Flattener *flattener, Node *node, Variable *variable)
{
    Program *program = flattener->program;
    flattener->flag = NULL;
    Node *left = flatten_operand(flattener, OPERAND(node, 0));
    if (flattener->is_unreachable || node_is_bool(left, node->op == OP_OR))
        return left;
    if (left->kind == NODE_NUMBER)
        return flatten_operand(flattener, OPERAND(node, 1));
    bool has_flag = is_logic(OPERAND(node, 0)) && left->kind == NODE_VARIABLE &&
                    left->variable == flattener->flag;
    Node *outer = flattener->block, *outer_scope = flattener->scope;
    Node *guarded = flattener->scope = flattener->block =
        statement_new(program, NODE_BLOCK, node->span, NULL, NULL);
    Node *right = flatten_operand(flattener, OPERAND(node, 1));
    bool leaves = flattener->is_unreachable;
    flattener->block = outer;
    flattener->scope = outer_scope;
    flattener->is_unreachable = false;
    if (guarded->operands.count == 0) {
        OPERAND(node, 0) = left;
        OPERAND(node, 1) = right;
        return node;
    }
    Node *result = has_flag && !variable ? left : hold_left(flattener, left, variable);
    flattener->flag = variable ? NULL : result->variable;
    if (!leaves)
        node_add(
            program, guarded,
            statement_new(program, NODE_ASSIGN, node->span, node_clone(program, result), right));
    Node *goes_on = node_clone(program, result);
    flat_emit(flattener, node_if(program, program->types.nothing,
                                 node->op == OP_AND ? goes_on : node_not(program, goes_on), guarded,
                                 statement_new(program, NODE_BLOCK, node->span, NULL, NULL)));
    return result;
}

static bool is_operator(const Node *node, Op op)
{
    return node->kind == NODE_OPERATOR && node->op == op;
}

/* Without an `else`, `a && b` is one `if` inside another, and a loop's test of it is two tests.
   Neither then needs a flag. */
static bool split_condition(Flattener *flattener, Node *node, Sink sink)
{
    Program *program = flattener->program;
    Node *condition = OPERAND(node, 0), *then = OPERAND(node, 1);
    if (OPERAND(node, 2)->kind != NODE_ZERO || sink.kind != TO_NOWHERE)
        return false;
    if (is_operator(condition, OP_AND)) {
        Node *inner = node_if(program, node->type, OPERAND(condition, 1), then, NULL);
        flatten_if(flattener, node_if(program, node->type, OPERAND(condition, 0), inner, NULL),
                   sink);
        return true;
    }
    if (then->kind != NODE_BREAK || !is_operator(condition, OP_NOT) ||
        !is_operator(OPERAND(condition, 0), OP_AND))
        return false;
    FOR_EACH (Node, part, OPERAND(condition, 0)->operands)
        flatten_to(flattener,
                   node_if(program, node->type, node_operator(program, OP_NOT, part, NULL),
                           node_clone(program, then), NULL),
                   sink);
    return true;
}

static bool is_lone_if(const Node *block)
{
    return block->operands.count == 1 && OPERAND(block, 0)->kind == NODE_IF &&
           OPERAND(OPERAND(block, 0), 2)->operands.count == 0;
}

void flatten_if(Flattener *flattener, Node *node, Sink sink)
{
    Program *program = flattener->program;
    if (split_condition(flattener, node, sink))
        return;
    Node *condition = flatten_operand(flattener, OPERAND(node, 0));
    if (flattener->is_unreachable && !flat_has_label(flattener, node))
        return;
    /* A jump may still enter a branch, whatever became of the condition. */
    if (flattener->is_unreachable)
        condition = node_bool(program, false, node->span);
    flattener->is_unreachable = false;
    if (condition->kind == NODE_NUMBER &&
        !flat_has_label(flattener, OPERAND(node, condition->number.bits ? 2 : 1))) {
        flatten_to(flattener, OPERAND(node, condition->number.bits ? 1 : 2), sink);
        return;
    }
    bool was_split = OPERAND(node, 1)->kind == NODE_IF;
    Node *then = flatten_apart(flattener, OPERAND(node, 1), sink);
    bool then_leaves = flattener->is_unreachable;
    flattener->is_unreachable = false;
    Node *otherwise = flatten_apart(flattener, OPERAND(node, 2), sink);
    flattener->is_unreachable &= then_leaves;
    if (was_split && otherwise->operands.count == 0 && is_lone_if(then)) {
        condition = node_operator(program, OP_AND, condition, OPERAND(OPERAND(then, 0), 0));
        then = OPERAND(OPERAND(then, 0), 1);
    }
    Node *branch = node_if(program, program->types.nothing, condition, then, otherwise);
    branch->span = node->span;
    node_add(program, flattener->block, branch);
}
