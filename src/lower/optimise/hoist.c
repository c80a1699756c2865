/* Takes index checks out of an innermost loop, without changing which error comes, or when.

       while (k < limit) {
           the checks of turn k
           end = the first turn in which one of them would fail, or the limit
           for (; k < end; k++) the body, without them
       }

   The outer loop goes round a second time only to fail. */
#include "lower/passes.h"

/* One check in a loop costs less than the reader's trouble. */
enum { FEWEST_HOISTED = 2 };

typedef struct {
    Node *statement;
    Node *early; /* the same check, in terms of what is known before the body starts */
    bool is_hoisted;
    bool rises; /* its position goes up by one in each turn */
} Check;

typedef struct {
    Program *program;
    Variable *counter;
    Effects whole;  /* of the body */
    Effects so_far; /* of the statements that have been passed */
    Effects own;
    VariableList inner;
    LIST(Check) checks;
    uint32_t hoisted, end;
} Hoister;

static bool mentions_inner(const Hoister *hoister, const Node *node)
{
    FOR_EACH (Variable, variable, hoister->inner)
        if (node_mentions(node, variable))
            return true;
    return false;
}

static bool is_spared_by(Hoister *hoister, const Effects *effects, const Node *value)
{
    effects_clear(&hoister->own);
    effects_add(hoister->program, &hoister->own, value);
    for (uint32_t i = 0; i < hoister->own.accesses.count; i++)
        if (effects_write(hoister->program, effects, hoister->own.accesses.items[i].path))
            return false;
    return true;
}

static bool is_invariant(Hoister *hoister, const Node *value)
{
    return !node_mentions(value, hoister->counter) && is_spared_by(hoister, &hoister->whole, value);
}

static bool rises(Hoister *hoister, const Node *position)
{
    if (position->kind != NODE_OPERATOR)
        return position->kind == NODE_VARIABLE && position->variable == hoister->counter;
    if (position->op != OP_ADD && position->op != OP_SUB)
        return false;
    const Node *left = OPERAND(position, 0), *right = OPERAND(position, 1);
    return (rises(hoister, left) && is_invariant(hoister, right)) ||
           (position->op == OP_ADD && rises(hoister, right) && is_invariant(hoister, left));
}

/* An expression of the body, as it can be written before the body; or NULL. */
static Node *early_form(Hoister *hoister, const Node *value)
{
    Node *early = has_call(value) ? NULL : node_clone(hoister->program, value);
    return early && !mentions_inner(hoister, early) &&
                   is_spared_by(hoister, &hoister->so_far, early)
               ? early
               : NULL;
}

static bool pass_check(Hoister *hoister, Node *statement)
{
    Check check = {.statement = statement, .early = early_form(hoister, statement)};
    if (!check.early)
        return false;
    check.rises = statement->kind == NODE_CHECK_INDEX && rises(hoister, OPERAND(check.early, 0)) &&
                  is_invariant(hoister, OPERAND(check.early, 1));
    check.is_hoisted = check.rises || is_invariant(hoister, check.early);
    LIST_PUSH(hoister->program->arena, hoister->checks, check);
    hoister->hoisted += check.is_hoisted;
    hoister->end = check.is_hoisted ? hoister->checks.count : hoister->end;
    return true;
}

/* A statement that nobody could tell had run may be skipped in the turn that fails. */
static bool pass_statement(Hoister *hoister, Node *statement)
{
    Program *program = hoister->program;
    Variable *defined = statement->kind == NODE_INIT && OPERAND(statement, 0)->kind == NODE_VARIABLE
                            ? OPERAND(statement, 0)->variable
                            : NULL;
    if (defined && defined->is_constant && type_is_integer(defined->type))
        defined->replacement = early_form(hoister, OPERAND(statement, 1));
    effects_clear(&hoister->own);
    effects_add(program, &hoister->own, statement);
    unsigned seen = EFFECT_OUTSIDE | EFFECT_FAILS | EFFECT_RAISES | EFFECT_RECURSES | EFFECT_JUMPS |
                    EFFECT_ALLOCATES;
    if (hoister->own.flags & seen)
        return false;
    for (uint32_t i = 0; can_unwind(program, EFFECT_FAILS) && i < hoister->own.accesses.count; i++)
        if (hoister->own.accesses.items[i].kind == ACCESS_WRITE &&
            path_is_outside(hoister->own.accesses.items[i].path))
            return false;
    effects_add(program, &hoister->so_far, statement);
    return true;
}

/* Goes through the statements that start each turn. False means that it had to stop. */
static bool pass_block(Hoister *hoister, Node *block)
{
    FOR_EACH (Node, statement, block->operands) {
        bool is_check = statement->kind == NODE_CHECK || statement->kind == NODE_CHECK_INDEX;
        if (statement->kind == NODE_DECLARE)
            LIST_PUSH(hoister->program->arena, hoister->inner, statement->variable);
        else if (!(is_check                        ? pass_check
                   : statement->kind == NODE_BLOCK ? pass_block
                                                   : pass_statement)(hoister, statement))
            return false;
    }
    return true;
}

static void remove_statement(Node *block, const Node *statement)
{
    uint32_t count = 0;
    FOR_EACH (Node, other, block->operands) {
        if (other->kind == NODE_BLOCK)
            remove_statement(other, statement);
        if (other != statement)
            OPERAND(block, count++) = other;
    }
    block->operands.count = count;
}

static void add_limits(const Hoister *hoister, Node *turns, const Node *end, const Node *counter)
{
    Program *program = hoister->program;
    for (uint32_t i = 0; i < hoister->end; i++) {
        const Check *check = &hoister->checks.items[i];
        if (!check->rises)
            continue;
        Node *room = node_operator(program, OP_SUB, node_clone(program, OPERAND(check->early, 1)),
                                   node_clone(program, OPERAND(check->early, 0)));
        room->flags = NODE_EXACT;
        Node *nearer = node_binary(program, NODE_NEARER, end->type, room->span,
                                   node_clone(program, counter), node_clone(program, end));
        node_add(program, nearer, room);
        node_add(program, turns,
                 statement_new(program, NODE_ASSIGN, room->span, node_clone(program, end), nearer));
    }
}

static void split_loop(const Hoister *hoister, Node *loop)
{
    Program *program = hoister->program;
    Span span = loop->span;
    bool is_inclusive = loop->flags & NODE_INCLUSIVE;
    Node *first = OPERAND(loop, 0), *limit = OPERAND(loop, 1), *body = OPERAND(loop, 2);
    Node *counter = node_variable(program, loop->variable, span);
    Node *end = node_variable(
        program, variable_new(program, unit_name(program->unit, "safe_end"), limit->type, span),
        span);
    Node *is_done = node_operator(program, is_inclusive ? OP_GT : OP_GE,
                                  node_clone(program, counter), node_clone(program, limit));
    Node *leave = statement_new(program, NODE_BLOCK, span,
                                statement_new(program, NODE_BREAK, span, NULL, NULL), NULL);
    Node *turns = statement_new(program, NODE_BLOCK, span,
                                node_if(program, program->types.nothing, is_done, leave,
                                        statement_new(program, NODE_BLOCK, span, NULL, NULL)),
                                declaration_of(program, end->variable));
    if (is_inclusive) {
        limit = node_operator(program, OP_ADD, limit, node_integer(program, limit->type, 1, span));
        limit->flags =
            loop->operands.count == 3 && OPERAND(limit, 0)->kind != NODE_NUMBER ? NODE_EXACT : 0;
    }
    if (loop->operands.count > 3)
        remove_flag(loop);
    node_add(program, turns,
             statement_new(program, NODE_INIT, span, node_clone(program, end), limit));
    for (uint32_t i = 0; i < hoister->end; i++) {
        node_add(program, turns, hoister->checks.items[i].early);
        if (hoister->checks.items[i].is_hoisted)
            remove_statement(body, hoister->checks.items[i].statement);
    }
    add_limits(hoister, turns, end, counter);
    Node *inner = statement_new(program, NODE_FOR, span, node_clone(program, counter), end);
    inner->variable = loop->variable;
    node_add(program, inner, body);
    node_add(program, turns, inner);
    loop->variable->is_constant = false;
    *loop = *statement_new(program, NODE_BLOCK, span,
                           statement_new(program, NODE_INIT, span, counter, first),
                           statement_new(program, NODE_LOOP, span, turns, NULL));
}

/* The end of an inclusive loop could wrap, unless an index that is the counter itself caps it. */
static bool has_safe_end(const Hoister *hoister, const Node *loop)
{
    for (uint32_t i = 0; i < hoister->end; i++)
        if (hoister->checks.items[i].rises &&
            OPERAND(hoister->checks.items[i].early, 0)->kind == NODE_VARIABLE)
            return true;
    return loop->operands.count == 3;
}

/* A variable that has no name and no use is removed. */
void remove_flag(Node *loop)
{
    OPERAND(loop, 3)->variable->name = NULL;
    loop->operands.count = 3;
}

void hoist_checks(Program *program, Node *loop)
{
    Node *body = OPERAND(loop, 2);
    /* A small machine would rather have the shorter code. */
    if (loop->variable->type != program->types.integer || program->unit->settings.int_bits < 64 ||
        node_holds(body, NODE_FOR) || node_holds(body, NODE_LOOP) || node_holds(body, NODE_BREAK) ||
        node_holds(body, NODE_GOTO))
        return;
    Hoister hoister = {.program = program, .counter = loop->variable};
    effects_add(program, &hoister.whole, body);
    pass_block(&hoister, body);
    FOR_EACH (Variable, variable, hoister.inner)
        variable->replacement = NULL;
    if (hoister.hoisted >= FEWEST_HOISTED && has_safe_end(&hoister, loop))
        split_loop(&hoister, loop);
}
