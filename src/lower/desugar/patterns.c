/* A pattern becomes tests and declarations, and a `match` a chain of `if`s.
     before:  match s { Circle(r) => r, _ => 0 }
     after:   if s is Circle { const r = s.Circle.0; r } else { 0 } */
#include "lower/desugar/rules.h"

/* A simple place, or a part of an element that an array pattern has found to be there. */
static bool can_repeat(const Node *value)
{
    while (value->kind == NODE_FIELD ||
           (value->kind == NODE_PAYLOAD && !(value->flags & NODE_CHECKED)))
        value = OPERAND(value, 0);
    return node_is_simple_place(value) ||
           (value->kind == NODE_INDEX && (value->flags & NODE_MATCHED));
}

Node *pattern_fill(Program *program, Node *operand, Node *value)
{
    if (operand->kind == NODE_SUBJECT)
        return can_repeat(value) ? node_clone(program, value) : value;
    FOR_EACH (Node, inner, operand->operands)
        OPERAND(operand, inner_at) = pattern_fill(program, inner, value);
    return operand;
}

/* NULL always holds. */
static Node *both(Program *program, Node *first, Node *second)
{
    if (first && second)
        return node_operator(program, OP_AND, first, second);
    return first ? first : second;
}

/* Showing a value, or looking one up, may call the script's own overloads. */
static bool may_run_script(const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (may_run_script(operand))
            return true;
    return node->kind == NODE_CALL || node->kind == NODE_SHOW || node->kind == NODE_GET ||
           node->kind == NODE_ENTRY || (!node_is_place(node) && type_is_keyed(node->type));
}

/* A call in a later part could reach a top-level variable that an earlier part has set. */
static bool may_see_new_variables(const Node *pattern, const Node *tuple)
{
    const Node *target = node_find(pattern, NODE_TARGET);
    for (uint32_t i = 1; target && target->variable->is_top_level && i < tuple->operands.count; i++)
        if (may_run_script(OPERAND(tuple, i)))
            return true;
    return false;
}

static Node *apply(Program *program, const Node *pattern, Node *value, Node *bindings, Node *test);

static Node *apply_parts(Program *program, const Node *pattern, Node *record, Node *bindings,
                         Node *test)
{
    bool has_no_value = record->type->kind == TYPE_NEVER || record->type->kind == TYPE_UNKNOWN;
    bool is_written = record->kind == NODE_MAKE && !may_see_new_variables(pattern, record);
    if (has_no_value)
        sequence_add(program, bindings, record);
    else if (!is_written && !can_repeat(record))
        record = sequence_pin(program, bindings, record);
    FOR_EACH (Node, part, pattern->operands) {
        Node *value;
        if (has_no_value)
            value = node_new(program, NODE_ZERO, record->type, part->span);
        else if (is_written)
            value = OPERAND(record, part_at);
        else
            value = node_field(program, node_clone(program, record), part_at);
        test = apply(program, part, value, bindings, test);
    }
    return test;
}

static Node *apply_case(Program *program, const Node *pattern, Node *value, Node *bindings,
                        Node *test)
{
    if (value->type->kind == TYPE_BOOL)
        return both(program, test, pattern->index ? value : node_not(program, value));
    test = both(program, test, node_is(program, node_clone(program, value), pattern->index));
    Node *payload = node_payload(program, value, pattern->index);
    if (value->type->kind != TYPE_ENUM && pattern->operands.count > 0)
        return apply(program, OPERAND(pattern, 0), payload, bindings, test);
    return apply_parts(program, pattern, payload, bindings, test);
}

static Node *number(Program *program, uint64_t value, const Node *array)
{
    return node_integer(program, program->types.integer, value, array->span);
}

static Node *before_end(Program *program, const Node *array, uint32_t distance)
{
    if (array->type->kind == TYPE_FIXED)
        return number(program, array->type->length - distance, array);
    Node *length = node_length(program, node_clone(program, array));
    if (distance == 0)
        return length;
    Node *position = node_operator(program, OP_SUB, length, number(program, distance, array));
    position->flags |= NODE_EXACT;
    return position;
}

/* The rest is a slice, which ownership makes a view if it is only read. */
static Node *apply_elements(Program *program, const Node *pattern, Node *array, Node *bindings,
                            Node *test)
{
    uint32_t count = pattern->operands.count, least = count - (pattern->index > 0);
    if (array->type->kind != TYPE_FIXED && (least > 0 || count == 0))
        test = both(program, test,
                    node_operator(program, pattern->index ? OP_GE : OP_EQ,
                                  before_end(program, array, 0), number(program, least, array)));
    FOR_EACH (Node, part, pattern->operands) {
        if (part->kind == NODE_WILDCARD)
            continue;
        bool is_after_rest = pattern->index > 0 && part_at >= pattern->index;
        Node *value = node_index(program, node_clone(program, array),
                                 is_after_rest ? before_end(program, array, count - part_at)
                                               : number(program, part_at, array));
        if (part_at + 1 == pattern->index) {
            value->kind = NODE_SLICE;
            value->type = part->type;
            node_add(program, value, before_end(program, array, count - pattern->index));
        } else {
            value->flags = NODE_MATCHED;
        }
        test = apply(program, part, value, bindings, test);
    }
    return test;
}

/* Gives `test`, with what this pattern adds to it. */
static Node *apply(Program *program, const Node *pattern, Node *value, Node *bindings, Node *test)
{
    switch (pattern->kind) {
    case NODE_PARTS:
        return apply_parts(program, pattern, value, bindings, test);
    case NODE_CASE:
        return apply_case(program, pattern, value, bindings, test);
    case NODE_ELEMENTS:
        return apply_elements(program, pattern, value, bindings, test);
    case NODE_TESTS:
        FOR_EACH (Node, condition, pattern->operands)
            test = both(program, test, pattern_fill(program, condition, value));
        return test;
    case NODE_TARGET:
        value = pattern_fill(program, OPERAND(pattern, 0), value);
        pattern->variable->is_bound = true;
        sequence_add(program, bindings, node_let(program, pattern->variable, value));
        return test;
    default:
        if (!can_repeat(value))
            sequence_add(program, bindings, value);
        return test;
    }
}

Node *pattern_apply(Program *program, const Node *pattern, Node *value, Node *bindings)
{
    return apply(program, pattern, value, bindings, NULL);
}

static void unbind(const Node *pattern)
{
    if (pattern->kind == NODE_TARGET)
        pattern->variable->is_bound = false;
    FOR_EACH (Node, part, pattern->operands)
        unbind(part);
}

Node *desugar_destructure(Program *program, Node *node)
{
    Node *sequence = sequence_new(program, node->span);
    pattern_apply(program, OPERAND(node, 0), OPERAND(node, 1), sequence);
    unbind(OPERAND(node, 0));
    return sequence_add(program, sequence, node_unit(program, node->span));
}

/* The pattern's variables are constants, so in a guard each can give way to what it names. */
static Node *open_guard(Program *program, Node *guard, const Node *bindings)
{
    FOR_EACH (Node, let, bindings->operands)
        if (let->kind == NODE_LET)
            node_substitute(program, guard, let->variable, OPERAND(let, 0));
    return OPERAND(guard, 0);
}

static bool may_store(const Node *node)
{
    return node_holds(node, NODE_ASSIGN) || node_holds(node, NODE_UPDATE) ||
           node_holds(node, NODE_YIELD) || may_run_script(node);
}

/* Every arm sees the subject as it was at the start, whatever the guards before it change. */
static bool must_hold_subject(const Node *match)
{
    Node *subject = OPERAND(match, 0);
    if (!node_is_simple_place(subject))
        return true;
    for (uint32_t i = 1; i < match->operands.count && !names_constant(node_base(subject)); i++) {
        const Node *guard = clause_guard(OPERAND(match, i));
        if (guard && may_store(guard))
            return true;
    }
    return false;
}

/* Gives the clause's test, and fills the block that it guards. */
static Node *open_clause(Program *program, const Node *clause, const Node *subject, Node *block)
{
    Node *any = node_bool(program, false, clause->span);
    Node *guard = clause_guard(clause);
    for (uint32_t i = 0; any && i + 1 + (guard != NULL) < clause->operands.count; i++) {
        Node *test =
            pattern_apply(program, OPERAND(clause, i), node_clone(program, subject), block);
        any = test ? node_operator(program, OP_OR, any, test) : NULL;
    }
    if (guard)
        any = both(program, any, open_guard(program, guard, block));
    sequence_add(program, block, LIST_LAST(clause->operands));
    return any ? any : node_bool(program, true, clause->span);
}

Node *desugar_match(Program *program, Node *node)
{
    Node *subject = OPERAND(node, 0), *sequence = sequence_new(program, node->span);
    if (subject->type->kind == TYPE_NEVER)
        return subject;
    /* A clause that takes resources out of an array needs a variable to own it. */
    if (must_hold_subject(node) || (program->has_resources && type_is_sequence(subject->type)))
        subject = sequence_hold(program, sequence, subject);
    /* The clauses cover everything, so the last one needs no test. */
    Node *chain = NULL;
    for (uint32_t i = node->operands.count; i-- > 1;) {
        Node *block = block_new(program, OPERAND(node, i)->span);
        Node *test = open_clause(program, OPERAND(node, i), subject, block);
        chain = chain ? node_if(program, node->type, test, block, chain) : block;
    }
    sequence_add(program, sequence, chain);
    if (type_is_unit(node->type))
        sequence_add(program, sequence, node_unit(program, node->span));
    return sequence;
}
