/* Arithmetic that can wrap in a narrow type, and whose result is then widened: the room was wanted,
   and comes too late. Each integer has a range, so that what cannot wrap draws no warning. */
#include "check/warnings/survey.h"

#include <string.h>

enum { DEEPEST_RANGE = 12, WORD_BITS = 32 };

/* A double holds every integer of up to 32 bits, and beyond that only the size matters. */
typedef struct {
    double low, high;
    const Node *culprit; /* an operation on the way that can wrap, or NULL */
} Range;

typedef struct {
    Survey *survey;
    const Function *function;
    Table ranges;    /* of the narrow counters, and variables that never change */
    bool is_guarded; /* a condition around here compares narrow numbers, perhaps to rule it out */
    bool blames_sums;
} Walker;

static Range range_of(Walker *walker, const Node *node, unsigned depth);

static bool is_narrow(const Type *type)
{
    return type_is_integer(type) && number_bits(type->number) <= WORD_BITS;
}

/* A sum of words seldom wraps, and nor does one of `int`s, however narrow they are. */
static bool is_small(const Walker *walker, const Type *type)
{
    return type_is_integer(type) && number_bits(type->number) < WORD_BITS &&
           number_bits(type->number) < number_bits(walker->survey->program->types.integer->number);
}

static double least(double a, double b)
{
    return a < b ? a : b;
}

static double most(double a, double b)
{
    return a > b ? a : b;
}

static Range whole(const Type *type)
{
    double high = (double)number_max(type->number);
    return (Range){number_is_signed(type->number) ? -high - 1 : 0, high, NULL};
}

static bool fits(Range range, const Type *type)
{
    return range.low >= whole(type).low && range.high <= whole(type).high;
}

static bool is_exact(Range range)
{
    return range.low >= range.high;
}

static Range product(Range a, Range b)
{
    double ends[] = {a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high};
    return (Range){least(least(ends[0], ends[1]), least(ends[2], ends[3])),
                   most(most(ends[0], ends[1]), most(ends[2], ends[3])), NULL};
}

/* `c - '0'` is taken for a digit's value, and `c - 'a'` for a letter's. */
static Range difference(const Node *node, Range a, Range b)
{
    const Node *right = OPERAND(node, 1);
    uint64_t origin = right->kind == NODE_NUMBER && !is_exact(a) ? right->number.bits : 0;
    if (origin == '0' || origin == 'a' || origin == 'A')
        return (Range){0, origin == '0' ? '9' - '0' : 'z' - 'a', NULL};
    return (Range){a.low - b.high, a.high - b.low, NULL};
}

static bool is_count(Range range)
{
    return is_exact(range) && range.low >= 0 && range.low < WORD_BITS;
}

static Range power_of_two(Range count)
{
    double power = (double)((uint64_t)1 << (unsigned)count.low);
    return (Range){power, power, NULL};
}

/* What the operation would give in a type without bounds. */
static Range true_result(const Node *node, Range a, Range b)
{
    bool is_natural = a.low >= 0 && b.low >= 0;
    switch (node->op) {
    case OP_ADD:
        return (Range){a.low + b.low, a.high + b.high, NULL};
    case OP_SUB:
        return difference(node, a, b);
    case OP_MUL:
        return product(a, b);
    case OP_NEG:
        return (Range){-a.high, -a.low, NULL};
    case OP_SHL:
        return is_count(b) ? product(a, power_of_two(b)) : whole(node->type);
    case OP_SHR:
        b = is_count(b) ? power_of_two(b) : (Range){1, 1, NULL};
        /* fall through */
    case OP_DIV:
        return is_natural ? (Range){0, (double)(uint64_t)(a.high / most(b.low, 1)), NULL}
                          : whole(node->type);
    case OP_REM:
        return b.low > 0 ? (Range){a.low < 0 ? 1 - b.high : 0, b.high - 1, NULL}
                         : whole(node->type);
    case OP_BIT_AND:
        return b.low >= 0 ? (Range){0, is_natural ? least(a.high, b.high) : b.high, NULL}
                          : whole(node->type);
    default:
        return is_natural && node->op != OP_BIT_NOT ? (Range){0, a.high + b.high, NULL}
                                                    : whole(node->type);
    }
}

/* A step of one, a constant that is taken away and an offset from a character are nearly always
   known to fit, and `a / b * b` always is. Only a hash multiplies a word by a huge constant. */
static bool is_suspect(const Walker *walker, const Node *node, Range a, Range b)
{
    const Node *left = OPERAND(node, 0), *right = LIST_LAST(node->operands);
    if (node->op == OP_MUL && left->kind == NODE_OPERATOR && left->op == OP_DIV &&
        node_same(OPERAND(left, 1), right))
        return false;
    if (node->op == OP_MUL && node->type->number == NUMBER_U32)
        return !is_exact(b) || b.low <= UINT16_MAX;
    if (node->op == OP_MUL || node->op == OP_SHL)
        return true;
    if (!walker->blames_sums || !is_small(walker, node->type))
        return false;
    if (node->op == OP_NEG)
        return !number_is_signed(node->type->number);
    if (is_exact(a) && is_exact(b))
        return true;
    if (node->op == OP_SUB)
        return left->kind != NODE_NUMBER && right->kind != NODE_NUMBER &&
               !is_library_call(left, "max");
    return node->op == OP_ADD && least(a.high, b.high) > 1 && !is_character(walker->survey, left) &&
           !is_character(walker->survey, right);
}

static bool shifts_right(const Node *node)
{
    return node->kind == NODE_OPERATOR && node->op == OP_SHR;
}

/* A mask, a remainder and a rotation show that the upper bits are not wanted. */
static bool forgives(const Node *node, const Node *culprit)
{
    if (node->op == OP_BIT_OR)
        return shifts_right(OPERAND(node, 0)) || shifts_right(OPERAND(node, 1));
    return node->op == OP_BIT_AND || node->op == OP_BIT_XOR || node->op == OP_BIT_NOT ||
           node->op == OP_REM || (node->op == OP_SHR && culprit->op == OP_SHL);
}

static Range range_of_operation(Walker *walker, const Node *node, unsigned depth)
{
    Range a = range_of(walker, OPERAND(node, 0), depth + 1);
    Range b = node->operands.count > 1 ? range_of(walker, OPERAND(node, 1), depth + 1) : a;
    Range result = true_result(node, a, b), bounds = whole(node->type);
    const Node *culprit = a.culprit ? a.culprit : b.culprit;
    if (culprit && forgives(node, culprit))
        culprit = NULL;
    else if (!culprit && !fits(result, node->type) && is_suspect(walker, node, a, b))
        culprit = node;
    if (culprit || result.low > bounds.high || result.high < bounds.low)
        return (Range){bounds.low, bounds.high, culprit};
    return (Range){most(result.low, bounds.low), least(result.high, bounds.high), NULL};
}

static Range *known_range(const Walker *walker, const Node *node)
{
    uintptr_t key = node->kind == NODE_VARIABLE ? (uintptr_t)node->variable : 0;
    return key ? table_find(&walker->ranges, &key, sizeof key) : NULL;
}

static bool is_sum(const Node *operation)
{
    return operation->op != OP_MUL && operation->op != OP_SHL;
}

static Range range_of(Walker *walker, const Node *node, unsigned depth)
{
    if (!type_is_integer(node->type))
        return whole(walker->survey->program->types.numbers[NUMBER_I64]);
    if (node->kind == NODE_NUMBER && !(node->flags & NODE_LITERAL)) {
        double value = number_convert(node->number, node->type->number, NUMBER_DOUBLE).real;
        return (Range){value, value, NULL};
    }
    const Range *known = known_range(walker, node);
    if (known && known->culprit && is_sum(known->culprit) && !walker->blames_sums)
        return (Range){known->low, known->high, NULL};
    if (known)
        return *known;
    if (is_library_call(node, "abs") && depth < DEEPEST_RANGE) {
        const Node *culprit = range_of(walker, OPERAND(node, 0), depth + 1).culprit;
        return (Range){whole(node->type).low, whole(node->type).high, culprit};
    }
    if (node->kind == NODE_OPERATOR && node->op != OP_COMPARE && depth < DEEPEST_RANGE)
        return range_of_operation(walker, node, depth);
    if (node->kind != NODE_CONVERT || depth >= DEEPEST_RANGE)
        return whole(node->type);
    Range inner = range_of(walker, OPERAND(node, 0), depth + 1);
    return fits(inner, node->type) ? (Range){inner.low, inner.high, NULL} : whole(node->type);
}

static void find_changes(Survey *survey, const Node *node)
{
    FOR_EACH (const Node, operand, node->operands)
        find_changes(survey, operand);
    if (!node_changes_operand(node) || OPERAND(node, 0)->kind != NODE_VARIABLE)
        return;
    uintptr_t key = (uintptr_t)OPERAND(node, 0)->variable;
    if (!table_find(&survey->changed, &key, sizeof key))
        table_add(&survey->changed, survey->arena, &key, sizeof key, survey);
}

static bool keeps_its_value(Survey *survey, const Variable *variable)
{
    if (variable->is_constant || variable->is_volatile)
        return variable->is_constant;
    for (uint32_t i = 0; !survey->knows_changes && i < survey->program->checked.count; i++)
        find_changes(survey, survey->program->checked.items[i]->body);
    survey->knows_changes = true;
    uintptr_t key = (uintptr_t)variable;
    return !table_find(&survey->changed, &key, sizeof key);
}

/* A type that is written for the variable shows that its width is meant. */
static bool has_inferred_type(const Walker *walker, const Variable *variable)
{
    const char *after = survey_text(walker->survey, variable->span.end);
    return variable->name && after[strspn(after, " \t")] == '=';
}

static void remember(Walker *walker, const Variable *variable, const Node *first, const Node *last)
{
    uintptr_t key = (uintptr_t)variable;
    if (!is_narrow(variable->type) || table_find(&walker->ranges, &key, sizeof key))
        return;
    Range *range = ARENA_NEW(walker->survey->arena, Range);
    walker->blames_sums = false;
    *range = (Range){range_of(walker, first, 0).low, range_of(walker, last, 0).high, NULL};
    walker->blames_sums = !walker->is_guarded;
    if (is_small(walker, variable->type) && has_inferred_type(walker, variable))
        range->culprit = range_of(walker, first, 0).culprit;
    table_add(&walker->ranges, walker->survey->arena, &key, sizeof key, range);
}

/* So does storing it as it is, like a generator's next state, or testing it for a carry. */
static void excuse_variable(const Walker *walker, const Node *parent, const Node *node)
{
    bool is_tested =
        parent->kind == NODE_OPERATOR && operator_of(parent->op)->typing == TYPING_ORDER;
    Range *known = is_tested || parent->kind == NODE_ASSIGN ? known_range(walker, node) : NULL;
    if (known)
        known->culprit = NULL;
}

static void warn_of_value(Walker *walker, const Node *value, Type *wide, bool blames_sums)
{
    Survey *survey = walker->survey;
    Types *types = &survey->program->types;
    walker->blames_sums = blames_sums && !walker->is_guarded;
    const Node *culprit = range_of(walker, value, 0).culprit;
    if (!culprit)
        return;
    Diagnostic *warning = warn_in(survey, walker->function, W_NARROW_ARITHMETIC, culprit->span,
                                  "this '%s' can wrap in %s, before its result is widened to %s",
                                  operator_of(culprit->op)->spelling,
                                  type_name(types, culprit->type), type_name(types, wide));
    const char *name = type_name(types, type_is_real(wide) ? types->integer : wide);
    diag_hint(survey->unit, warning,
              "convert an operand first, with '%s(...)'; if it is meant to wrap, put '%s(...)' "
              "around it all",
              name, type_name(types, culprit->type));
    if (culprit->span.end <= value->span.start)
        diag_note(survey->unit, warning, value->span, "it is widened here");
    const Node *operand = OPERAND(culprit, 0);
    if (operand->kind == NODE_NUMBER && culprit->op != OP_SHL)
        operand = LIST_LAST(culprit->operands);
    diag_fix_around(survey->unit, warning, operand->span, arena_format(survey->arena, "%s(", name),
                    ")");
}

/* `fold(0, (+))` takes the type of its elements, though the plain 0 looks like an int. */
static void warn_of_fold(Walker *walker, const Node *call)
{
    Survey *survey = walker->survey;
    const Node *start = OPERAND(call, 1);
    const Callable *step = OPERAND(call, 2)->type->callable;
    if (!is_small(walker, call->type) || start->kind != NODE_NUMBER || !step ||
        step->kind != CALLABLE_OPERATOR || (step->op != OP_ADD && step->op != OP_MUL))
        return;
    if (strspn(survey_text(survey, start->span.start), "0123456789") <
        start->span.end - start->span.start)
        return;
    const char *type = type_name(&survey->program->types, call->type);
    Diagnostic *warning =
        warn_in(survey, walker->function, W_NARROW_ARITHMETIC, call->span,
                step->op == OP_ADD ? "this adds up in %s, where it can wrap; 'sum' adds up in int"
                                   : "this multiplies in %s, where it can wrap",
                type);
    diag_hint(survey->unit, warning, "or give the start a type: 'int(...)', or '%s(...)' to wrap",
              type);
    diag_fix_around(survey->unit, warning, start->span, "int(", ")");
}

/* `sum` widens what the lambda of a `map` before it gives. */
static void warn_of_sum(Walker *walker, const Node *call)
{
    const Node *items = OPERAND(call, 0);
    const Callable *step = is_library_call(items, "map") ? OPERAND(items, 1)->type->callable : NULL;
    if (!step || step->kind != CALLABLE_LAMBDA)
        return;
    FOR_EACH (const Function, used, items->function->instance->uses) {
        if (used->instance->definition != step->lambda || !used->body ||
            used->result == call->type || !is_narrow(used->result))
            continue;
        Node *value = OPERAND(used->body, 0);
        while (value->kind == NODE_BLOCK && value->operands.count > 0)
            value = LIST_LAST(value->operands);
        warn_of_value(walker, value, call->type, true);
    }
}

/* Printing and formats widen a number only for their own ends, and `char` wants no more room. */
static bool is_incidental(const Node *parent)
{
    if (parent->kind != NODE_CALL || !parent->function->is_library)
        return parent->kind == NODE_SHOW;
    const char *name = parent->function->name->text;
    return name[0] == '_' || strncmp(name, "tg_", 3) == 0 || strcmp(name, "char") == 0;
}

static void warn_of_conversion(Walker *walker, const Node *parent, const Node *node)
{
    const Node *value = OPERAND(node, 0);
    if (!is_narrow(value->type) || node->type->kind != TYPE_NUMBER)
        return;
    bool is_written = node->span.start != value->span.start;
    bool is_wider = type_is_real(node->type)
                        ? is_small(walker, value->type)
                        : number_bits(node->type->number) > number_bits(value->type->number);
    /* A word is converted when the work on it is done, and an unsigned one may be a hash. */
    bool is_meant = is_written && !is_small(walker, value->type) &&
                    (!number_is_signed(value->type->number) || value->op == OP_DIV);
    bool is_position = parent->kind == NODE_INDEX || parent->kind == NODE_SLICE;
    if (is_wider && !is_meant && (is_written || !is_incidental(parent)))
        warn_of_value(walker, value, node->type, !is_position);
}

static bool compares_small(const Walker *walker, const Node *condition)
{
    if (condition->kind != NODE_OPERATOR)
        return false;
    if (operator_of(condition->op)->typing == TYPING_ORDER)
        return is_small(walker, OPERAND(condition, 0)->type);
    FOR_EACH (const Node, operand, condition->operands)
        if (compares_small(walker, operand))
            return true;
    return false;
}

static bool guards_what_follows(const Walker *walker, const Node *node, uint32_t position)
{
    const Node *operand = OPERAND(node, position);
    if (position == 0 && node->kind == NODE_MATCH)
        return is_small(walker, operand->type);
    if (position == 0 && (node->kind == NODE_IF || node->kind == NODE_WHILE))
        return compares_small(walker, operand);
    bool is_exit = operand->kind == NODE_IF && OPERAND(operand, 1)->type->kind == TYPE_NEVER;
    return (is_exit || operand->kind == NODE_ASSERT) && compares_small(walker, OPERAND(operand, 0));
}

static void walk(Walker *walker, const Node *node)
{
    if (node->kind == NODE_TURN)
        return;
    if (node->kind == NODE_FOR)
        remember(walker, node->variable, OPERAND(node, 0), OPERAND(node, 1));
    else if (node->kind == NODE_LET && is_narrow(node->variable->type) &&
             !walker->function->instance->is_probe &&
             keeps_its_value(walker->survey, node->variable))
        remember(walker, node->variable, OPERAND(node, 0), OPERAND(node, 0));
    else if (node->kind == NODE_CALL && is_library_call(node, "_fold"))
        warn_of_fold(walker, node);
    else if (node->kind == NODE_CALL && is_library_call(node, "sum"))
        warn_of_sum(walker, node);
    bool was_guarded = walker->is_guarded;
    FOR_EACH (const Node, operand, node->operands) {
        if (operand->kind == NODE_CONVERT)
            warn_of_conversion(walker, node, operand);
        excuse_variable(walker, node, operand);
        walk(walker, operand);
        walker->is_guarded |= guards_what_follows(walker, node, operand_at);
    }
    walker->is_guarded = was_guarded;
}

void warn_of_wrapping(Survey *survey, const Function *function)
{
    walk(&(Walker){.survey = survey, .function = function}, function->body);
}
