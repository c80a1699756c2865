/* Puts a generator's own statements in place of a loop over a call of it, so that there is no frame
   and no argument is copied.
     before:  var items = evens(xs); loop { const t = next(&items); if !t break; print(t.value) }
     after:   for x in xs { if x % 2 == 0 { const item = x; print(item) } }

   The generator must be small and have one `yield`, and each jump must be a `break` or a `continue`
   in the result. */
#include "lower/desugar/rules.h"

enum { LARGEST_UNFOLDED = 400, MOST_UNFOLDED = 32 };
/* The steps of the loop that come before the script's own. */
enum { STEP_NEXT, STEP_TEST, STEP_BODY };

typedef struct {
    Program *program;
    const Function *function;
    uint32_t depth; /* of the generators that are being unfolded */
    uint32_t count; /* of those unfolded for the outermost */
} Unfolder;

/* Where a statement stands in the generator. */
typedef struct {
    uint32_t loops;
    bool ends_round;      /* nothing follows it in its loop's body, or in the generator */
    bool is_in_last_loop; /* nothing follows its outermost loop */
    bool is_statement;    /* only blocks, branches and loops are around it */
} Standing;

typedef struct {
    bool breaks, continues; /* what the loop's body does */
    uint32_t size, yields;
    bool leaves_early; /* outside any loop, so that one must be put around it all */
    bool is_barred;
} Plan;

static Standing standing_of(const Node *node, uint32_t position, Standing outer)
{
    bool is_last = position + 1 == node->operands.count;
    if (node_is_loop(node) && is_last)
        return (Standing){outer.loops + 1, true, outer.loops == 0 && outer.ends_round,
                          outer.is_statement};
    if (node->kind == NODE_BLOCK || node->kind == NODE_SEQUENCE)
        outer.ends_round &= is_last;
    else if (node->kind != NODE_IF || position == 0)
        outer.is_statement = outer.ends_round = false;
    return outer;
}

static void plan_exit(Plan *plan, Standing standing)
{
    plan->leaves_early |= standing.loops == 0;
    plan->is_barred |= standing.loops > 0 && !standing.is_in_last_loop;
}

/* The top level has no such variable yet where the loop stands. */
static bool is_declared_later(const Unfolder *unfolder, const Node *node, const Node *call)
{
    return node->kind == NODE_VARIABLE && node->variable->is_top_level &&
           node->variable->owner == unfolder->function &&
           node->variable->span.start > call->span.start;
}

static void survey(const Unfolder *unfolder, Plan *plan, const Node *call, const Node *node,
                   Standing standing)
{
    plan->size++;
    FOR_EACH (Node, operand, node->operands)
        survey(unfolder, plan, call, operand, standing_of(node, operand_at, standing));
    plan->is_barred |= (node->kind == NODE_CALL && node->function == call->function) ||
                       is_declared_later(unfolder, node, call);
    if (node->kind == NODE_RETURN || (node->kind == NODE_YIELD && plan->breaks))
        plan_exit(plan, standing);
    if (node->kind != NODE_YIELD)
        return;
    plan->yields++;
    plan->is_barred |= !standing.is_statement ||
                       (plan->continues && (standing.loops == 0 || !standing.ends_round));
}

static bool is_generator_call(const Node *node)
{
    return node->kind == NODE_CALL && node->function->is_generator;
}

/* Such a call runs nothing, so once its arguments are worked out it can be made anywhere. */
static Node *settle_argument(Program *program, Node *block, Node *argument, const Name *name)
{
    if (is_generator_call(argument)) {
        FOR_EACH (Variable, parameter, argument->function->parameters)
            OPERAND(argument, parameter_at) =
                settle_argument(program, block, OPERAND(argument, parameter_at), parameter->name);
        return argument;
    }
    if (argument->kind == NODE_VARIABLE && names_constant(argument) &&
        !argument->variable->is_top_level)
        return argument;
    Node *held = sequence_hold(program, block, argument);
    held->variable->name = name;
    return held;
}

static Node *copy_body(Program *program, Node *block, Node *call, const Node *body)
{
    const VariableList *parameters = &call->function->parameters;
    settle_argument(program, block, call, NULL);
    FOR_EACH (Variable, parameter, *parameters)
        if (is_generator_call(OPERAND(call, parameter_at)) && count_mentions(body, parameter) > 1)
            OPERAND(call, parameter_at) =
                sequence_hold(program, block, OPERAND(call, parameter_at));
    FOR_EACH (Variable, parameter, *parameters)
        parameter->replacement = OPERAND(call, parameter_at);
    Node *copy = copy_with_new_variables(program, body);
    FOR_EACH (Variable, parameter, *parameters)
        parameter->replacement = NULL;
    return call->function->is_library ? respan(copy, call->span) : copy;
}

static void returns_to_breaks(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        returns_to_breaks(program, operand);
    if (node->kind != NODE_RETURN)
        return;
    Node *steps = sequence_add(program, sequence_new(program, node->span), OPERAND(node, 0));
    *node = *sequence_add(program, steps, node_jump(program, NODE_BREAK, node->span));
}

/* The checker took a loop that only a `return` leaves for one that never ends. */
static void reopen(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        reopen(program, operand);
    if (node->kind == NODE_LOOP || node->kind == NODE_BLOCK || node->kind == NODE_SEQUENCE ||
        node->kind == NODE_IF)
        node->type = node->type->kind == TYPE_NEVER ? program->types.nothing : node->type;
}

static void open_item(Node *node, const Variable *optional, const Node *item)
{
    if (node->kind == NODE_PAYLOAD && OPERAND(node, 0)->kind == NODE_VARIABLE &&
        OPERAND(node, 0)->variable == optional)
        *node = *item;
    FOR_EACH (Node, operand, node->operands)
        open_item(operand, optional, item);
}

static Node *round_for(Program *program, const Node *steps, Node *value)
{
    Node *round = block_new(program, steps->span), *item = sequence_hold(program, round, value);
    for (uint32_t i = STEP_BODY; i < steps->operands.count; i++) {
        open_item(OPERAND(steps, i), OPERAND(steps, STEP_NEXT)->variable, item);
        node_add(program, round, OPERAND(steps, i));
    }
    round->type = program->types.nothing;
    return round;
}

/* Gives what stands for the loop with these steps, or NULL. */
static Node *unfold(Unfolder *unfolder, Node *call, const Node *steps)
{
    Program *program = unfolder->program;
    const Node *body = OPERAND(node_find(call->function->body, NODE_GENERATOR), 0);
    Plan plan = {.is_barred = call->function->has_labels || call->function == unfolder->function};
    for (uint32_t i = STEP_BODY; i < steps->operands.count; i++) {
        plan.breaks |= node_leaves_by(OPERAND(steps, i), NODE_BREAK);
        plan.continues |= node_leaves_by(OPERAND(steps, i), NODE_CONTINUE);
    }
    survey(unfolder, &plan, call, body, (Standing){.ends_round = true, .is_statement = true});
    if (plan.is_barred || plan.yields != 1 || plan.size > LARGEST_UNFOLDED)
        return NULL;
    Node *block = block_new(program, steps->span), *copy = copy_body(program, block, call, body);
    returns_to_breaks(program, copy);
    reopen(program, copy);
    Node *yield = node_find(copy, NODE_YIELD);
    *yield = *round_for(program, steps, OPERAND(yield, 0));
    if (plan.leaves_early) {
        copy = statement_new(program, NODE_BLOCK, copy->span, copy,
                             node_jump(program, NODE_BREAK, copy->span));
        copy = statement_new(program, NODE_LOOP, copy->span, copy, NULL);
    }
    node_add(program, block, copy);
    block->type = program->types.nothing;
    return block;
}

static void walk(Unfolder *unfolder, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        walk(unfolder, operand);
    if (node->kind != NODE_BLOCK || node->operands.count != 2 ||
        OPERAND(node, 0)->kind != NODE_LET || !OPERAND(node, 0)->variable->is_iterator ||
        OPERAND(node, 1)->kind != NODE_LOOP)
        return;
    Node *source = OPERAND(OPERAND(node, 0), 0);
    unfolder->count = unfolder->depth == 0 ? 0 : unfolder->count;
    if (!is_generator_call(source) || unfolder->count == MOST_UNFOLDED)
        return;
    Node *unfolded = unfold(unfolder, source, LOOP_BODY(OPERAND(node, 1)));
    if (!unfolded)
        return;
    *node = *unfolded;
    unfolder->count++;
    unfolder->depth++;
    walk(unfolder, node);
    unfolder->depth--;
}

void unfold_generators(Program *program, Function *function)
{
    Unfolder unfolder = {.program = program, .function = function};
    walk(&unfolder, function->body);
}
