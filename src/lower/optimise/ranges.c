/* What follows from the facts: the range of an integer, and the order of two. */
#include "lower/optimise/facts.h"

/* How many facts one conclusion may chain together. */
enum { LONGEST_CHAIN = 3, LARGEST_OFFSET = 1 << 30 };

/* No machine holds so many elements, each being at least a byte. */
#define LONGEST_ARRAY (INT64_C(1) << 60)

bool has_range(const Type *type)
{
    return type_is_integer(type) && type->number != NUMBER_U64;
}

static Range range_of_type(const Type *type)
{
    int64_t high = (int64_t)number_max(type->number);
    return (Range){number_is_signed(type->number) ? -high - 1 : 0, high};
}

static int64_t least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static int64_t greatest(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

/* False means that the result is beyond 64 bits. */
static bool calculate(Op op, int64_t a, int64_t b, int64_t *result)
{
    bool fits = a > -INT32_MAX && a < INT32_MAX && b > -INT32_MAX && b < INT32_MAX;
    if (op == OP_ADD)
        fits = b > 0 ? a <= INT64_MAX - b : a >= INT64_MIN - b;
    else if (op == OP_SUB)
        fits = b > 0 ? a >= INT64_MIN + b : a <= INT64_MAX + b;
    if (fits)
        *result = op == OP_ADD ? a + b : op == OP_SUB ? a - b : a * b;
    return fits;
}

static Range range_within(const Facts *facts, const Node *value, unsigned chain);

static bool true_range(const Facts *facts, const Node *operation, unsigned chain, Range *range)
{
    Range a = range_within(facts, OPERAND(operation, 0), chain);
    Range b = range_within(facts, OPERAND(operation, 1), chain);
    Range all = range_of_type(operation->type);
    *range = (Range){INT64_MAX, INT64_MIN};
    for (unsigned corner = 0; corner < 4; corner++) {
        int64_t result;
        if (!calculate(operation->op, corner & 1 ? a.high : a.low, corner & 2 ? b.high : b.low,
                       &result))
            return false;
        *range = (Range){least(range->low, result), greatest(range->high, result)};
    }
    return range->low >= all.low && range->high <= all.high;
}

static Range range_of_operator(const Facts *facts, const Node *operation, unsigned chain)
{
    Op op = operation->op;
    Range all = range_of_type(operation->type), exact;
    if (op == OP_ADD || op == OP_SUB || op == OP_MUL)
        return true_range(facts, operation, chain, &exact) ? exact : all;
    if (op == OP_COMPARE)
        return (Range){-1, 1};
    if (op != OP_DIV && op != OP_REM && op != OP_BIT_AND && op != OP_SHR)
        return all;
    Range a = range_within(facts, OPERAND(operation, 0), chain);
    Range b = range_within(facts, OPERAND(operation, 1), chain);
    if (op == OP_BIT_AND && (a.low >= 0 || b.low >= 0))
        return (Range){0, least(a.low >= 0 ? a.high : all.high, b.low >= 0 ? b.high : all.high)};
    if (op == OP_SHR && a.low >= 0 && b.low >= 0)
        return (Range){0, a.high >> least(b.low, 63)};
    if (op == OP_DIV && b.low > 0)
        return (Range){least(a.low / b.low, 0), greatest(a.high / b.low, 0)};
    if (op == OP_REM && b.low >= 0 && b.high > 0)
        return (Range){a.low >= 0 ? 0 : 1 - b.high, b.high - 1};
    return all;
}

static Range range_by_form(const Facts *facts, const Node *value, unsigned chain)
{
    Range all = range_of_type(value->type);
    if (value->kind == NODE_LENGTH)
        return (Range){0, least(all.high, LONGEST_ARRAY)};
    if (value->kind == NODE_OPERATOR)
        return range_of_operator(facts, value, chain);
    if (value->kind != NODE_CONVERT || !has_range(OPERAND(value, 0)->type))
        return all;
    Range inner = range_within(facts, OPERAND(value, 0), chain);
    return inner.low >= all.low && inner.high <= all.high ? inner : all;
}

static Range range_within(const Facts *facts, const Node *value, unsigned chain)
{
    if (value->kind == NODE_NUMBER)
        return (Range){(int64_t)value->number.bits, (int64_t)value->number.bits};
    Range range = range_by_form(facts, value, chain);
    for (uint32_t i = facts->first; chain > 0 && i < facts->facts.count; i++) {
        const Fact *fact = &facts->facts.items[i];
        int64_t bound;
        if (fact->is_stale || !fact->right)
            continue;
        if (node_same(fact->left, value) &&
            calculate(OP_SUB, range_within(facts, fact->right, chain - 1).high, fact->gap, &bound))
            range.high = least(range.high, bound);
        if (node_same(fact->right, value) &&
            calculate(OP_ADD, range_within(facts, fact->left, chain - 1).low, fact->gap, &bound))
            range.low = greatest(range.low, bound);
    }
    /* Facts that contradict each other belong to code that never runs. */
    return range.low <= range.high ? range : range_of_type(value->type);
}

Range facts_range(const Facts *facts, const Node *value)
{
    return range_within(facts, value, LONGEST_CHAIN - 1);
}

bool facts_show_exact(const Facts *facts, const Node *operation)
{
    Range range;
    return true_range(facts, operation, LONGEST_CHAIN - 1, &range);
}

/* Gives the constant that an exact sum or difference adds to its first operand, or 0. */
static int64_t take_offset(const Node **value)
{
    const Node *node = *value;
    if (!(node->flags & NODE_EXACT) || node->op == OP_MUL || OPERAND(node, 1)->kind != NODE_NUMBER)
        return 0;
    int64_t offset = (int64_t)OPERAND(node, 1)->number.bits;
    if (offset < -LARGEST_OFFSET || offset > LARGEST_OFFSET)
        return 0;
    *value = OPERAND(node, 0);
    return (node->op == OP_ADD ? offset : -offset) + take_offset(value);
}

void strip_offsets(const Node **left, int64_t *gap, const Node **right)
{
    *gap += take_offset(left);
    *gap -= take_offset(right);
}

static bool is_ordered(const Facts *facts, const Node *left, int64_t gap, const Node *right,
                       unsigned chain)
{
    int64_t top;
    strip_offsets(&left, &gap, &right);
    if (node_same(left, right))
        return gap <= 0;
    unsigned effort = chain == LONGEST_CHAIN ? LONGEST_CHAIN - 1 : 0;
    if (calculate(OP_ADD, range_within(facts, left, effort).high, gap, &top) &&
        top <= range_within(facts, right, effort).low)
        return true;
    /* `x % len` is less than `len`, which the check of the divisor has found not to be 0. */
    if (left->kind == NODE_OPERATOR && left->op == OP_REM && gap <= 1 &&
        right->kind == NODE_LENGTH && node_same(OPERAND(left, 1), right))
        return true;
    for (uint32_t i = facts->first; chain > 0 && i < facts->facts.count; i++) {
        const Fact *fact = &facts->facts.items[i];
        if (!fact->is_stale && fact->right && node_same(fact->left, left) &&
            is_ordered(facts, fact->right, gap - fact->gap, right, chain - 1))
            return true;
    }
    return false;
}

bool facts_show_order(const Facts *facts, const Node *left, int64_t gap, const Node *right)
{
    return is_ordered(facts, left, gap, right, LONGEST_CHAIN);
}

bool facts_show(const Facts *facts, const Node *condition)
{
    for (uint32_t i = facts->first; i < facts->facts.count; i++) {
        const Fact *fact = &facts->facts.items[i];
        if (!fact->is_stale && !fact->right && node_same(fact->left, condition))
            return true;
    }
    if (condition->kind != NODE_OPERATOR || !has_range(OPERAND(condition, 0)->type))
        return false;
    const Node *left = OPERAND(condition, 0), *right = OPERAND(condition, 1);
    if (condition->op == OP_LT)
        return facts_show_order(facts, left, 1, right);
    if (condition->op == OP_NE)
        return facts_show_order(facts, right, 1, left) || facts_show_order(facts, left, 1, right);
    return condition->op == OP_GE && facts_show_order(facts, right, 0, left);
}
