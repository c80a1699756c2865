#include "ir/tree.h"

#include <string.h>

const char *const library_own_names[] = {"init", "deinit", "error", "state"};

bool function_is_users(const Function *function)
{
    return !function->is_library && !function->is_standard;
}

bool node_is_look_up(const Node *node)
{
    return node_has_role(node, ROLE_FIND) || node_has_role(node, ROLE_LOCATE);
}

bool node_is_bool(const Node *node, bool value)
{
    return node->kind == NODE_NUMBER && node->type->kind == TYPE_BOOL && node->number.bits == value;
}

bool node_is_constructor(const Node *node)
{
    return node->kind == NODE_MAKE || node->kind == NODE_WRAP || node->kind == NODE_ARRAY;
}

bool node_is_move(const Node *node)
{
    return node->kind == NODE_TAKE && (node->flags & NODE_LAST_USE);
}

const Type *node_dropped_type(const Node *node)
{
    if (node->kind == NODE_ASSIGN || node->kind == NODE_UPDATE || node->kind == NODE_DROP)
        return OPERAND(node, 0)->type;
    if (node->kind == NODE_DECLARE)
        return node->variable->storage == STORAGE_VALUE ? node->variable->type : NULL;
    if (node->kind == NODE_LET && OPERAND(node, 0)->type != node->variable->type)
        return node->variable->type;
    return node->type->holds_resource && !node_is_place(node) ? node->type : NULL;
}

Node *node_made_field(const Node *made, uint32_t field)
{
    uint32_t position = made->order ? 0 : field;
    while (made->order && made->order[position] != field)
        position++;
    return OPERAND(made, position);
}

bool node_is_place(const Node *node)
{
    while (node_is_part(node))
        node = OPERAND(node, 0);
    return node->kind == NODE_VARIABLE || node->kind == NODE_DEREFERENCE;
}

Node **node_receiver(Node *call)
{
    Node **first = &OPERAND(call, 0);
    while ((*first)->kind == NODE_ADDRESS || (*first)->kind == NODE_RECEIVER ||
           ((*first)->kind == NODE_WRAP && type_is_open((*first)->type)))
        first = &OPERAND(*first, 0);
    return first;
}

Node *node_base(Node *node)
{
    while (node_is_part(node))
        node = OPERAND(node, 0);
    return node;
}

const Node *node_root(const Node *node)
{
    while (node_is_part(node) || node->kind == NODE_DEREFERENCE)
        node = OPERAND(node, 0);
    return node->kind == NODE_VARIABLE ? node : NULL;
}

bool node_is_simple_place(const Node *node)
{
    while (node->kind == NODE_FIELD || node->kind == NODE_DEREFERENCE ||
           (node->kind == NODE_PAYLOAD && !(node->flags & NODE_CHECKED)))
        node = OPERAND(node, 0);
    return node->kind == NODE_VARIABLE;
}

bool node_same(const Node *a, const Node *b)
{
    if (a->kind != b->kind || a->type != b->type || a->op != b->op || a->index != b->index ||
        a->operands.count != b->operands.count ||
        ((a->flags ^ b->flags) & (NODE_CAPACITY | NODE_SATURATES | NODE_OPAQUE)))
        return false;
    if (a->kind == NODE_NUMBER)
        return a->number.bits == b->number.bits;
    if (a->kind == NODE_TEXT)
        return memcmp(a->bytes, b->bytes, a->index) == 0;
    if (a->kind == NODE_VARIABLE)
        return a->variable == b->variable;
    if (!node_is_part(a) && a->kind != NODE_DEREFERENCE && a->kind != NODE_OPERATOR &&
        a->kind != NODE_CONVERT && a->kind != NODE_IS && a->kind != NODE_ZERO)
        return false;
    for (uint32_t i = 0; i < a->operands.count; i++)
        if (!node_same(OPERAND(a, i), OPERAND(b, i)))
            return false;
    return true;
}

uint32_t node_branch_count(const Node *node)
{
    switch (node->kind) {
    case NODE_IF:
    case NODE_COALESCE:
    case NODE_MATCH:
        return node->operands.count - 1;
    case NODE_TRY:
        return node->operands.count;
    case NODE_BLOCK:
    case NODE_SEQUENCE:
    case NODE_APPLY:
        return node->operands.count > 0;
    default:
        return 0;
    }
}

Node **node_branch(const Node *node, uint32_t index)
{
    if (node->kind == NODE_IF || node->kind == NODE_COALESCE)
        return &OPERAND(node, index + 1);
    if (node->kind == NODE_TRY) {
        Node **part = &OPERAND(node, index);
        return (*part)->kind == NODE_CATCH ? &OPERAND(*part, 0) : part;
    }
    if (node->kind == NODE_MATCH)
        node = OPERAND(node, index + 1);
    return &LIST_LAST(node->operands);
}

Node *clause_guard(const Node *clause)
{
    Node *guard = OPERAND(clause, clause->operands.count - 2);
    return guard->kind == NODE_GUARD ? guard : NULL;
}

Node *node_find(const Node *node, NodeKind kind)
{
    if (node->kind == kind)
        return (Node *)node;
    FOR_EACH (Node, operand, node->operands) {
        Node *found = node_find(operand, kind);
        if (found)
            return found;
    }
    return NULL;
}

bool node_holds(const Node *node, NodeKind kind)
{
    return node_find(node, kind) != NULL;
}

bool node_leaves_by(const Node *node, NodeKind jump)
{
    if (node_is_loop(node))
        return false;
    FOR_EACH (Node, operand, node->operands)
        if (node_leaves_by(operand, jump))
            return true;
    return node->kind == jump;
}

bool node_mentions(const Node *node, const Variable *variable)
{
    FOR_EACH (Node, operand, node->operands)
        if (node_mentions(operand, variable))
            return true;
    return node_has_variable(node) && node->variable == variable;
}

bool node_has_label(const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (node_has_label(operand))
            return true;
    return node->kind == NODE_LABEL && node->label->is_used;
}

bool node_has_variable(const Node *node)
{
    switch (node->kind) {
    case NODE_VARIABLE:
    case NODE_JOIN:
    case NODE_FOR:
    case NODE_LET:
    case NODE_UPDATE:
    case NODE_DECLARE:
    case NODE_BIND:
    case NODE_TARGET:
    case NODE_COALESCE:
    case NODE_CATCH:
        return true;
    case NODE_APPLY:
    case NODE_UNROLLED:
        return node->variable != NULL;
    default:
        return false;
    }
}

uint32_t count_mentions(const Node *node, const Variable *variable)
{
    uint32_t count = node->kind == NODE_VARIABLE && node->variable == variable;
    FOR_EACH (Node, operand, node->operands)
        count += count_mentions(operand, variable);
    return count;
}
