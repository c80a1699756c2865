/* Takes index checks out of a loop, without changing which error comes, or when.

       while (k < limit) {
           the checks of turn k, in the tests and inner loops that lead to them
           end = the first turn in which one of them would fail, or the limit
           for (; k < end; k++) the body, without them
       }

   The outer loop goes round a second time only to fail. */
#include "lower/passes.h"

/* Less than these saves less than it costs. A C compiler unrolls a short loop, but only if
   it can see the count. */
enum { FEWEST_HOISTED = 2, FEWEST_TURNS = 10 };
/* These bound the work. */
enum { TALLEST_NEST = 3, FARTHEST_BOUND = 6, MOST_ACCESSES = 500 };

typedef struct {
    Program *program;
    Node *counter, *end;
    Node *turns;    /* the body of the outer loop */
    Effects whole;  /* of the body */
    Effects so_far; /* of the statements that have been passed */
    Effects own;
    VariableList inner;  /* that the body declares */
    VariableList rising; /* counters that go up by one in each turn */
    NodeList hoisted;
    uint32_t in_loops; /* how many of those are in inner loops */
    uint32_t needed;   /* how many statements of `turns` lead to them */
    uint32_t depth;    /* of the inner loops that are open */
    uint32_t branch;   /* how many inner variables were declared before the open branch */
    bool has_rising;
    bool is_capped; /* by a check of the counter itself in every turn, so the end cannot wrap */
} Hoister;

static bool mentions_any(const Node *node, const VariableList *variables)
{
    FOR_EACH (Variable, variable, *variables)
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
    return !mentions_any(value, &hoister->rising) && is_spared_by(hoister, &hoister->whole, value);
}

/* `required` are the flags that each sum must have. */
static bool rises(Hoister *hoister, const Node *value, unsigned required)
{
    if (value->kind != NODE_OPERATOR)
        return value->kind == NODE_VARIABLE && mentions_any(value, &hoister->rising);
    if ((value->op != OP_ADD && value->op != OP_SUB) || (value->flags & required) != required)
        return false;
    const Node *left = OPERAND(value, 0), *right = OPERAND(value, 1);
    return (rises(hoister, left, required) && is_invariant(hoister, right)) ||
           (value->op == OP_ADD && rises(hoister, right, required) && is_invariant(hoister, left));
}

/* An expression of the body, as it can be written before the body; or NULL. */
static Node *early_form(Hoister *hoister, const Node *value)
{
    Node *early = has_call(value) ? NULL : node_clone(hoister->program, value);
    return early && !mentions_any(early, &hoister->inner) &&
                   is_spared_by(hoister, &hoister->so_far, early)
               ? early
               : NULL;
}

static Node *limit_by(const Hoister *hoister, const Node *check)
{
    Program *program = hoister->program;
    Node *room = node_operator(program, OP_SUB, node_clone(program, OPERAND(check, 1)),
                               node_clone(program, OPERAND(check, 0)));
    room->flags = NODE_EXACT;
    Node *operands[] = {node_clone(program, hoister->counter), node_clone(program, hoister->end),
                        room};
    return node_assign(program, node_clone(program, hoister->end),
                       node_of(program, NODE_NEARER, room->type, room->span, operands, 3),
                       room->span);
}

/* A check that stays is made early too, since it may fail before one that is hoisted. */
static bool pass_check(Hoister *hoister, Node *check, Node *out)
{
    Program *program = hoister->program;
    Node *early = early_form(hoister, check);
    if (!early)
        return false;
    bool is_rising = check->kind == NODE_CHECK_INDEX && rises(hoister, OPERAND(early, 0), 0) &&
                     is_invariant(hoister, OPERAND(early, 1));
    bool is_hoisted = is_rising || is_invariant(hoister, early);
    node_add(program, out, early);
    if (is_rising)
        node_add(program, out, limit_by(hoister, early));
    if (!is_hoisted)
        return hoister->depth == 0;
    LIST_PUSH(program->arena, hoister->hoisted, check);
    hoister->in_loops += hoister->depth > 0;
    hoister->needed = hoister->turns->operands.count;
    hoister->has_rising |= is_rising;
    hoister->is_capped |=
        is_rising && out == hoister->turns && node_same(OPERAND(early, 0), hoister->counter);
    return true;
}

/* As `const row = grid[y]` does, which ownership will seldom make a copy. */
static bool names_part(const Node *statement)
{
    return statement->kind == NODE_INIT && OPERAND(statement, 0)->kind == NODE_VARIABLE &&
           node_is_place(OPERAND(statement, 1)) && !has_call(statement) &&
           !OPERAND(statement, 1)->type->holds_resource;
}

/* A statement that nobody could tell had run may be skipped in the turn that fails. */
static bool is_unseen(Hoister *hoister, const Node *statement)
{
    Program *program = hoister->program;
    effects_clear(&hoister->own);
    effects_add(program, &hoister->own, statement);
    unsigned harmless = EFFECT_WRITES | (names_part(statement) ? EFFECT_ALLOCATES : 0);
    if (hoister->own.flags & ~harmless)
        return false;
    for (uint32_t i = 0; can_unwind(program, EFFECT_FAILS) && i < hoister->own.accesses.count; i++)
        if (hoister->own.accesses.items[i].kind == ACCESS_WRITE &&
            path_is_outside(hoister->own.accesses.items[i].path))
            return false;
    return true;
}

/* A constant that is declared outside the branch may be given another value by another branch. */
static void note_definition(Hoister *hoister, const Node *store)
{
    const Node *place = OPERAND(store, 0);
    if (place->kind != NODE_VARIABLE || !place->variable->is_constant ||
        !(type_is_integer(place->type) || (place->type->owns && names_part(store))))
        return;
    for (uint32_t i = hoister->branch; i < hoister->inner.count; i++)
        if (hoister->inner.items[i] == place->variable)
            place->variable->replacement = early_form(hoister, OPERAND(store, 1));
}

static bool pass_block(Hoister *hoister, Node *block, Node *out);

static bool pass_if(Hoister *hoister, Node *branch, Node *out)
{
    Program *program = hoister->program;
    Node *condition = early_form(hoister, OPERAND(branch, 0));
    if (!condition || !is_invariant(hoister, condition))
        return false;
    Node *then = block_new(program, branch->span), *otherwise = block_new(program, branch->span);
    node_add(program, out, node_if(program, branch->type, condition, then, otherwise));
    uint32_t outer = hoister->branch;
    hoister->branch = hoister->inner.count;
    bool goes_on = pass_block(hoister, OPERAND(branch, 1), then) &&
                   pass_block(hoister, OPERAND(branch, 2), otherwise);
    hoister->branch = outer;
    return goes_on;
}

/* An inner loop must take as many turns each time. Its counter may rise with the outer one. */
static bool pass_loop(Hoister *hoister, Node *loop, Node *out)
{
    Program *program = hoister->program;
    effects_add(program, &hoister->so_far, loop);
    Node *first = early_form(hoister, OPERAND(loop, 0));
    Node *limit = early_form(hoister, OPERAND(loop, 1));
    if (!first || !limit)
        return false;
    Variable *counter = variable_new(program, loop->variable->name, first->type, loop->span);
    if (rises(hoister, first, NODE_EXACT) && rises(hoister, limit, NODE_EXACT))
        LIST_PUSH(program->arena, hoister->rising, counter);
    else if (!is_invariant(hoister, first) || !is_invariant(hoister, limit))
        return false;
    loop->variable->replacement = node_variable(program, counter, loop->span);
    Node *early =
        node_for(program, counter, first, limit, block_new(program, loop->span), loop->span);
    early->flags = loop->flags;
    node_add(program, out, declaration_of(program, counter));
    if (loop->operands.count > 3) {
        const Variable *flag = OPERAND(loop, 3)->variable;
        Variable *more = variable_new(program, flag->name, flag->type, flag->span);
        node_add(program, out, declaration_of(program, more));
        node_add(program, early, node_variable(program, more, more->span));
    }
    node_add(program, out, early);
    hoister->depth++;
    if (!pass_block(hoister, LOOP_BODY(loop), LOOP_BODY(early)))
        return false;
    hoister->depth--;
    return true;
}

static bool pass_statement(Hoister *hoister, Node *statement, Node *out)
{
    Program *program = hoister->program;
    if (statement->kind == NODE_DECLARE) {
        LIST_PUSH(program->arena, hoister->inner, statement->variable);
        return true;
    }
    if (statement->kind == NODE_BLOCK)
        return pass_block(hoister, statement, out);
    if (is_unseen(hoister, statement)) {
        if (statement->kind == NODE_INIT)
            note_definition(hoister, statement);
        effects_add(program, &hoister->so_far, statement);
        return true;
    }
    switch (statement->kind) {
    case NODE_CHECK:
    case NODE_CHECK_INDEX:
        return pass_check(hoister, statement, out);
    case NODE_IF:
        return pass_if(hoister, statement, out);
    case NODE_FOR:
        return pass_loop(hoister, statement, out);
    case NODE_CONTINUE:
        if (hoister->depth > 0)
            node_add(program, out, node_clone(program, statement));
        return hoister->depth > 0;
    default:
        return false;
    }
}

/* Goes through the statements that start each turn. False means that it had to stop. */
static bool pass_block(Hoister *hoister, Node *block, Node *out)
{
    FOR_EACH (Node, statement, block->operands)
        if (!pass_statement(hoister, statement, out))
            return false;
    return true;
}

static void remove_checks(Node *node, const NodeList *checks)
{
    uint32_t count = 0;
    FOR_EACH (Node, operand, node->operands) {
        bool stays = true;
        FOR_EACH (Node, check, *checks)
            stays &= operand != check;
        if (node->kind == NODE_BLOCK || operand->kind == NODE_BLOCK)
            remove_checks(operand, checks);
        if (stays)
            OPERAND(node, count++) = operand;
    }
    node->operands.count = count;
}

/* `if counter >= limit { break }; var end = limit`. */
static Node *start_turns(const Hoister *hoister, const Node *loop)
{
    Program *program = hoister->program;
    Span span = loop->span;
    bool is_inclusive = loop->flags & NODE_INCLUSIVE;
    Node *limit = node_clone(program, OPERAND(loop, 1));
    Node *is_done =
        node_operator(program, is_inclusive ? OP_GT : OP_GE, node_clone(program, hoister->counter),
                      node_clone(program, limit));
    Node *leave = statement_new(program, NODE_BLOCK, span,
                                statement_new(program, NODE_BREAK, span, NULL, NULL), NULL);
    if (is_inclusive && limit->kind == NODE_NUMBER) {
        limit->number.bits++;
    } else if (is_inclusive) {
        limit = node_operator(program, OP_ADD, limit, node_integer(program, limit->type, 1, span));
        limit->flags = loop->operands.count == 3 ? NODE_EXACT : 0;
    }
    Node *steps[] = {
        node_if(program, program->types.nothing, is_done, leave, block_new(program, span)),
        declaration_of(program, hoister->end->variable),
        statement_new(program, NODE_INIT, span, node_clone(program, hoister->end), limit)};
    return node_of(program, NODE_BLOCK, program->types.nothing, span, steps, COUNT_OF(steps));
}

static void split_loop(const Hoister *hoister, Node *loop)
{
    Program *program = hoister->program;
    Span span = loop->span;
    if (loop->operands.count > 3)
        remove_flag(loop);
    remove_checks(LOOP_BODY(loop), &hoister->hoisted);
    hoister->turns->operands.count = hoister->needed;
    node_add(program, hoister->turns,
             node_for(program, loop->variable, node_clone(program, hoister->counter), hoister->end,
                      LOOP_BODY(loop), span));
    loop->variable->is_constant = false;
    *loop =
        *statement_new(program, NODE_BLOCK, span,
                       statement_new(program, NODE_INIT, span, hoister->counter, OPERAND(loop, 0)),
                       statement_new(program, NODE_LOOP, span, hoister->turns, NULL));
}

/* What a bound of the loop at `at` in a block was worked out as, less the constant that it adds. */
static const Node *base_of(const Node *block, uint32_t at, const Node *bound, uint64_t *offset)
{
    for (uint32_t i = at; i-- > 0 && at - i <= FARTHEST_BOUND;) {
        const Node *store = OPERAND(block, i);
        if (store->kind == NODE_INIT && node_same(OPERAND(store, 0), bound))
            bound = OPERAND(store, 1);
    }
    *offset = bound->kind == NODE_NUMBER ? bound->number.bits : 0;
    if (bound->kind != NODE_OPERATOR || (bound->op != OP_ADD && bound->op != OP_SUB) ||
        OPERAND(bound, 1)->kind != NODE_NUMBER)
        return bound;
    *offset = OPERAND(bound, 1)->number.bits * (bound->op == OP_ADD ? 1 : UINT64_MAX);
    return OPERAND(bound, 0);
}

static bool is_short(const Node *block, uint32_t at)
{
    uint64_t low, high;
    const Node *first = base_of(block, at, OPERAND(OPERAND(block, at), 0), &low);
    const Node *limit = base_of(block, at, OPERAND(OPERAND(block, at), 1), &high);
    bool are_constant = first->kind == NODE_NUMBER && limit->kind == NODE_NUMBER;
    return (are_constant || node_same(first, limit)) && high - low < FEWEST_TURNS;
}

static uint32_t checks_in_loops(const Node *node, bool is_in_loop)
{
    uint32_t count = is_in_loop && (node->kind == NODE_CHECK || node->kind == NODE_CHECK_INDEX);
    FOR_EACH (Node, operand, node->operands)
        count += checks_in_loops(operand, is_in_loop || node_is_loop(node));
    return count;
}

/* Beside input, output, allocation or recursion, checks cost nothing. */
static bool is_heavy(const Hoister *hoister, const Node *body)
{
    return has_call(body) &&
           (hoister->whole.flags & (EFFECT_OUTSIDE | EFFECT_ALLOCATES | EFFECT_RECURSES));
}

/* A loop around others is split only if that leaves them no check at all. Tells whether it was. */
static bool try_loop(Program *program, Node *loop, bool is_innermost)
{
    Node *body = LOOP_BODY(loop);
    if (loop->variable->type != program->types.integer || node_leaves_by(body, NODE_BREAK) ||
        node_holds(body, NODE_GOTO))
        return false;
    Variable *end = variable_new(program, unit_name(program->unit, "safe_end"),
                                 program->types.integer, loop->span);
    Hoister hoister = {.program = program,
                       .counter = node_variable(program, loop->variable, loop->span),
                       .end = node_variable(program, end, loop->span)};
    hoister.turns = start_turns(&hoister, loop);
    LIST_PUSH(program->arena, hoister.rising, loop->variable);
    effects_add(program, &hoister.whole, body);
    if (hoister.whole.accesses.count > MOST_ACCESSES || is_heavy(&hoister, body))
        return false;
    pass_block(&hoister, body, hoister.turns);
    FOR_EACH (Variable, variable, hoister.inner)
        variable->replacement = NULL;
    bool pays = hoister.has_rising && hoister.hoisted.count >= FEWEST_HOISTED &&
                (is_innermost || hoister.in_loops > 0);
    if (!pays || hoister.depth > 0 || hoister.in_loops != checks_in_loops(body, false) ||
        (loop->operands.count > 3 && !hoister.is_capped))
        return false;
    split_loop(&hoister, loop);
    return true;
}

/* How many loops lie one inside another, as far as `most`. */
static uint32_t nest_height(const Node *node, uint32_t most)
{
    uint32_t own = node_is_loop(node), height = 0;
    FOR_EACH (Node, operand, node->operands) {
        if (own + height < most && (node->kind == NODE_BLOCK || operand->kind == NODE_BLOCK)) {
            uint32_t inner = nest_height(operand, most - own);
            height = inner > height ? inner : height;
        }
    }
    return own + height;
}

static void walk(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands) {
        bool is_worth_trying = operand->kind == NODE_FOR && !is_short(node, operand_at);
        uint32_t height = is_worth_trying ? nest_height(operand, TALLEST_NEST + 1) : 0;
        bool is_split =
            height > 0 && height <= TALLEST_NEST && try_loop(program, operand, height == 1);
        if (!is_split && (node->kind == NODE_BLOCK || operand->kind == NODE_BLOCK))
            walk(program, operand);
    }
}

/* A small machine would rather have the shorter code. */
void lower_hoist(Program *program, Node *body)
{
    if (program->unit->settings.int_bits == 64)
        walk(program, body);
}
