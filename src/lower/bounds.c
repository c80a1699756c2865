/* Removes a check that an earlier check, a condition or a loop's range has made already. */
#include "lower/passes.h"

enum { MOST_FACTS = 24 };

typedef struct {
    Program *program;
    /* Checks that passed, conditions that hold, and the FORs around. A stale one is NULL. */
    NodeList facts;
    uint32_t first; /* older ones are given up, to bound the work */
    uint32_t kept;  /* how many belong to the blocks further out */
    Effects change, needs;
} Prover;

static void learn(Prover *prover, Node *fact)
{
    if (fact->kind == NODE_OPERATOR && fact->op == OP_AND) {
        learn(prover, OPERAND(fact, 0));
        learn(prover, OPERAND(fact, 1));
    } else {
        LIST_PUSH(prover->program->arena, prover->facts, fact);
        prover->first += prover->facts.count > prover->first + MOST_FACTS;
    }
}

static void forget_changed(Prover *prover, const Node *action)
{
    Program *program = prover->program;
    if (prover->facts.count == 0)
        return;
    effects_clear(&prover->change);
    effects_add(program, &prover->change, action);
    if (!(prover->change.flags & EFFECT_WRITES))
        return;
    for (uint32_t i = prover->facts.count; i-- > prover->first;) {
        Node **fact = &prover->facts.items[i];
        if (!*fact || (*fact)->kind == NODE_FOR)
            continue;
        effects_clear(&prover->needs);
        effects_add(program, &prover->needs, *fact);
        prover->needs.flags = 0;
        if (effects_conflict(program, &prover->needs, &prover->change))
            *fact = NULL;
    }
    while (prover->facts.count > prover->kept && prover->facts.count > prover->first &&
           !LIST_LAST(prover->facts))
        prover->facts.count--;
}

static bool is_at_least(const Node *value, int64_t least)
{
    return value->kind == NODE_NUMBER && (int64_t)value->number.bits >= least;
}

static bool loop_covers(const Node *loop, const Node *position, const Node *length)
{
    const Node *limit = OPERAND(loop, 1);
    if (position->kind != NODE_VARIABLE || position->variable != loop->variable ||
        !is_at_least(OPERAND(loop, 0), 0) || (loop->flags & NODE_INCLUSIVE))
        return false;
    return node_same(limit, length) ||
           (limit->kind == NODE_NUMBER && is_at_least(length, (int64_t)limit->number.bits));
}

static bool proves(const Node *fact, const Node *check)
{
    if (check->kind == NODE_CHECK)
        return node_same(fact, OPERAND(check, 0));
    if (fact->kind == NODE_FOR)
        return loop_covers(fact, OPERAND(check, 0), OPERAND(check, 1));
    return fact->kind == NODE_CHECK_INDEX && node_same(OPERAND(fact, 0), OPERAND(check, 0)) &&
           node_same(OPERAND(fact, 1), OPERAND(check, 1));
}

static bool is_proven(const Prover *prover, const Node *check)
{
    const Node *position = OPERAND(check, 0);
    if (check->kind == NODE_CHECK_INDEX && is_at_least(position, 0) &&
        position->number.bits < INT64_MAX &&
        is_at_least(OPERAND(check, 1), (int64_t)position->number.bits + 1))
        return true;
    for (uint32_t i = prover->facts.count; i-- > prover->first;)
        if (prover->facts.items[i] && proves(prover->facts.items[i], check))
            return true;
    return false;
}

static bool leaves(const Node *block)
{
    const Node *last = block->operands.count > 0 ? LIST_LAST(block->operands) : block;
    return last->kind == NODE_BREAK || last->kind == NODE_CONTINUE || last->kind == NODE_RETURN ||
           last->kind == NODE_PANIC;
}

static void walk_block(Prover *prover, Node *block);

static void walk_under(Prover *prover, Node *block, Node *fact)
{
    uint32_t outer_kept = prover->kept;
    prover->kept = prover->facts.count;
    if (fact)
        learn(prover, fact);
    walk_block(prover, block);
    prover->facts.count = prover->kept;
    prover->first = prover->first < prover->kept ? prover->first : prover->kept;
    prover->kept = outer_kept;
}

static void walk_if(Prover *prover, Node *branch)
{
    Node *condition = OPERAND(branch, 0);
    bool tells = !has_call(condition);
    Node *opposite = tells ? node_not(prover->program, condition) : NULL;
    forget_changed(prover, condition);
    walk_under(prover, OPERAND(branch, 1), tells ? condition : NULL);
    walk_under(prover, OPERAND(branch, 2), opposite);
    if (tells && leaves(OPERAND(branch, 1)) && OPERAND(branch, 2)->operands.count == 0)
        learn(prover, opposite);
}

/* Tells whether the statement stays. */
static bool walk_statement(Prover *prover, Node *statement)
{
    switch (statement->kind) {
    case NODE_CHECK:
    case NODE_CHECK_INDEX:
        if (is_proven(prover, statement))
            return false;
        learn(prover, statement->kind == NODE_CHECK ? OPERAND(statement, 0) : statement);
        break;
    case NODE_BLOCK:
        walk_block(prover, statement);
        break;
    case NODE_IF:
        walk_if(prover, statement);
        break;
    case NODE_LOOP:
    case NODE_FOR:
        forget_changed(prover, statement);
        walk_under(prover, OPERAND(statement, statement->kind == NODE_FOR ? 2 : 0),
                   statement->kind == NODE_FOR ? statement : NULL);
        break;
    default:
        forget_changed(prover, statement);
    }
    return true;
}

static void walk_block(Prover *prover, Node *block)
{
    uint32_t count = 0;
    FOR_EACH (Node, statement, block->operands)
        if (walk_statement(prover, statement))
            OPERAND(block, count++) = statement;
    block->operands.count = count;
}

void lower_bounds(Program *program, Function *function)
{
    Prover prover = {.program = program};
    if (function->effects.flags & EFFECT_FAILS)
        walk_block(&prover, function->body);
}
