/* Makes each `yield` a statement with only blocks, branches and plain loops around it, so that all
   that must outlast it is in a variable.
     before:  f(g(), { yield(1); 2 })
     after:   const a = g(); var b; { yield(1); b = 2 }; f(a, b) */
#include "lower/desugar/rules.h"

static Node *lift(Program *program, Node *block, Node *node);
/* Adds the statements of a node to a block. Its value goes to `sink`, unless that is NULL. */
static void put(Program *program, Node *block, Node *node, const Node *sink);

static bool yields(const Node *node)
{
    return node_holds(node, NODE_YIELD);
}

static Node *declare(Program *program, Node *block, const char *name, Node *value)
{
    Variable *variable = variable_new(program, name ? unit_name(program->unit, name) : NULL,
                                      value->type, value->span);
    node_add(program, block, node_let(program, variable, value));
    return node_variable(program, variable, value->span);
}

static void keep_value(Program *program, Node *block, Node **value, const char *name);

/* A place is looked up last, so only what finds it is kept. */
static void keep_place(Program *program, Node *block, Node **place)
{
    if (node_is_part(*place)) {
        keep_place(program, block, &OPERAND(*place, 0));
        if ((*place)->operands.count > 1)
            keep_value(program, block, &OPERAND(*place, 1), NULL);
    } else if ((*place)->kind != NODE_VARIABLE && (*place)->kind != NODE_DEREFERENCE) {
        keep_value(program, block, place, NULL);
    }
}

static bool starts_with_place(const Node *node)
{
    return node_is_part(node) || node->kind == NODE_SLICE || node->kind == NODE_ASSIGN ||
           node->kind == NODE_UPDATE || node->kind == NODE_INIT || node->kind == NODE_SET ||
           node->kind == NODE_RESERVE;
}

/* The steps of a JOIN or a PRINT stay as they are, and only their parts are evaluated early. */
static Node **evaluated(const Node *node, uint32_t position)
{
    bool is_step = node->kind == NODE_PRINT || (node->kind == NODE_JOIN && position > 0);
    return is_step ? &LIST_LAST(OPERAND(node, position)->operands) : &OPERAND(node, position);
}

static void keep_operand(Program *program, Node *block, Node *node, uint32_t position)
{
    if (position == 0 && starts_with_place(node))
        keep_place(program, block, evaluated(node, position));
    else
        keep_value(program, block, evaluated(node, position), NULL);
}

static bool is_logic(const Node *node)
{
    return node->kind == NODE_OPERATOR && (node->op == OP_AND || node->op == OP_OR);
}

/* Which types hold a resource is not known yet. */
static bool may_be_temporary_resource(const Node *value)
{
    return !type_is_scalar(value->type) && value->type->kind != TYPE_STRING &&
           !node_is_place(value) && !node_is_constant(value);
}

/* How many operands there are up to the last that may make a temporary resource. */
static uint32_t count_through_temporaries(const Node *node)
{
    bool is_strict = node->kind == NODE_CALL || node->kind == NODE_JOIN ||
                     node->kind == NODE_CONVERT || node_is_part(node) ||
                     node_is_constructor(node) || (node->kind == NODE_OPERATOR && !is_logic(node));
    for (uint32_t count = is_strict ? node->operands.count : 0; count > 0; count--) {
        const Node *operand = *evaluated(node, count - 1);
        if ((!node_is_constructor(node) && may_be_temporary_resource(operand)) ||
            count_through_temporaries(operand) > 0)
            return count;
    }
    return 0;
}

/* A temporary resource in the value must last as long as its statement, and so is kept too. */
static void keep_value(Program *program, Node *block, Node **value, const char *name)
{
    uint32_t count = program->has_resources ? count_through_temporaries(*value) : 0;
    for (uint32_t i = 0; i < count; i++)
        keep_operand(program, block, *value, i);
    if ((*value)->kind == NODE_ADDRESS)
        keep_place(program, block, &OPERAND(*value, 0));
    else if (!node_is_constant(*value) && !names_constant(*value))
        *value = declare(program, block, name, *value);
}

static Node *lift_operands(Program *program, Node *block, Node *node)
{
    uint32_t last = node->operands.count - 1;
    while (!yields(OPERAND(node, last)))
        last--;
    for (uint32_t i = 0; i <= last; i++) {
        Node **operand = evaluated(node, i);
        *operand = lift(program, block, *operand);
        if (i < last)
            keep_operand(program, block, node, i);
    }
    return node;
}

/* The old value is read before the new one is worked out. */
static Node *lift_update(Program *program, Node *block, Node *update)
{
    Node *place = lift(program, block, OPERAND(update, 0)), *value = OPERAND(update, 1);
    keep_place(program, block, &place);
    node_substitute(program, value, update->variable, place);
    return node_binary(program, NODE_ASSIGN, update->type, update->span, place,
                       lift(program, block, value));
}

static Node *as_choice(Program *program, const Node *logic)
{
    Node *right = OPERAND(logic, 1), *decided = node_bool(program, logic->op == OP_OR, logic->span);
    return node_if(program, logic->type, OPERAND(logic, 0), logic->op == OP_OR ? decided : right,
                   logic->op == OP_OR ? right : decided);
}

static bool is_control(const Node *node)
{
    return node->kind == NODE_BLOCK || node->kind == NODE_SEQUENCE || node->kind == NODE_IF ||
           node->kind == NODE_TRY || node->kind == NODE_YIELD ||
           (node_is_loop(node) && yields(LOOP_BODY(node)));
}

/* Gives what is left of an expression, which does not yield. The rest goes in the block. */
static Node *lift(Program *program, Node *block, Node *node)
{
    if (!yields(node))
        return node;
    if (is_logic(node))
        node = as_choice(program, node);
    if (node->kind == NODE_UPDATE && yields(OPERAND(node, 1)))
        return lift_update(program, block, node);
    if (!is_control(node))
        return lift_operands(program, block, node);
    Node *zero = node_new(program, NODE_ZERO, node->type, node->span);
    bool has_value = !type_is_unit(node->type) && node->type->kind != TYPE_NEVER;
    Node *result = has_value ? declare(program, block, NULL, zero) : zero;
    put(program, block, node, has_value ? result : NULL);
    return result;
}

static void put_steps(Program *program, Node *block, const Node *steps, const Node *sink)
{
    FOR_EACH (Node, step, steps->operands)
        put(program, block, step, step_at + 1 == steps->operands.count ? sink : NULL);
}

static bool declares_for_its_block(const Node *statement)
{
    for (uint32_t i = 0; statement->kind == NODE_SEQUENCE && i < statement->operands.count; i++)
        if (declares_for_its_block(OPERAND(statement, i)))
            return true;
    return statement->kind == NODE_LET &&
           (statement->variable->name || (statement->flags & NODE_IN_BLOCK));
}

/* What is lifted out of a statement gets a block, so that a resource in it ends with the statement.
 */
static void put_statement(Program *program, Node *block, Node *statement, const Node *sink)
{
    if (!program->has_resources || !yields(statement)) {
        put(program, block, statement, sink);
        return;
    }
    Node *own = block_new(program, statement->span);
    Node *value = statement->kind == NODE_LET ? OPERAND(statement, 0) : NULL;
    if (value && !node_is_place(value) && !is_control(value) &&
        value->type == statement->variable->type) {
        Node *zero = node_new(program, NODE_ZERO, value->type, value->span);
        OPERAND(statement, 0) = declare(program, block, NULL, zero);
        put(program, own, value, OPERAND(statement, 0));
        node_add(program, block, own);
        node_add(program, block, statement);
    } else if (value || declares_for_its_block(statement)) {
        put(program, block, statement, sink);
    } else {
        put(program, own, statement, sink);
        node_add(program, block, own);
    }
}

static Node *put_apart(Program *program, Node *node, const Node *sink)
{
    Node *block = block_new(program, node->span);
    if (node->kind == NODE_BLOCK) {
        block->index = node->index;
        FOR_EACH (Node, step, node->operands)
            put_statement(program, block, step, step_at + 1 == node->operands.count ? sink : NULL);
    } else {
        put(program, block, node, sink);
    }
    return block;
}

static Node *compare(Program *program, Op op, const Node *left, const Node *right)
{
    return node_operator(program, op, node_clone(program, left), node_clone(program, right));
}

/* The count goes on before the body, which may `continue`. An inclusive one may wrap at its end. */
static Node *as_plain_loop(Program *program, Node *block, Node *loop)
{
    Span span = loop->span;
    Node *next = declare(program, block, "next", lift(program, block, OPERAND(loop, 0)));
    Node *limit = lift(program, block, OPERAND(loop, 1)), *body = block_new(program, span);
    keep_value(program, block, &limit, "limit");
    Node *goes_on = compare(program, OP_LT, next, limit), *more = NULL;
    if (loop->flags & NODE_INCLUSIVE)
        more = declare(program, block, "more", compare(program, OP_LE, next, limit));
    node_add(program, body, break_unless(program, more ? more : goes_on, span));
    if (more)
        node_add(program, body, node_assign(program, node_clone(program, more), goes_on, span));
    node_add(program, body, node_let(program, loop->variable, node_clone(program, next)));
    Node *sum = node_operator(program, OP_ADD, node_clone(program, next),
                              node_integer(program, next->type, 1, span));
    sum->flags |= more ? 0 : NODE_EXACT;
    node_add(program, body, node_assign(program, next, sum, span));
    node_add(program, body, LOOP_BODY(loop));
    return statement_new(program, NODE_LOOP, span, body, NULL);
}

static void put(Program *program, Node *block, Node *node, const Node *sink)
{
    if (!yields(node) || !is_control(node)) {
        node = lift(program, block, node);
        if (sink && node->type == sink->type)
            node = node_assign(program, node_clone(program, sink), node, node->span);
    } else if (node->kind == NODE_SEQUENCE) {
        put_steps(program, block, node, sink);
        return;
    } else if (node->kind == NODE_BLOCK) {
        node = put_apart(program, node, sink);
    } else if (node->kind == NODE_YIELD) {
        OPERAND(node, 0) = lift(program, block, OPERAND(node, 0));
    } else if (node->kind == NODE_IF) {
        OPERAND(node, 0) = lift(program, block, OPERAND(node, 0));
        for (uint32_t i = 1; i <= 2; i++)
            OPERAND(node, i) = put_apart(program, OPERAND(node, i), sink);
        node->type = program->types.nothing;
    } else if (node->kind == NODE_TRY) {
        FOR_EACH (Node, part, node->operands) {
            Node **body = part_at == 0 ? &OPERAND(node, 0) : &OPERAND(part, 0);
            *body = put_apart(program, *body, sink);
        }
        node->type = program->types.nothing;
    } else {
        node = node->kind == NODE_FOR ? as_plain_loop(program, block, node) : node;
        LOOP_BODY(node) = put_apart(program, LOOP_BODY(node), NULL);
    }
    node_add(program, block, node);
}

Node *yields_as_statements(Program *program, Node *body)
{
    return put_apart(program, body, NULL);
}
