#include "analysis/constants.h"

#include "ir/build.h"

#include <string.h>

/* These keep a script that doubles a constant from exhausting the compiler. */
enum { LONGEST_JOINED_TEXT = 1 << 20, MOST_JOINED_TEXT = 64 << 20 };

bool constant_fails(const Node *node, Number last)
{
    if (operator_of(node->op)->typing == TYPING_SHIFT)
        return (int64_t)last.bits < 0;
    return operator_divides(node->op) && type_is_integer(node->type) && last.bits == 0;
}

Number constant_apply(const Node *node, Number first, Number last)
{
    NumberType from = OPERAND(node, 0)->type->number, to = node->type->number;
    if (node->kind == NODE_OPERATOR)
        return operator_of(node->op)->fold(from, first, last);
    Number number = number_convert(first, from, to);
    if (!(node->flags & NODE_SATURATES))
        return number;
    bool is_negative = number_is_signed(from) && (int64_t)first.bits < 0;
    if (is_negative && number.bits != first.bits)
        number.bits = ~number_max(to);
    else if (!is_negative && first.bits > number_max(to))
        number.bits = number_max(to);
    return number;
}

/* A chain of joins grows in place, since copying at each link would take quadratic room. */
Node *constant_join(Program *program, const Node *left, const Node *right)
{
    Buffer *joined = &program->last_join;
    size_t length = (size_t)left->index + right->index;
    bool continues = left->bytes == joined->bytes && left->index == joined->length;
    size_t added = continues ? right->index : length;
    if (length > LONGEST_JOINED_TEXT || program->joined_bytes + added > MOST_JOINED_TEXT)
        return NULL;
    program->joined_bytes += added;
    if (!continues || length > joined->capacity) {
        joined->capacity = continues ? 2 * length : length;
        joined->bytes = arena_alloc(program->arena, joined->capacity + 1);
        memcpy(joined->bytes, left->bytes, left->index);
    }
    memcpy(joined->bytes + left->index, right->bytes, right->index);
    joined->length = length;
    return node_text(program, joined->bytes, length, left->span);
}

static Node *fold_numbers(Program *program, Node *node)
{
    Node *first = OPERAND(node, 0), *last = LIST_LAST(node->operands);
    if ((node->op == OP_AND || node->op == OP_OR) && first->kind == NODE_NUMBER)
        return node_is_bool(first, node->op == OP_OR) ? first : last;
    if (last->kind != NODE_NUMBER ||
        (node->kind == NODE_OPERATOR && constant_fails(node, last->number)))
        return node;
    node->flags &= ~NODE_CHECKED;
    if (first->kind != NODE_NUMBER)
        return node;
    return node_integer(program, node->type, constant_apply(node, first->number, last->number).bits,
                        node->span);
}

static Node *fold_comparison(Program *program, Node *call)
{
    bool equates = node_has_role(call, ROLE_STRING_EQUAL);
    if (!equates && !node_has_role(call, ROLE_STRING_COMPARE))
        return call;
    const Node *a = OPERAND(call, 0), *b = OPERAND(call, 1);
    if (a->kind != NODE_TEXT || b->kind != NODE_TEXT)
        return call;
    int order = memcmp(a->bytes, b->bytes, a->index < b->index ? a->index : b->index);
    if (order == 0)
        order = (a->index > b->index) - (a->index < b->index);
    int64_t sign = (order > 0) - (order < 0);
    return node_integer(program, call->type, equates ? sign == 0 : (uint64_t)sign, call->span);
}

static Node *fold_interpolation(Program *program, Node *node)
{
    Node *whole = NULL;
    FOR_EACH (Node, part, node->operands) {
        Node *text = part->kind == NODE_SHOW ? OPERAND(part, 0) : part;
        if (text->kind != NODE_TEXT)
            return node;
        whole = whole ? constant_join(program, whole, text) : text;
        if (!whole)
            return node;
    }
    return whole ? whole : node;
}

Node *constant_fold(Program *program, Node *node)
{
    switch (node->kind) {
    case NODE_OPERATOR:
    case NODE_CONVERT:
        return fold_numbers(program, node);
    case NODE_CALL:
        return fold_comparison(program, node);
    case NODE_INTERPOLATION:
        return fold_interpolation(program, node);
    default:
        return node;
    }
}

Node *constant_fold_tree(Program *program, Node *node)
{
    if (node->type->kind == TYPE_ERROR)
        return node;
    FOR_EACH (Node, operand, node->operands)
        OPERAND(node, operand_at) = constant_fold_tree(program, operand);
    return constant_fold(program, node);
}
