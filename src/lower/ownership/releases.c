/* Drops each variable that still holds a value, on every way out of its scope.

   Whether it does is usually known. Where one path moves a variable and another does not, the
   move also clears it, and it is dropped regardless. A variable that holds a value
   while something can unwind is guarded: it is kept clear at all other times, so that one list of
   drops serves every failing edge (failures.c). */
#include "base/diag.h"
#include "lower/ownership/flow.h"

/* Each way out repeats the drops, so their count can be quadratic in a function's size. */
enum { MOST_DROPS = 500000 };

typedef struct {
    Variable *variable;
    bool was_live;
} Change;

/* The start of a loop, or of the body of a TRY. */
typedef struct {
    uint32_t scope; /* how many variables were in scope at its start */
    uint32_t trail;
    uint32_t branch;
    bool ends;
} Mark;

typedef struct {
    Program *program;
    Function *function;
    VariableList scope;
    LIST(Change) trail; /* of the variables from outside the innermost branch */
    uint32_t branch;
    Mark loop;
    Mark tried; /* its branch is 0 outside any TRY */
    uint32_t failures;
    uint64_t drops;
    bool has_left;
    bool has_learnt;
    Node *out; /* NULL while only looking */
} Releaser;

static void emit(Releaser *releaser, Node *statement)
{
    if (releaser->out)
        node_add(releaser->program, releaser->out, statement);
}

static Variable *tracked(const Node *place)
{
    Variable *variable = place->kind == NODE_VARIABLE ? place->variable : NULL;
    return variable && !variable->is_global && variable->local && variable->local->is_tracked
               ? variable
               : NULL;
}

static void learn(Releaser *releaser, bool *fact)
{
    releaser->has_learnt |= !*fact;
    *fact = true;
}

static void note_end_of_value(Releaser *releaser, Variable *variable)
{
    if (variable->local->is_live && variable->local->born != releaser->failures)
        variable->is_guarded = true;
}

static void set_live(Releaser *releaser, Variable *variable, bool is_live)
{
    Local *local = variable->local;
    if (local->is_live == is_live || (!is_live && local->stays_live))
        return;
    if (!is_live)
        note_end_of_value(releaser, variable);
    else if (local->born == UINT32_MAX)
        local->born = releaser->failures;
    if (local->branch < releaser->branch)
        LIST_PUSH(releaser->program->arena, releaser->trail, ((Change){variable, local->is_live}));
    local->is_live = is_live;
}

static void track(Releaser *releaser, Variable *variable)
{
    if (!variable->local)
        variable->local = ARENA_NEW(releaser->program->arena, Local);
    Local *local = variable->local;
    local->is_tracked =
        variable->type->owns &&
        variable->storage == (variable->is_parameter ? STORAGE_INDIRECT : STORAGE_VALUE);
    if (!local->is_tracked)
        return;
    local->is_live = variable->is_parameter;
    local->born = variable->is_parameter ? 0 : UINT32_MAX;
    local->branch = releaser->branch;
    local->stays_live |= variable->is_pointed_at;
    LIST_PUSH(releaser->program->arena, releaser->scope, variable);
}

static bool any_live(const Releaser *releaser)
{
    FOR_EACH (Variable, variable, releaser->scope)
        if (variable->local->is_live)
            return true;
    return false;
}

static void drop_from(Releaser *releaser, uint32_t first, Span span)
{
    Program *program = releaser->program;
    for (uint32_t i = releaser->scope.count; i-- > first;) {
        Variable *variable = releaser->scope.items[i];
        note_end_of_value(releaser, variable);
        if (variable->local->is_live && releaser->out && ++releaser->drops <= MOST_DROPS)
            emit(releaser, release_of(program, variable, span));
    }
}

/* Takes the changes since `mark` back, and lists the state that each variable had reached. */
static uint32_t undo(Releaser *releaser, uint32_t mark, Change **reached)
{
    uint32_t count = 0, visit = ++releaser->program->visit;
    *reached = ARENA_ARRAY(releaser->program->arena, Change, releaser->trail.count - mark);
    while (releaser->trail.count > mark) {
        Change change = releaser->trail.items[--releaser->trail.count];
        Local *local = change.variable->local;
        if (local->visit != visit)
            (*reached)[count++] = (Change){change.variable, local->is_live};
        local->visit = visit;
        local->is_live = change.was_live;
    }
    return count;
}

/* A loop must go round, and end, with each outer variable as it found it. So must the body of a TRY
   reach its handler. */
static void require_as_at(Releaser *releaser, const Mark *mark)
{
    uint32_t visit = ++releaser->program->visit;
    for (uint32_t i = mark->trail; i < releaser->trail.count; i++) {
        Change change = releaser->trail.items[i];
        Local *local = change.variable->local;
        if (local->visit != visit && local->is_live != change.was_live &&
            local->branch < mark->branch)
            learn(releaser, &local->stays_live);
        local->visit = visit;
    }
}

static void walk_block(Releaser *releaser, Node *block);

static uint32_t walk_branch(Releaser *releaser, Node *block, Change **reached)
{
    uint32_t mark = releaser->trail.count;
    releaser->branch++;
    releaser->has_left = false;
    walk_block(releaser, block);
    releaser->branch--;
    return undo(releaser, mark, reached);
}

/* The body and the handler of a TRY are two sides, just as the blocks of an IF are. */
static void walk_sides(Releaser *releaser, Node *choice)
{
    Mark outer = releaser->tried;
    bool is_try = choice->kind == NODE_TRY;
    if (is_try)
        releaser->tried = (Mark){.trail = releaser->trail.count, .branch = releaser->branch + 1};
    Change *reached[2];
    uint32_t counts[2];
    bool leaves[2];
    for (size_t side = 0; side < 2; side++) {
        counts[side] = walk_branch(releaser, OPERAND(choice, side + !is_try), &reached[side]);
        releaser->tried = outer;
        leaves[side] = releaser->has_left;
        counts[side] = leaves[side] ? 0 : counts[side];
    }
    /* A change stands if every side that goes on made it. */
    for (size_t side = 0; side < 2; side++)
        for (uint32_t i = 0; i < counts[side]; i++)
            reached[side][i].variable->local->votes +=
                reached[side][i].was_live != reached[side][i].variable->local->is_live;
    for (size_t side = 0; side < 2; side++) {
        for (uint32_t i = 0; i < counts[side]; i++) {
            Variable *variable = reached[side][i].variable;
            unsigned votes = variable->local->votes;
            variable->local->votes = 0;
            if (votes > 0 && votes + leaves[0] + leaves[1] < 2)
                learn(releaser, &variable->local->stays_live);
            if (votes > 0)
                set_live(releaser, variable, !variable->local->is_live);
        }
    }
    releaser->has_left = leaves[0] && leaves[1];
}

static void walk_loop(Releaser *releaser, Node *loop)
{
    Mark outer = releaser->loop;
    Change *reached;
    releaser->loop = (Mark){releaser->scope.count, releaser->trail.count, ++releaser->branch,
                            loop->kind == NODE_FOR};
    walk_block(releaser, LOOP_BODY(loop));
    if (!releaser->has_left)
        require_as_at(releaser, &releaser->loop);
    undo(releaser, releaser->loop.trail, &reached);
    releaser->branch--;
    releaser->has_left = !releaser->loop.ends;
    releaser->loop = outer;
}

/* A callee leaves what it takes cleared. Only a statement's own call is sure to be made. */
static void walk_arguments(Releaser *releaser, Node *node, const Node *certain)
{
    FOR_EACH (Node, operand, node->operands) {
        if (operand->kind == NODE_BLOCK)
            continue;
        walk_arguments(releaser, operand, certain);
        if (operand->kind != NODE_TAKE)
            continue;
        if (node == certain && tracked(OPERAND(operand, 0)))
            set_live(releaser, OPERAND(operand, 0)->variable, false);
        if (releaser->out)
            OPERAND(node, operand_at) = OPERAND(operand, 0);
    }
}

static void walk_return(Releaser *releaser, Node *leave)
{
    Program *program = releaser->program;
    Node *value = leave->operands.count > 0 ? OPERAND(leave, 0) : NULL;
    bool is_settled =
        !value || node_is_constant(value) ||
        (value->kind == NODE_VARIABLE && !(value->variable->is_global && program->has_resources));
    if (releaser->out && !is_settled && any_live(releaser)) {
        Variable *result =
            variable_new(program, unit_name(program->unit, "result"), value->type, value->span);
        emit(releaser, declaration_of(program, result));
        emit(releaser, statement_new(program, NODE_SET, leave->span,
                                     node_variable(program, result, value->span), value));
        OPERAND(leave, 0) = node_variable(program, result, value->span);
    }
    drop_from(releaser, 0, leave->span);
}

static void walk_move(Releaser *releaser, Node *move)
{
    Node *source = OPERAND(move, 1);
    Variable *whole = tracked(source);
    emit(releaser, move);
    if (whole)
        set_live(releaser, whole, false);
    if (!releaser->out)
        return;
    move->kind = NODE_SET;
    if (!whole || whole->is_parameter || whole->is_guarded || whole->local->stays_live)
        emit(releaser, statement_new(releaser->program, NODE_CLEAR, move->span,
                                     node_clone(releaser->program, source), NULL));
}

static bool may_unwind(const Program *program, const Node *statement)
{
    const Node *call = statement_call(statement);
    return statement_raises(statement) ||
           can_unwind(program, call ? call->function->effects.flags : statement_error(statement));
}

static void walk_action(Releaser *releaser, Node *statement)
{
    NodeKind kind = statement->kind;
    bool stores = kind == NODE_INIT || kind == NODE_SET || kind == NODE_COPY || kind == NODE_MOVE ||
                  kind == NODE_CLEAR || kind == NODE_SET_CASE || kind == NODE_TABLE;
    Variable *target = stores ? tracked(node_base(OPERAND(statement, 0))) : NULL;
    /* A copy that fails leaves a part of itself to be dropped. */
    if (target && kind == NODE_COPY)
        set_live(releaser, target, true);
    releaser->failures += may_unwind(releaser->program, statement);
    if (releaser->tried.branch > 0 && statement_raises(statement))
        require_as_at(releaser, &releaser->tried);
    if (target)
        set_live(releaser, target, true);
    if (kind == NODE_MOVE)
        walk_move(releaser, statement);
    else
        emit(releaser, statement);
    releaser->has_left = kind == NODE_PANIC || kind == NODE_UNWIND || kind == NODE_UNREACHABLE;
    /* What this branch alone gave a value is not seen to hold one at the end of its scope. */
    for (uint32_t i = 0; releaser->has_left && i < releaser->trail.count; i++)
        note_end_of_value(releaser, releaser->trail.items[i].variable);
}

/* Paths that are not followed here meet at a label, so its variables are kept safe to drop. */
static void walk_label(Releaser *releaser, Label *label)
{
    bool is_new = label->scope.count != releaser->scope.count;
    label->scope.count = 0;
    FOR_EACH (Variable, variable, releaser->scope) {
        LIST_PUSH(releaser->program->arena, label->scope, variable);
        learn(releaser, &variable->local->stays_live);
        set_live(releaser, variable, true);
        variable->is_guarded = true;
    }
    releaser->has_learnt |= is_new;
    releaser->has_left = false;
}

static void walk_goto(Releaser *releaser, const Node *jump)
{
    const VariableList *there = &jump->label->scope, *here = &releaser->scope;
    uint32_t shared = 0;
    while (shared < there->count && shared < here->count &&
           there->items[shared] == here->items[shared])
        shared++;
    drop_from(releaser, shared, jump->span);
    releaser->has_left = true;
}

static void walk_statement(Releaser *releaser, Node *statement)
{
    if (statement->kind != NODE_BLOCK)
        walk_arguments(releaser, statement, statement_call(statement));
    switch (statement->kind) {
    case NODE_DECLARE:
        track(releaser, statement->variable);
        break;
    case NODE_BLOCK:
        walk_block(releaser, statement);
        break;
    case NODE_IF:
    case NODE_TRY:
        walk_sides(releaser, statement);
        break;
    case NODE_LOOP:
    case NODE_FOR:
        walk_loop(releaser, statement);
        break;
    case NODE_BREAK:
    case NODE_CONTINUE:
        require_as_at(releaser, &releaser->loop);
        drop_from(releaser, releaser->loop.scope, statement->span);
        releaser->loop.ends |= statement->kind == NODE_BREAK;
        releaser->has_left = true;
        break;
    case NODE_RETURN:
        walk_return(releaser, statement);
        releaser->has_left = true;
        break;
    case NODE_LABEL:
        walk_label(releaser, statement->label);
        break;
    case NODE_GOTO:
        walk_goto(releaser, statement);
        break;
    case NODE_DROP:
        if (tracked(OPERAND(statement, 0)) && !OPERAND(statement, 0)->variable->local->is_live)
            return;
        break;
    default:
        walk_action(releaser, statement);
        return;
    }
    emit(releaser, statement);
}

static void walk_block(Releaser *releaser, Node *block)
{
    Node *outer = releaser->out;
    NodeList statements = block->operands;
    uint32_t first = releaser->scope.count;
    if (outer) {
        block->operands = (NodeList){
            ARENA_ARRAY(releaser->program->arena, Node *, statements.count), 0, statements.count};
        releaser->out = block;
    }
    FOR_EACH (Node, statement, statements)
        walk_statement(releaser, statement);
    if (!releaser->has_left)
        drop_from(releaser, first, (Span){block->span.end - 1, block->span.end});
    for (; releaser->scope.count > first; releaser->scope.count--)
        note_end_of_value(releaser, LIST_LAST(releaser->scope));
    releaser->out = outer;
}

static void walk_function(Releaser *releaser)
{
    releaser->scope.count = releaser->trail.count = releaser->failures = 0;
    releaser->has_left = releaser->has_learnt = false;
    FOR_EACH (Variable, parameter, releaser->function->parameters)
        track(releaser, parameter);
    walk_block(releaser, releaser->function->body);
}

void releases_insert(Program *program, Function *function)
{
    Releaser releaser = {.program = program, .function = function};
    do
        walk_function(&releaser);
    while (releaser.has_learnt);
    releaser.out = function->body;
    walk_function(&releaser);
    if (releaser.drops > MOST_DROPS) {
        Diagnostic *error =
            diagnose(program->unit, E_LIMIT_EXCEEDED, function->span,
                     "this function would free variables in more than %d places", MOST_DROPS);
        diag_hint(program->unit, error, "split it, or give its variables shorter scopes");
    }
}
