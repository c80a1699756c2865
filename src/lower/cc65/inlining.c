/* Puts the library's smallest functions in place of their calls, since cc65 inlines nothing.

   before: (set x (call _byte_hi w))
   after:  (set x (convert uint8 (>> w 8))) */
#include "analysis/constants.h"
#include "analysis/reach.h"
#include "lower/cc65/rewrite.h"

enum { MOST_NODES = 32 };

/* Takes the tree's nodes from `room`. A RETURN must be the last thing that the function does. */
static bool fits(const Node *node, bool is_last, unsigned *room)
{
    bool is_plain = node->type->is_empty || type_is_scalar(node->type);
    if (*room == 0 || !is_plain || node_is_loop(node) || node->kind == NODE_LABEL ||
        node->kind == NODE_ADDRESS || (node->kind == NODE_RETURN && !is_last) ||
        (node->kind == NODE_DECLARE && !type_is_scalar(node->variable->type)))
        return false;
    --*room;
    FOR_EACH (Node, operand, node->operands) {
        bool ends = node->kind == NODE_IF || operand_at + 1 == node->operands.count;
        if (!fits(operand, is_last && ends, room))
            return false;
    }
    return true;
}

static bool assigns(const Node *node, const Variable *variable)
{
    FOR_EACH (Node, operand, node->operands)
        if (assigns(operand, variable))
            return true;
    return (node->kind == NODE_SET || node->kind == NODE_INIT) &&
           node_mentions(OPERAND(node, 0), variable);
}

/* It changes no variable and cannot fail, so its arguments keep their values while it runs. */
static bool is_inlined(const Function *function)
{
    unsigned room = MOST_NODES;
    if (!function->body || !function->is_library || function->role != ROLE_NONE ||
        function->is_recursive || (function->effects.flags & ~(EFFECT_OUTSIDE | EFFECT_JUMPS)) ||
        !(function->result->is_empty || type_is_scalar(function->result)) ||
        !fits(function->body, true, &room))
        return false;
    FOR_EACH (Variable, parameter, function->parameters)
        if (!type_is_scalar(parameter->type) || assigns(function->body, parameter))
            return false;
    return true;
}

/* Gives each of the function's variables a stand-in, or with a NULL program takes them away. */
static void replace_locals(Program *program, const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        replace_locals(program, operand);
    if (node->kind != NODE_DECLARE)
        return;
    Variable *local = node->variable;
    local->replacement =
        program ? node_variable(program, variable_new(program, NULL, local->type, node->span),
                                node->span)
                : NULL;
}

/* The copy belongs to the caller's line. */
static void relocate(Node *node, Span span)
{
    FOR_EACH (Node, operand, node->operands)
        relocate(operand, span);
    if (node->kind != NODE_NUMBER)
        node->span = span;
}

/* What can be read any number of times in place of the argument. */
static Node *simple(Rewriter *rewriter, Node *argument)
{
    bool is_simple = argument->kind == NODE_NUMBER || argument->kind == NODE_VARIABLE;
    return is_simple ? argument : rewrite_spill(rewriter, argument);
}

static Node *body_for(Rewriter *rewriter, const Node *call)
{
    Program *program = rewriter->program;
    const Function *callee = call->function;
    FOR_EACH (Node, argument, call->operands)
        callee->parameters.items[argument_at]->replacement = simple(rewriter, argument);
    replace_locals(program, callee->body);
    Node *body = node_clone(program, callee->body);
    replace_locals(NULL, callee->body);
    FOR_EACH (Variable, parameter, callee->parameters)
        parameter->replacement = NULL;
    relocate(body, call->span);
    return constant_fold_tree(program, body);
}

/* Turns each RETURN into a store, and each IF of a constant into one of its sides. */
static void deliver(Program *program, Node *node, const Node *result)
{
    if (node->kind == NODE_IF && OPERAND(node, 0)->kind == NODE_NUMBER)
        *node = *OPERAND(node, OPERAND(node, 0)->number.bits ? 1 : 2);
    FOR_EACH (Node, operand, node->operands)
        deliver(program, operand, result);
    if (node->kind == NODE_RETURN)
        *node = node->operands.count > 0 ? *store_of(program, result, OPERAND(node, 0))
                                         : *block_new(program, node->span);
}

/* A value that is unused keeps its call, for a statement cannot be a bare expression. */
static Node *inline_call(Rewriter *rewriter, Node *node)
{
    Program *program = rewriter->program;
    if (node->kind == NODE_INIT && OPERAND(node, 1)->kind != NODE_CALL)
        node->kind = NODE_SET;
    if (node_has_role(node, ROLE_ROW))
        return row_address(program, node, simple(rewriter, OPERAND(node, 2)));
    if (node->kind != NODE_CALL || (node == rewriter->statement) != node->type->is_empty ||
        !is_inlined(node->function))
        return node;
    Node *body = body_for(rewriter, node);
    if (node->type->is_empty) {
        deliver(program, body, NULL);
        return body;
    }
    if (body->operands.count == 1 && OPERAND(body, 0)->kind == NODE_RETURN)
        return OPERAND(OPERAND(body, 0), 0);
    Node *result = rewrite_declare(rewriter, node->type, node->span);
    deliver(program, body, result);
    rewrite_add(rewriter, body);
    return result;
}

/* Callees come first, so each has had its own calls inlined. */
void lower_inlining(Program *program)
{
    FOR_EACH (Function, function, program->functions)
        if (function->body && !function->is_standard)
            rewrite_function(program, function, inline_call);
    reach_calls(program);
}
