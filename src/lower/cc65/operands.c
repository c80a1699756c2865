/* Gives each operation the operands for which cc65 has a short sequence. For any others it goes
   through its stack or a pointer, at two to five times the cycles.

   before: (check_index i 8) (set (index a i) (+ x 1))
   after:  (if (>= i 8) (check_index i 8)) (set %1 (+ x 1)) (set (index a i) %1) */
#include "lower/cc65/rewrite.h"

/* One instruction loads it. */
static bool is_direct(const Node *value)
{
    if (value->kind == NODE_CONVERT && is_byte(value))
        value = OPERAND(value, 0);
    return value->kind == NODE_NUMBER ||
           (value->kind == NODE_VARIABLE && type_is_scalar(value->type));
}

/* A recursive function's temporaries are on the stack themselves. */
static void make_direct(Rewriter *rewriter, Node **value)
{
    if (!is_direct(*value) && !rewriter->function->is_recursive)
        *value = rewrite_spill(rewriter, *value);
}

/* Nothing but a variable goes into the index register. */
static void make_index(Rewriter *rewriter, Node **index)
{
    if (is_byte(*index) && (*index)->kind != NODE_NUMBER && (*index)->kind != NODE_VARIABLE &&
        !rewriter->function->is_recursive)
        *index = rewrite_spill(rewriter, *index);
}

static bool is_byte_indexed(const Node *place)
{
    return place->kind == NODE_INDEX && place->type->size == 1 && type_is_scalar(place->type) &&
           is_byte(OPERAND(place, 1)) && OPERAND(place, 1)->kind == NODE_VARIABLE;
}

static bool is_test(const Node *value)
{
    if (value->kind != NODE_OPERATOR)
        return false;
    Typing typing = operator_of(value->op)->typing;
    return typing == TYPING_EQUALITY || typing == TYPING_ORDER || typing == TYPING_LOGIC;
}

/* cc65 calls a routine to make a number of a test, and a branch is quicker. */
static Node *shape_store(Rewriter *rewriter, Node *store)
{
    Program *program = rewriter->program;
    Node *place = OPERAND(store, 0), *value = OPERAND(store, 1);
    if (is_byte_indexed(place)) {
        make_direct(rewriter, &OPERAND(store, 1));
        return store_of(program, place, OPERAND(store, 1));
    }
    if (place->kind != NODE_VARIABLE || !is_test(value))
        return store;
    return branch_of(program, value,
                     store_of(program, place, node_bool(program, true, value->span)),
                     store_of(program, place, node_bool(program, false, value->span)));
}

/* The runtime has functions for `~`, `-` and `<<`, but C's own operators for these. */
static Node *respell(Program *program, Node *node)
{
    Node *first = OPERAND(node, 0), *last = LIST_LAST(node->operands);
    NumberType type = first->type->number;
    Type *wide = program->types.numbers[NUMBER_U32];
    if (node->op == OP_BIT_NOT)
        return node_operator(
            program, OP_BIT_XOR, first,
            converted(program, node_integer(program, wide, UINT16_MAX, (Span){0}), type));
    if (node->op == OP_NEG)
        return node_operator(program, OP_SUB, node_integer(program, first->type, 0, node->span),
                             first);
    if (node->op != OP_SHL || last->kind != NODE_NUMBER || last->number.bits >= number_bits(type))
        return node;
    Node *factor = node_integer(program, wide, UINT64_C(1) << last->number.bits, (Span){0});
    return node_operator(program, OP_MUL, first, converted(program, factor, type));
}

/* The operator that gives the same with its operands the other way round, or OP_NONE. */
static Op mirrored(Op op)
{
    static const Op mirrors[OP_COUNT] = {[OP_ADD] = OP_ADD,
                                         [OP_MUL] = OP_MUL,
                                         [OP_BIT_AND] = OP_BIT_AND,
                                         [OP_BIT_OR] = OP_BIT_OR,
                                         [OP_BIT_XOR] = OP_BIT_XOR,
                                         [OP_EQ] = OP_EQ,
                                         [OP_NE] = OP_NE,
                                         [OP_LT] = OP_GT,
                                         [OP_GT] = OP_LT,
                                         [OP_LE] = OP_GE,
                                         [OP_GE] = OP_LE};
    return mirrors[op];
}

/* A constant is best on the right, and so is what takes no work. The carry alone tells `<` and
   `>=`, but not the other two. */
static bool is_better_mirrored(const Node *node)
{
    const Node *left = OPERAND(node, 0), *right = OPERAND(node, 1);
    if (right->kind == NODE_NUMBER || !is_direct(left))
        return false;
    return left->kind == NODE_NUMBER || !is_direct(right) || node->op == OP_GT || node->op == OP_LE;
}

/* cc65 2.19 also needs the right operand to be free of operators to be correct: when it takes the
   outer one off its stack, it may delete a load that an earlier statement uses. */
static Node *shape_operator(Rewriter *rewriter, Node *node)
{
    const Type *type = OPERAND(node, 0)->type;
    bool is_narrow = type_is_integer(type) && number_bits(type->number) <= 16;
    if (is_narrow)
        node = respell(rewriter->program, node);
    if (node->operands.count == 1 || operator_of(node->op)->typing == TYPING_LOGIC ||
        !(is_narrow || type->kind == TYPE_BOOL))
        return node;
    if (mirrored(node->op) && is_better_mirrored(node)) {
        Node *left = OPERAND(node, 0);
        node->op = (uint8_t)mirrored(node->op);
        OPERAND(node, 0) = OPERAND(node, 1);
        OPERAND(node, 1) = left;
    }
    if (node->op == OP_SUB || is_test(node) || node_holds(OPERAND(node, 1), NODE_OPERATOR))
        make_direct(rewriter, &OPERAND(node, 1));
    return node;
}

static Node *shape_call(Rewriter *rewriter, Node *call)
{
    if (node_has_role(call, ROLE_INDEXED)) {
        make_index(rewriter, &OPERAND(call, 1));
        make_direct(rewriter, &LIST_LAST(call->operands));
    }
    return call;
}

static Node *as_unsigned(Program *program, const Node *value)
{
    return converted(program, node_clone(program, value), number_unsigned(value->type->number));
}

/* A check is a call with three arguments or more, so it is made only when it is going to fail. */
static Node *guard_check(Rewriter *rewriter, Node *check)
{
    Program *program = rewriter->program;
    Node *first = OPERAND(check, 0);
    if (has_call(check) || first->kind == NODE_NUMBER)
        return check;
    Node *fails = check->kind == NODE_CHECK
                      ? node_not(program, node_clone(program, first))
                      : node_operator(program, OP_GE, as_unsigned(program, first),
                                      as_unsigned(program, OPERAND(check, 1)));
    if (check->kind == NODE_CHECK)
        OPERAND(check, 0) = node_bool(program, false, first->span);
    return branch_of(program, fails, check, NULL);
}

static Node *shape(Rewriter *rewriter, Node *node)
{
    switch (node->kind) {
    case NODE_INDEX:
        node = rewriter->function->is_recursive ? node : flat_element(rewriter, node);
        make_index(rewriter, &OPERAND(node, 1));
        return node;
    case NODE_SET:
    case NODE_INIT:
        return shape_store(rewriter, node);
    case NODE_OPERATOR:
        return shape_operator(rewriter, node);
    case NODE_CALL:
        return shape_call(rewriter, node);
    case NODE_CHECK:
    case NODE_CHECK_INDEX:
        return guard_check(rewriter, node);
    default:
        return node;
    }
}

/* It makes a function longer, so the library, which is most of a large program, goes without. */
void lower_operands(Program *program, Function *function)
{
    if (function_is_users(function))
        rewrite_function(program, function, shape);
}
