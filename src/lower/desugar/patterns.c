/* A pattern becomes tests and declarations, and a `match` a chain of `if`s.
     before:  match s { Circle(r) => r, _ => 0 }
     after:   if s is Circle { const r = s.Circle.0; r } else { 0 } */
#include "lower/desugar/rules.h"

Node *pattern_fill(Program *program, Node *operand, Node *value)
{
    if (operand->kind == NODE_SUBJECT)
        return node_is_simple_place(value) ? node_clone(program, value) : value;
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
    else if (!is_written)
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

/* Gives `test`, with what this pattern adds to it. */
static Node *apply(Program *program, const Node *pattern, Node *value, Node *bindings, Node *test)
{
    switch (pattern->kind) {
    case NODE_PARTS:
        return apply_parts(program, pattern, value, bindings, test);
    case NODE_CASE:
        return apply_case(program, pattern, value, bindings, test);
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
        if (!node_is_simple_place(value))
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

/* Gives the clause's test, and fills the block that it guards. */
static Node *open_clause(Program *program, const Node *clause, const Node *subject, Node *block)
{
    Node *any = node_bool(program, false, clause->span);
    for (uint32_t i = 0; any && i + 1 < clause->operands.count; i++) {
        Node *test =
            pattern_apply(program, OPERAND(clause, i), node_clone(program, subject), block);
        any = test ? node_operator(program, OP_OR, any, test) : NULL;
    }
    sequence_add(program, block, LIST_LAST(clause->operands));
    return any ? any : node_bool(program, true, clause->span);
}

Node *desugar_match(Program *program, Node *node)
{
    Node *subject = OPERAND(node, 0), *sequence = sequence_new(program, node->span);
    if (subject->type->kind == TYPE_NEVER)
        return subject;
    if (!node_is_simple_place(subject))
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
