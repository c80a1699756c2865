/* Removes the checks that cannot fail, and marks the arithmetic that cannot wrap. */
#include "lower/optimise/facts.h"

static void mark_exact(const Facts *facts, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (operand->kind != NODE_BLOCK)
            mark_exact(facts, operand);
    if (node->kind != NODE_OPERATOR || !has_range(node->type) ||
        !number_is_signed(node->type->number) ||
        (node->op != OP_ADD && node->op != OP_SUB && node->op != OP_MUL))
        return;
    /* C would work on two constants in a type of its own choosing. */
    bool has_variable =
        OPERAND(node, 0)->kind != NODE_NUMBER || OPERAND(node, 1)->kind != NODE_NUMBER;
    if (has_variable && facts_show_exact(facts, node))
        node->flags |= NODE_EXACT;
}

/* A call in an expression may change a variable before the rest reads it. */
static void evaluate(Facts *facts, Node *expression)
{
    if (has_call(expression))
        facts_forget_changed(facts, expression);
    mark_exact(facts, expression);
}

/* The operands must rise from 0, strictly for an index. Tells whether that was known. */
static bool walk_range_check(Facts *facts, const Node *check)
{
    const Node *first = OPERAND(check, 0);
    const Node *previous = node_integer(facts->program, first->type, 0, check->span);
    bool was_known = true;
    FOR_EACH (Node, operand, check->operands) {
        int64_t gap = operand_at > 0 && check->kind == NODE_CHECK_INDEX;
        if (!facts_show_order(facts, previous, gap, operand)) {
            was_known = false;
            facts_learn_order(facts, previous, gap, operand);
        }
        previous = operand;
    }
    return was_known;
}

static bool leaves(const Node *block)
{
    const Node *last = block->operands.count > 0 ? LIST_LAST(block->operands) : block;
    return last->kind == NODE_BREAK || last->kind == NODE_CONTINUE || last->kind == NODE_RETURN ||
           last->kind == NODE_PANIC || last->kind == NODE_GOTO || last->kind == NODE_UNWIND ||
           (last != block && last->kind == NODE_BLOCK && leaves(last));
}

static void walk_block(Facts *facts, Node *block);

static void walk_if(Facts *facts, Node *branch)
{
    Node *condition = OPERAND(branch, 0);
    bool tells = !has_call(condition);
    evaluate(facts, condition);
    for (uint32_t side = 1; side <= 2; side++) {
        if (OPERAND(branch, side)->operands.count == 0)
            continue;
        uint32_t mark = facts_enter(facts);
        if (tells)
            facts_learn(facts, condition, side == 1);
        walk_block(facts, OPERAND(branch, side));
        facts_leave(facts, mark);
    }
    if (tells && leaves(OPERAND(branch, 1)) && OPERAND(branch, 2)->operands.count == 0)
        facts_learn(facts, condition, false);
}

/* The body may stop anywhere, so all that it changes is forgotten and nothing is learnt. */
static void walk_try(Facts *facts, Node *try)
{
    FOR_EACH (Node, block, try->operands) {
        uint32_t mark = facts_enter(facts);
        walk_block(facts, block);
        facts_leave(facts, mark);
    }
}

/* A variable that has no name and no use is removed. */
void remove_flag(Node *loop)
{
    OPERAND(loop, 3)->variable->name = NULL;
    loop->operands.count = 3;
}

static void walk_body(Facts *facts, Node *loop)
{
    facts->loops++;
    walk_block(facts, LOOP_BODY(loop));
    facts->loops--;
}

static void walk_for(Facts *facts, Node *loop)
{
    Program *program = facts->program;
    Node *first = OPERAND(loop, 0), *limit = OPERAND(loop, 1);
    Node *counter = node_variable(program, loop->variable, loop->span);
    evaluate(facts, first);
    int64_t low = has_range(first->type) ? facts_range(facts, first).low : 0;
    /* The flag of an inclusive loop is needed only where the counter could wrap. */
    if (loop->operands.count > 3 && has_range(limit->type) &&
        facts_range(facts, limit).high < (int64_t)number_max(limit->type->number))
        remove_flag(loop);
    facts_forget_changed(facts, loop);
    uint32_t mark = facts_enter(facts);
    facts_learn_order(facts, node_integer(program, first->type, (uint64_t)low, loop->span), 0,
                      counter);
    facts_learn_order(facts, counter, !(loop->flags & NODE_INCLUSIVE), limit);
    walk_body(facts, loop);
    facts_leave(facts, mark);
}

static void walk_loop(Facts *facts, Node *loop)
{
    facts_forget_changed(facts, loop);
    uint32_t mark = facts_enter(facts);
    walk_body(facts, loop);
    facts_leave(facts, mark);
}

/* The length of the array that a value makes, where an operand of it tells; or NULL. */
static const Node *known_length(Program *program, const Node *value)
{
    if (value->kind == NODE_ARRAY)
        return node_integer(program, program->types.integer, value->operands.count, value->span);
    if (!node_has_role(value, ROLE_REPEAT))
        return NULL;
    return has_call(OPERAND(value, 0)) || has_call(OPERAND(value, 1)) ? NULL : OPERAND(value, 0);
}

static void walk_store(Facts *facts, Node *store)
{
    Node *place = OPERAND(store, 0), *value = OPERAND(store, 1);
    evaluate(facts, value);
    mark_exact(facts, place);
    facts_forget_changed(facts, store);
    /* A value that reads its place under another name would not equal it afterwards. */
    if (place->kind != NODE_VARIABLE || place->variable->is_pointed_at ||
        place->variable->is_global)
        return;
    const Node *length = known_length(facts->program, value);
    if (length)
        facts_learn_equal(facts, node_length(facts->program, place), length);
    else if (!has_call(value))
        facts_learn_equal(facts, place, value);
}

/* Tells whether the statement stays. */
static bool walk_statement(Facts *facts, Node *statement)
{
    switch (statement->kind) {
    case NODE_DECLARE:
        break;
    case NODE_CHECK:
        if (facts_show(facts, OPERAND(statement, 0)))
            return false;
        facts_learn(facts, OPERAND(statement, 0), true);
        break;
    case NODE_CHECK_INDEX:
    case NODE_CHECK_SLICE:
        mark_exact(facts, statement);
        return !walk_range_check(facts, statement);
    case NODE_BLOCK:
        walk_block(facts, statement);
        break;
    case NODE_IF:
        walk_if(facts, statement);
        break;
    case NODE_TRY:
        walk_try(facts, statement);
        break;
    case NODE_FOR:
        walk_for(facts, statement);
        break;
    case NODE_LOOP:
        walk_loop(facts, statement);
        break;
    case NODE_INIT:
    case NODE_ASSIGN:
        walk_store(facts, statement);
        break;
    default:
        evaluate(facts, statement);
        facts_forget_changed(facts, statement);
    }
    return true;
}

static void walk_block(Facts *facts, Node *block)
{
    uint32_t count = 0, labels = 0;
    FOR_EACH (Node, statement, block->operands)
        labels += statement->kind == NODE_LABEL;
    /* A jump out of a loop may go round whatever its label's block has taught. */
    uint32_t mark = labels > 0 ? facts_enter(facts) : 0;
    FOR_EACH (Node, statement, block->operands) {
        if (statement->kind == NODE_LABEL)
            facts_leave(facts, mark);
        if (statement->kind == NODE_LABEL && --labels > 0)
            mark = facts_enter(facts);
        if (walk_statement(facts, statement))
            OPERAND(block, count++) = statement;
    }
    block->operands.count = count;
    FOR_EACH (Node, statement, block->operands)
        if (statement->kind == NODE_DECLARE)
            facts_forget_variable(facts, statement->variable);
}

void lower_bounds(Program *program, Function *function)
{
    Facts facts = {.program = program, .has_labels = function->has_labels};
    if (function->is_library || (function->effects.flags & (EFFECT_FAILS | EFFECT_RECURSES)) ||
        (function->holds & HOLDS_LOOP))
        walk_block(&facts, function->body);
}
