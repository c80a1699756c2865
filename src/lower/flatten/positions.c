/* The checks of indexes and slices. An error shows each bound as the program gave it, whatever its
   type. */
#include "lower/flatten/order.h"

static Node *converted(Program *program, const Node *value, Type *type)
{
    Node *copy = node_clone(program, value);
    if (value->type == type)
        return copy;
    if (value->kind != NODE_NUMBER)
        return node_unary(program, NODE_CONVERT, type, value->span, copy);
    copy->number = number_convert(value->number, value->type->number, type->number);
    copy->type = type;
    return copy;
}

static Node *successor(Program *program, Node *value)
{
    Node *one = node_integer(program, value->type, 1, value->span);
    if (value->kind != NODE_NUMBER)
        return node_operator(program, OP_ADD, value, one);
    one->number = operator_of(OP_ADD)->fold(value->type->number, value->number, one->number);
    return one;
}

/* The position at `operand` as `type`. The end of a slice comes out exclusive. */
static Node *position_as(Program *program, const Node *access, uint32_t operand, Type *type)
{
    Node *position = converted(program, OPERAND(access, operand), type);
    bool is_last = operand == 2 && (access->flags & NODE_INCLUSIVE);
    return is_last ? successor(program, position) : position;
}

/* The unsigned type that is as wide as every position, or NULL if all are ints. */
static Type *wide_type(Program *program, const Node *access)
{
    Types *types = &program->types;
    NumberType widest = NUMBER_NONE;
    for (uint32_t i = 1; i < access->operands.count; i++) {
        const Type *type = OPERAND(access, i)->type;
        NumberType number = number_unsigned(type->number);
        if (type != types->integer && number > widest)
            widest = number;
    }
    return widest == NUMBER_NONE ? NULL : types->numbers[widest];
}

/* As an unsigned number, a negative position is beyond every length. */
static Node *is_in_range(Program *program, const Node *access, const Node *length, Type *wide)
{
    Node *start = position_as(program, access, 1, wide), *limit = converted(program, length, wide);
    if (access->kind == NODE_INDEX)
        return node_operator(program, OP_LT, start, limit);
    const Node *last = OPERAND(access, 2);
    Node *end = position_as(program, access, 2, wide);
    bool may_wrap = (access->flags & NODE_INCLUSIVE) && !number_is_signed(last->type->number);
    Node *ends_inside = may_wrap
                            ? node_operator(program, OP_LT, converted(program, last, wide), limit)
                            : node_operator(program, OP_LE, node_clone(program, end), limit);
    return node_operator(program, OP_AND, ends_inside, node_operator(program, OP_LE, start, end));
}

static const char *placeholder(const Node *position)
{
    return number_is_signed(position->type->number) ? "%d" : "%u";
}

static Node *wide_check(Program *program, const Node *access, const Node *length, Type *wide)
{
    Node *check = statement_new(program, NODE_CHECK, access->span,
                                is_in_range(program, access, length, wide), NULL);
    for (uint32_t i = 1; i < access->operands.count; i++)
        node_add(program, check, converted(program, OPERAND(access, i), wide));
    node_add(program, check, converted(program, length, wide));
    const char *start = placeholder(OPERAND(access, 1));
    if (access->kind == NODE_INDEX)
        check->bytes =
            arena_format(program->arena, "index %s is out of range for length %%u", start);
    else
        check->bytes = arena_format(program->arena, "slice %s%s%s is out of range for length %%u",
                                    start, access->flags & NODE_INCLUSIVE ? "..." : "..",
                                    placeholder(OPERAND(access, 2)));
    return check;
}

Node *range_check(Program *program, const Node *access, Node *length)
{
    Type *wide = wide_type(program, access);
    if (wide)
        return wide_check(program, access, length, wide);
    NodeKind kind = access->kind == NODE_INDEX ? NODE_CHECK_INDEX : NODE_CHECK_SLICE;
    Node *check = statement_new(program, kind, access->span, NULL, NULL);
    for (uint32_t i = 1; i < access->operands.count; i++)
        node_add(program, check, position_as(program, access, i, program->types.integer));
    node_add(program, check, length);
    check->flags = access->flags & NODE_INCLUSIVE;
    return check;
}

void positions_to_int(Program *program, Node *access)
{
    for (uint32_t i = 1; i < access->operands.count; i++)
        OPERAND(access, i) = position_as(program, access, i, program->types.integer);
    access->flags &= ~NODE_INCLUSIVE;
}
