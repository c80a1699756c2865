/* `u >= 0` and `x == x` are fine in Tangor, above all in a function written for many types, but a
   C compiler warns about them. Passing one operand through a function keeps it quiet. */
#include "ir/glue.h"
#include "lower/passes.h"

static bool is_comparison(const Node *node)
{
    if (node->kind != NODE_OPERATOR)
        return false;
    Typing typing = operator_of(node->op)->typing;
    return typing == TYPING_EQUALITY || typing == TYPING_ORDER;
}

static void hide(Program *program, Node **slot)
{
    if ((*slot)->flags & NODE_OPAQUE)
        return;
    *slot = node_unary(program, NODE_CONVERT, (*slot)->type, (*slot)->span, *slot);
    (*slot)->flags = NODE_OPAQUE;
}

static bool holds(const Node *comparison, uint32_t constant_side, Number value)
{
    Number constant = OPERAND(comparison, constant_side)->number;
    return operator_of(comparison->op)
        ->fold(OPERAND(comparison, 0)->type->number, constant_side ? value : constant,
               constant_side ? constant : value)
        .bits;
}

static const CPlace *field_read_by(const Node *node)
{
    const Glue *glue = node->kind == NODE_CALL ? node->function->glue : NULL;
    return glue && glue->action == GLUE_READ && glue->place->whole ? glue->place : NULL;
}

/* A field of C's may be a `long` of 32 bits. */
static NumberType narrowest_type(const Node *node)
{
    const CPlace *field = field_read_by(node);
    if (!field || !c_shape_may_narrow(field->shape))
        return node->type->number;
    return number_is_signed(node->type->number) ? NUMBER_I32 : NUMBER_U32;
}

/* Whether a comparison with a constant goes one way for every value of the narrowest type that
   the other operand has passed through. */
static bool is_decided_by_range(const Node *comparison, uint32_t constant_side)
{
    const Node *other = OPERAND(comparison, 1 - constant_side);
    while (other->kind == NODE_CONVERT && type_widens(OPERAND(other, 0)->type, other->type))
        other = OPERAND(other, 0);
    if (other->kind == NODE_CONVERT && type_is_integer(OPERAND(other, 0)->type) &&
        number_bits(OPERAND(other, 0)->type->number) < number_bits(other->type->number))
        return true;
    /* Of a bit-field, it is known only that it may or may not be zero. */
    if (field_read_by(other) && field_read_by(other)->is_bit_field)
        return operator_of(comparison->op)->typing != TYPING_EQUALITY ||
               OPERAND(comparison, constant_side)->number.bits != 0;
    NumberType narrow = narrowest_type(other), wide = OPERAND(comparison, 0)->type->number;
    Number most = {.bits = number_max(narrow)},
           least = {.bits = number_is_signed(narrow) ? ~most.bits : 0};
    Number constant = OPERAND(comparison, constant_side)->number;
    bool is_inside =
        number_convert(number_convert(constant, wide, narrow), narrow, wide).bits == constant.bits;
    bool at_least = holds(comparison, constant_side, least);
    return at_least == holds(comparison, constant_side, most) &&
           (!is_inside || at_least == holds(comparison, constant_side, constant));
}

static const Node *unconverted(const Node *node)
{
    while (node->kind == NODE_CONVERT)
        node = OPERAND(node, 0);
    return node;
}

static bool is_decided_by_mask(const Node *other, uint64_t constant)
{
    other = unconverted(other);
    if (other->kind != NODE_OPERATOR || (other->op != OP_BIT_AND && other->op != OP_BIT_OR))
        return other->kind == NODE_OPERATOR && number_bits(other->type->number) < 32 &&
               (other->op == OP_BIT_XOR || other->op == OP_SHR);
    FOR_EACH (Node, mask, other->operands) {
        if (mask->kind == NODE_NUMBER && (other->op == OP_BIT_AND ? constant & ~mask->number.bits
                                                                  : ~constant & mask->number.bits))
            return true;
        if (mask->kind == NODE_OPERATOR && mask->op == other->op &&
            is_decided_by_mask(mask, constant))
            return true;
    }
    return false;
}

/* Which operand of a comparison of integers is the constant one: 0, 1, or 2 for neither. */
static uint32_t constant_side_of(const Node *node)
{
    if (!is_comparison(node) || !type_is_integer(OPERAND(node, 0)->type))
        return 2;
    return OPERAND(node, 1)->kind == NODE_NUMBER   ? 1
           : OPERAND(node, 0)->kind == NODE_NUMBER ? 0
                                                   : 2;
}

static bool are_alike(const Node *a, const Node *b)
{
    if (node_same(a, b))
        return true;
    return a->kind == NODE_OPERATOR && b->kind == NODE_OPERATOR && a->op == b->op &&
           a->operands.count == 2 && node_same(OPERAND(a, 0), OPERAND(b, 1)) &&
           node_same(OPERAND(a, 1), OPERAND(b, 0));
}

static bool is_number(const Node *node, uint64_t bits)
{
    return node->kind == NODE_NUMBER && node->number.bits == bits;
}

static bool has_number(const Node *operation, uint64_t bits)
{
    return is_number(OPERAND(operation, 0), bits) || is_number(OPERAND(operation, 1), bits);
}

/* What is complemented, if anything: GCC reads `255 - x` and `x ^ 255` as `~x` too. */
static const Node *complemented(const Node *node)
{
    if (node->kind != NODE_OPERATOR || !type_is_integer(node->type))
        return NULL;
    uint64_t ones =
        number_convert((Number){.bits = UINT64_MAX}, NUMBER_U64, node->type->number).bits;
    const Node *left = OPERAND(node, 0), *right = LIST_LAST(node->operands);
    if ((node->op == OP_SUB || node->op == OP_BIT_XOR) && is_number(left, ones))
        return right;
    return node->op == OP_BIT_NOT || (node->op == OP_BIT_XOR && is_number(right, ones)) ? left
                                                                                        : NULL;
}

/* GCC warns of comparing the complement of a number that was widened, by C or by the script. */
static bool is_widened_complement(const Node *node)
{
    const Node *operand = complemented(node);
    if (operand && operand->kind == NODE_CONVERT)
        return true;
    return operand && node->op != OP_BIT_NOT &&
           (node->type->number == NUMBER_U8 || node->type->number == NUMBER_U16);
}

/* `x & 0`, `x % 1` and `x ^ x` are the same for every x. */
static bool ignores_its_operand(const Node *operation)
{
    const Node *left = OPERAND(operation, 0), *right = LIST_LAST(operation->operands);
    switch (operation->op) {
    case OP_BIT_AND:
    case OP_MUL:
        return has_number(operation, 0);
    case OP_BIT_OR:
        return has_number(operation, number_max(operation->type->number));
    case OP_DIV:
        return is_number(left, 0) || are_alike(left, right);
    case OP_REM:
        return is_number(left, 0) || is_number(right, 1) || are_alike(left, right);
    default:
        return (operation->op == OP_BIT_XOR || operation->op == OP_SUB) && are_alike(left, right);
    }
}

/* GCC works such an operation out, and the constant may then decide a comparison. */
static bool is_constant_in_effect(const Node *node)
{
    if (node->kind != NODE_OPERATOR || !type_is_integer(node->type))
        return false;
    bool all_constant = true;
    FOR_EACH (Node, operand, node->operands)
        all_constant &= operand->kind == NODE_NUMBER || is_constant_in_effect(unconverted(operand));
    return all_constant || ignores_its_operand(node);
}

/* cc65 does not look into masks, and would pay for a call. */
static bool is_masked(const Program *program, const Node *comparison, uint32_t constant_side)
{
    return !program->unit->settings.for_cc65 &&
           is_decided_by_mask(OPERAND(comparison, 1 - constant_side),
                              OPERAND(comparison, constant_side)->number.bits);
}

static void hide_in_comparison(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (is_widened_complement(unconverted(operand)) ||
            is_constant_in_effect(unconverted(operand)))
            hide(program, &OPERAND(node, operand_at));
    uint32_t side = constant_side_of(node);
    if (are_alike(OPERAND(node, 0), OPERAND(node, 1)))
        hide(program, &OPERAND(node, 0));
    else if (side < 2 && (is_decided_by_range(node, side) || is_masked(program, node, side)))
        hide(program, &OPERAND(node, side));
}

/* `x < 1 && x > 5`: tries the values around both constants. */
static bool never_varies(const Node *logic)
{
    const Node *left = OPERAND(logic, 0), *right = OPERAND(logic, 1);
    uint32_t sides[] = {constant_side_of(left), constant_side_of(right)};
    if (left->kind == NODE_IS || right->kind == NODE_IS || sides[0] == 2 || sides[1] == 2 ||
        !node_same(OPERAND(left, 1 - sides[0]), OPERAND(right, 1 - sides[1])))
        return false;
    NumberType type = OPERAND(left, 0)->type->number;
    bool seen[2] = {false, false};
    for (size_t i = 0; i < 6; i++) {
        Number near = OPERAND(OPERAND(logic, i % 2), sides[i % 2])->number;
        near = number_convert((Number){.bits = near.bits + i / 2 - 1}, NUMBER_U64, type);
        bool a = holds(left, sides[0], near), b = holds(right, sides[1], near);
        seen[logic->op == OP_AND ? a && b : a || b] = true;
    }
    return !seen[0] || !seen[1];
}

static Node **case_subject(Node *test)
{
    test = test->kind == NODE_OPERATOR && test->op == OP_NOT ? OPERAND(test, 0) : test;
    return test->kind == NODE_IS ? &OPERAND(test, 0) : NULL;
}

/* `x == A && x == B`, and its opposite. */
static bool cases_never_vary(Node *logic)
{
    Node **left = case_subject(OPERAND(logic, 0)), **right = case_subject(OPERAND(logic, 1));
    bool left_negates = OPERAND(logic, 0)->kind != NODE_IS,
         right_negates = OPERAND(logic, 1)->kind != NODE_IS;
    return left && right && node_same(*left, *right) &&
           (left_negates != right_negates || left_negates == (logic->op == OP_OR));
}

static bool negates(const Node *a, const Node *b)
{
    return a->kind == NODE_OPERATOR && a->op == OP_NOT && node_same(OPERAND(a, 0), b);
}

/* `a || (b || c)` is written without its parentheses, which puts `b` beside `a`. */
static void hide_in_logic(Program *program, Node *logic)
{
    Node **next = &OPERAND(logic, 1);
    while ((*next)->kind == NODE_OPERATOR && (*next)->op == logic->op)
        next = &OPERAND(*next, 0);
    Node pair = *logic;
    pair.operands.items = (Node *[]){OPERAND(logic, 0), *next};
    if (never_varies(&pair) || cases_never_vary(&pair) || negates(OPERAND(logic, 0), *next) ||
        negates(*next, OPERAND(logic, 0)))
        hide(program, next);
}

/* Beside an operator, GCC sees through the cast in `(uint32_t)small`, and warns of the sign. */
static bool extends_a_small_sign(const Node *node)
{
    if (node->type->number != NUMBER_U32 && node->type->number != NUMBER_U64)
        return false;
    while (node->kind == NODE_CONVERT && !(node->flags & NODE_OPAQUE)) {
        node = OPERAND(node, 0);
        if (node->type->number == NUMBER_I8 || node->type->number == NUMBER_I16)
            return true;
    }
    return false;
}

void lower_tautologies(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands) {
        lower_tautologies(program, operand);
        if (node->kind == NODE_OPERATOR && extends_a_small_sign(operand))
            hide(program, &OPERAND(node, operand_at));
    }
    if (is_comparison(node) && !type_is_real(OPERAND(node, 0)->type)) {
        hide_in_comparison(program, node);
    } else if (node->kind == NODE_OPERATOR && (node->op == OP_AND || node->op == OP_OR)) {
        hide_in_logic(program, node);
    } else if (node->kind == NODE_IS && OPERAND(node, 0)->kind == NODE_WRAP) {
        *node = *node_bool(program, OPERAND(node, 0)->index == node->index, node->span);
    } else if (node->kind == NODE_FOR && OPERAND(node, 1)->kind == NODE_NUMBER) {
        /* The loop's test compares its counter with the limit. */
        const Node *limit = OPERAND(node, 1);
        NumberType type = limit->type->number;
        if (limit->number.bits == (number_is_signed(type) ? ~number_max(type) : 0) ||
            (node->operands.count > 3 && limit->number.bits == number_max(type)))
            hide(program, &OPERAND(node, 1));
    }
}
