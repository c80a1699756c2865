#include "check/operations/operators.h"

#include "check/infer/guesses.h"
#include "check/operations/c_glue.h"
#include "check/operations/calls.h"
#include "check/operations/compare.h"
#include "check/operations/convert.h"
#include "check/operations/join.h"
#include "check/operations/overloads.h"
#include "check/operations/parts.h"
#include "check/operations/text.h"
#include "check/types/annotations.h"

static bool is_flexible(const Node *node)
{
    return node->flags & NODE_FLEXIBLE;
}

static Node *beside_real(Context *context, Node *integer, const Node *real)
{
    if (is_flexible(integer))
        return convert(context, integer, real->type, "the operand");
    Node *converted = convert_number(context, integer, real->type);
    converted->flags |= real->flags & NODE_FLEXIBLE;
    return converted;
}

bool balance_numbers(Context *context, Node **left, Node **right)
{
    Type *a = (*left)->type, *b = (*right)->type;
    if (a == b)
        return true;
    if (type_is_real(a) != type_is_real(b)) {
        Node **integer = type_is_real(a) ? right : left;
        *integer = beside_real(context, *integer, type_is_real(a) ? *left : *right);
        return true;
    }
    bool left_yields =
        is_flexible(*left) != is_flexible(*right) ? is_flexible(*left) : type_widens(a, b);
    left_yields |= is_flexible(*left) && c_constant_overflows(*right, a);
    if (!left_yields && !is_flexible(*right) && !type_widens(b, a))
        return false;
    if (left_yields)
        *left = convert(context, *left, b, "the operand");
    else
        *right = convert(context, *right, a, "the operand");
    return true;
}

static bool overload_takes_real(Context *context, Op op, Node *left, Node *right)
{
    Node *operands[] = {left, right};
    for (size_t i = 0; i < COUNT_OF(operands); i++)
        if (type_is_integer(operands[i]->type))
            operands[i] =
                convert_number(context, operands[i], context->types->numbers[NUMBER_DOUBLE]);
    return find_operator(context, op, operands, 2) != NULL;
}

static void hint_at_operands(Context *context, Diagnostic *error, Op op, Node *left, Node *right)
{
    Unit *unit = context->unit;
    const Operator *row = operator_of(op);
    Type *a = left->type, *b = right->type;
    if (op == OP_ADD && (a->kind == TYPE_STRING || b->kind == TYPE_STRING) &&
        hint_at_character(context, error, a->kind == TYPE_STRING ? right : left))
        return;
    if (row->typing == TYPING_BITS && (a->kind == TYPE_BOOL) != (b->kind == TYPE_BOOL))
        diag_hint(unit, error, "a comparison binds tighter than '%s': write '(a %s b) == c'",
                  row->spelling, row->spelling);
    else if (row->typing == TYPING_ORDER && a->kind == TYPE_BOOL && b->kind == TYPE_NUMBER)
        diag_hint(unit, error, "comparisons do not chain: write 'a < b && b < c'");
    else if (a->kind == TYPE_OPTIONAL || a->kind == TYPE_POINTER)
        hint_at_conversion(context, error, a, a->element);
    else if (b->kind == TYPE_OPTIONAL && b->element->kind == TYPE_UNKNOWN)
        hint_at_conversion(context, error, b, a);
    else if (b->kind == TYPE_OPTIONAL || b->kind == TYPE_POINTER)
        hint_at_conversion(context, error, b, b->element);
    else if (overload_takes_real(context, op, left, right))
        diag_hint(unit, error, "its overload takes a real: convert the integer with 'double(...)'");
    else if (type_holds_declared(context->types, a) || type_holds_declared(context->types, b))
        diag_hint(unit, error, "define it: 'fun (%s)(a: %s, b: %s) = ...'",
                  row->typing == TYPING_ORDER ? "<=>" : row->spelling, type_name(context->types, a),
                  type_name(context->types, b));
    else if (type_is_integer(a) && type_is_integer(b))
        diag_hint(unit, error,
                  "neither type holds all values of the other: convert one, as in '%s(...)'",
                  type_name(context->types, a));
    else if (a->kind == TYPE_NUMBER && b->kind == TYPE_NUMBER)
        diag_hint(unit, error, "it takes integers: convert with 'int(...)'");
    else if (op == OP_ADD && (a->kind == TYPE_STRING || b->kind == TYPE_STRING))
        diag_hint(unit, error, "put the value into the text: \"...${value}\"");
    else if (op == OP_MUL && (a->kind == TYPE_STRING || b->kind == TYPE_STRING))
        diag_hint(unit, error, "write 'text.repeat(count)'");
    else if (op == OP_MUL && a->kind == TYPE_ARRAY && type_is_integer(b))
        diag_hint(unit, error, "write 'array(count, value)'");
    else if (a->kind == TYPE_CALLABLE && b->kind != TYPE_CALLABLE)
        hint_at_conversion(context, error, a, context->types->integer);
    else if (op == OP_ADD && a->kind == TYPE_ARRAY && a->element == b)
        diag_hint(unit, error, "add one element with 'push', or write it as '[element]'");
    else if ((a->number == NUMBER_U8 && b->kind == TYPE_STRING) ||
             (b->number == NUMBER_U8 && a->kind == TYPE_STRING))
        diag_hint(unit, error, "indexing a string gives a byte: compare it with one, such as 'a'");
    else if (a->kind == TYPE_C_POINTER && type_is_integer(b) && (op == OP_ADD || op == OP_SUB))
        diag_hint(unit, error, "point at another element with '&pointer[n]'");
    else if ((a->kind == TYPE_C_POINTER && b->kind == TYPE_STRING) ||
             (b->kind == TYPE_C_POINTER && a->kind == TYPE_STRING))
        diag_hint(unit, error, "copy the pointer's text with 'c_string(pointer)'");
    else if (type_is_unit(a) || type_is_unit(b))
        hint_at_conversion(context, error, context->types->nothing, context->types->integer);
}

static Node *refuse(Context *context, Op op, Node *left, Node *right, Span mark)
{
    Diagnostic *error =
        error_at(context, E_INVALID_OPERANDS, mark, "'%s' does not work on %s and %s",
                 operator_of(op)->spelling, type_name(context->types, left->type),
                 type_name(context->types, right->type));
    hint_at_operands(context, error, op, left, right);
    add_clue(context, left->type);
    add_clue(context, right->type);
    return error_node(context, mark);
}

static Node *operate(Context *context, Op op, Node *left, Node *right, Span mark)
{
    Node *node = node_operator(context->program, op, left, right);
    Typing typing = operator_of(op)->typing;
    bool keeps_type = typing == TYPING_NUMBERS || typing == TYPING_INTEGERS ||
                      typing == TYPING_BITS || typing == TYPING_SHIFT;
    if (keeps_type && is_flexible(left) && (!right || typing == TYPING_SHIFT || is_flexible(right)))
        node->flags |= NODE_FLEXIBLE;
    if (operator_divides(op) && type_is_integer(left->type))
        node->flags |= context->checks;
    node->span = mark;
    return node;
}

static Node *apply_logic(Context *context, Op op, Node *left, Node *right, Span mark)
{
    const char *what = op == OP_AND ? "'&&'" : "'||'";
    left = convert(context, left, context->types->boolean, what);
    if (left->type->kind == TYPE_BOOL)
        right = convert(context, right, context->types->boolean, what);
    if (left->type->kind != TYPE_BOOL || right->type->kind == TYPE_ERROR)
        return incomplete(context, (Node *[]){left, right}, 2, mark);
    return operate(context, op, left, right, mark);
}

static Node *apply_shift(Context *context, Op op, Node *left, Node *right, Span mark)
{
    if (!type_is_integer(left->type) || !type_is_integer(right->type))
        return refuse(context, op, left, right, mark);
    bool may_be_negative = number_is_signed(right->type->number);
    Node *node = operate(context, op, left, convert_position(context, right, "the count"), mark);
    node->flags |= may_be_negative ? context->checks : 0;
    return node;
}

/* `!=` comes from an overload of `==`, and the orderings from one of `<=>`. */
static Node *apply_overload(Context *context, Op op, Node *left, Node *right, Span mark)
{
    Program *program = context->program;
    Node *operands[] = {left, right};
    uint32_t count = right ? 2 : 1;
    Definition *overload = find_operator(context, op, operands, count);
    if (overload) {
        Call call = call_new(context, overload->name, operands, count, mark);
        return call_definition(context, overload, &call);
    }
    Op base = op == OP_NE ? OP_EQ : operator_of(op)->typing == TYPING_ORDER ? OP_COMPARE : OP_NONE;
    Node *result = base != OP_NONE ? apply_overload(context, base, left, right, mark) : NULL;
    if (!result || op == OP_NE)
        return result ? apply_unary(context, OP_NOT, result, mark) : NULL;
    result = convert(context, result, context->types->integer, "the result of '<=>'");
    return apply_binary(context, op, result,
                        node_integer(program, context->types->integer, 0, mark), mark);
}

static Node *apply_comparison(Context *context, Op op, Node *left, Node *right, Span mark)
{
    Program *program = context->program;
    bool is_equality = operator_of(op)->typing == TYPING_EQUALITY;
    bool has_c_pointer = left->type->kind == TYPE_C_POINTER || right->type->kind == TYPE_C_POINTER;
    Node *same = is_equality && has_c_pointer ? compare_c_pointers(context, op, left, right) : NULL;
    if (same)
        return same;
    Node *operands[] = {left, right};
    Type *type = common_type(context, operands, 2);
    bool tests_null = is_equality && (left->kind == NODE_ZERO || right->kind == NODE_ZERO);
    if (type && tests_null && left->type->kind == TYPE_OPTIONAL &&
        right->type->kind == TYPE_OPTIONAL)
        return node_is(program, left->kind == NODE_ZERO ? right : left,
                       op == OP_EQ ? CASE_NULL : CASE_SOME);
    if (!type || (tests_null && left->type->kind != right->type->kind))
        return refuse(context, op, left, right, mark);
    Type *obstacle = find_incomparable(context, type, is_equality ? OP_EQ : OP_COMPARE);
    if (obstacle) {
        const char *name = type_name(context->types, obstacle);
        Diagnostic *error =
            error_at(context, E_NOT_COMPARABLE, mark, "'%s' does not work on %s, since %s %s",
                     operator_of(op)->spelling, type_name(context->types, type),
                     is_equality && obstacle->kind != TYPE_C_STRUCT ? "functions" : name,
                     is_equality ? "cannot be compared" : "has no order");
        if (obstacle->definition)
            diag_hint(context->unit, error, "give it one: 'fun (<=>)(a: %s, b: %s) = ...'", name,
                      name);
        else if (type->kind == TYPE_OPTIONAL && !is_equality)
            hint_at_conversion(context, error, type, context->types->integer);
        return error_node(context, mark);
    }
    join_values(context, operands, 2, "operands");
    operands[0]->span = mark;
    if (is_equality) {
        Node *equal = equal_values(context, operands[0], operands[1], node_unit(program, mark));
        return op == OP_EQ || type_is_bottom(equal->type) ? equal : node_not(program, equal);
    }
    Node *order = compare_values(context, operands[0], operands[1]);
    if (op == OP_COMPARE || type_is_bottom(order->type))
        return order;
    return node_operator(program, op, order, node_integer(program, order->type, 0, mark));
}

/* The width of a number is no difference, nor is the unknown content of `[]` or `null`. */
static bool are_alike(const Type *a, const Type *b)
{
    if (a == b || a->kind == TYPE_UNKNOWN || b->kind == TYPE_UNKNOWN)
        return true;
    if (a->kind != b->kind)
        return false;
    if (a->kind == TYPE_NUMBER)
        return type_is_real(a) == type_is_real(b);
    return (a->kind == TYPE_ARRAY || a->kind == TYPE_OPTIONAL) && are_alike(a->element, b->element);
}

static bool may_hold(const Type *optional, const Type *type)
{
    return optional->kind == TYPE_OPTIONAL && optional->element->kind != TYPE_UNKNOWN &&
           are_alike(optional->element, type);
}

static Node *apply_strict_equality(Context *context, Op op, Node *left, Node *right, Span mark)
{
    const Type *a = left->type, *b = right->type;
    if (are_alike(a, b) || may_hold(a, b) || may_hold(b, a) || type_is_bottom(a) ||
        type_is_bottom(b))
        return apply_binary(context, op == OP_SAME ? OP_EQ : OP_NE, left, right, mark);
    Node *steps = sequence_add(context->program, sequence_new(context->program, mark), left);
    sequence_add(context->program, steps, right);
    return sequence_add(context->program, steps,
                        node_bool(context->program, op == OP_DIFFERENT, mark));
}

static Node *combine_sets(Context *context, Op op, Node *left, Node *right, Span mark)
{
    Node *operands[] = {left, right};
    Type *type = common_type(context, operands, 2);
    if (!type || type->kind != TYPE_SET || (op != OP_BIT_AND && op != OP_SUB && op != OP_BIT_OR))
        return NULL;
    if (op == OP_BIT_OR)
        return concatenate(context, left, right, mark);
    join_values(context, operands, 2, "operands");
    return call_library(context, op == OP_SUB ? "_difference" : "_intersection", operands, 2, mark);
}

Node *apply_binary(Context *context, Op op, Node *left, Node *right, Span mark)
{
    if (op == OP_SAME || op == OP_DIFFERENT)
        return apply_strict_equality(context, op, left, right, mark);
    if (op == OP_FLOOR_DIV && !(type_is_integer(left->type) && type_is_integer(right->type)))
        op = OP_DIV;
    Typing typing = operator_of(op)->typing;
    if (typing == TYPING_LOGIC)
        return apply_logic(context, op, left, right, mark);
    Node *instead = incomplete(context, (Node *[]){left, right}, 2, mark);
    if (!instead)
        instead = apply_overload(context, op, left, right, mark);
    if (instead)
        return instead;
    if (typing == TYPING_SHIFT)
        return apply_shift(context, op, left, right, mark);
    if (typing == TYPING_EQUALITY && left->type->kind == TYPE_POINTER &&
        right->type->kind == TYPE_POINTER)
        return apply_binary(context, op, look_through(context, left), look_through(context, right),
                            mark);
    if (left->type->kind == TYPE_NUMBER && right->type->kind == TYPE_NUMBER) {
        bool has_real = type_is_real(left->type) || type_is_real(right->type);
        if ((has_real && (typing == TYPING_INTEGERS || typing == TYPING_BITS)) ||
            !balance_numbers(context, &left, &right)) {
            Node *exact = operate_on_c_integer(context, op, left, right, mark);
            return exact ? exact : refuse(context, op, left, right, mark);
        }
        return operate(context, op, left, right, mark);
    }
    if (typing == TYPING_BITS && left->type->kind == TYPE_BOOL && right->type == left->type)
        return operate(context, op, left, right, mark);
    if (context->rules->has_few_operators && typing != TYPING_EQUALITY &&
        (op != OP_ADD || left->type->kind != TYPE_STRING))
        return refuse(context, op, left, right, mark);
    if (typing == TYPING_EQUALITY || typing == TYPING_ORDER || typing == TYPING_COMPARE)
        return apply_comparison(context, op, left, right, mark);
    if (op == OP_SUB && left->type->kind == TYPE_C_POINTER && right->type->kind == TYPE_C_POINTER &&
        c_targets_agree(left->type->shape, right->type->shape))
        return c_distance(context, left, right, mark);
    Node *joined = op == OP_ADD ? concatenate(context, left, right, mark)
                                : combine_sets(context, op, left, right, mark);
    return joined ? joined : refuse(context, op, left, right, mark);
}

Node *apply_unary(Context *context, Op op, Node *operand, Span mark)
{
    Type *type = operand->type;
    Node *instead =
        type_is_bottom(type) ? operand : apply_overload(context, op, operand, NULL, mark);
    if (instead)
        return instead;
    if (op == OP_NOT) {
        operand = convert(context, operand, context->types->boolean, "'!'");
        return type_is_bottom(operand->type) ? operand : operate(context, op, operand, NULL, mark);
    }
    if (op == OP_BIT_NOT ? type_is_integer(type) : type->kind == TYPE_NUMBER)
        return operate(context, op, operand, NULL, mark);
    Diagnostic *error =
        error_at(context, E_INVALID_OPERAND, mark, "'%s' needs %s, but this is %s",
                 operator_of(op)->spelling, op == OP_BIT_NOT ? "an integer" : "a number",
                 type_name(context->types, type));
    if (type->kind == TYPE_BOOL) {
        diag_hint(context->unit, error, "the opposite of a bool is '!'");
        diag_fix(context->unit, error, mark, "!");
    }
    return error_node(context, mark);
}

bool overload_names_own_type(Context *context, const Definition *overload)
{
    for (uint32_t i = 0; i < overload->ast->list.count; i++) {
        Type *type = parameter_type(context->checker, overload, i, NULL);
        if (type && (type_is_bottom(type) || type_holds_declared(context->types, type)))
            return true;
    }
    return false;
}

static bool works_on_numbers(Typing typing, const Type *left, const Type *right)
{
    if (typing == TYPING_INTEGERS || typing == TYPING_BITS || typing == TYPING_SHIFT)
        return type_is_integer(left) && type_is_integer(right);
    return typing != TYPING_LOGIC;
}

bool has_built_in_meaning(Context *context, Op op, Node *const *operands, uint32_t count)
{
    Typing typing = operator_of(op)->typing;
    const Type *left = operands[0]->type, *right = operands[count - 1]->type;
    if (left->kind == TYPE_NUMBER && right->kind == TYPE_NUMBER)
        return works_on_numbers(typing, left, right);
    if (op == OP_ADD && type_is_sequence(left) && type_is_sequence(right))
        return true;
    const Type *type = common_type(context, operands, count);
    if (!type)
        return false;
    switch (typing) {
    case TYPING_EQUALITY:
        /* Any class could be compared field by field, which would leave such an overload no use. */
        return type->kind != TYPE_CLASS || type->owner;
    case TYPING_ORDER:
    case TYPING_COMPARE:
        return type->kind == TYPE_STRING || type->kind == TYPE_TUPLE || type_is_sequence(type) ||
               type->kind == TYPE_UNKNOWN;
    case TYPING_BITS:
    case TYPING_LOGIC:
        return type->kind == TYPE_BOOL;
    default:
        return op == OP_ADD && (type->kind == TYPE_STRING || type_is_keyed(type));
    }
}
