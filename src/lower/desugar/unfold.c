/* Puts a generator's own statements in place of a loop over a call of it, so that there is no frame
   and no argument is copied.
     before:  var items = evens(xs); loop { const t = next(&items); if !t break; print(t.value) }
     after:   for x in xs { if x % 2 == 0 { const item = x; print(item) } }

   The loop's body is copied for each `yield`, so both must be small. Leaving the generator is a
   `break`, with a flag where there are several loops to leave. */
#include "lower/desugar/rules.h"

/* The first two are in nodes, which the copies add for one loop and for all. */
enum { MOST_GROWTH = 800, MOST_GROWTH_IN_ALL = 1 << 20, MOST_UNFOLDED = 32 };
/* The steps of the loop that come before the script's own. */
enum { STEP_NEXT, STEP_TEST, STEP_BODY };

typedef struct {
    Program *program;
    const Function *function;
    uint32_t depth;  /* of the generators that are being unfolded */
    uint32_t count;  /* of those unfolded for the outermost */
    uint64_t growth; /* of the program, so far */
} Unfolder;

/* One loop that is being unfolded. */
typedef struct {
    Program *program;
    const Node *steps;
    bool has_one_yield; /* so the steps need no copy */
    Label exit;         /* a GOTO to it leaves the generator, until `resolve_exits` */
    Node *has_left;     /* the flag, if one is needed */
    bool needs_a_loop;  /* around it all, for a `break` to leave */
} Site;

/* Where a statement stands in the generator. */
typedef struct {
    uint32_t loops;
    bool ends_round;      /* nothing follows it in its loop's body, or in the generator */
    bool is_in_last_loop; /* it is in just one loop, which nothing follows */
} Standing;

static Standing standing_of(const Node *node, uint32_t position, Standing outer)
{
    bool is_last = position + 1 == node->operands.count;
    if (node_is_loop(node) && is_last)
        return (Standing){outer.loops + 1, true, outer.loops == 0 && outer.ends_round};
    if (node->kind == NODE_BLOCK || node->kind == NODE_SEQUENCE)
        outer.ends_round &= is_last;
    else if (node->kind != NODE_IF || position == 0)
        outer.ends_round = false;
    return outer;
}

static uint64_t count_nodes(const Node *node, bool only_yields)
{
    uint64_t count = !only_yields || node->kind == NODE_YIELD;
    FOR_EACH (Node, operand, node->operands)
        count += count_nodes(operand, only_yields);
    return count;
}

/* A TRY would catch the failures of the loop's body. The top level has no variable yet that it
   declares after the loop. */
static bool needs_frame(const Function *function, const Node *call, const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (needs_frame(function, call, operand))
            return true;
    if (node->kind == NODE_VARIABLE)
        return node->variable->is_top_level && node->variable->owner == function &&
               node->variable->span.start > call->span.start;
    if (node->kind == NODE_TRY)
        return node_holds(OPERAND(node, 0), NODE_YIELD);
    return node->kind == NODE_LABEL ||
           (node->kind == NODE_CALL && node->function == call->function);
}

static uint64_t growth_of(const Node *body, const Node *steps)
{
    uint64_t yields = count_nodes(body, true);
    return count_nodes(body, false) + (yields > 1 ? (yields - 1) * count_nodes(steps, false) : 0);
}

static bool can_unfold(const Function *function, const Node *call, const Node *body,
                       const Node *steps)
{
    uint64_t yields = count_nodes(body, true);
    if (yields == 0 || call->function == function || (yields > 1 && node_holds(steps, NODE_LABEL)))
        return false;
    return growth_of(body, steps) <= MOST_GROWTH && !needs_frame(function, call, body);
}

/* A frame takes its resources from the caller, which the statements alone would not. */
static bool involves_resource(Program *program, const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (involves_resource(program, operand))
            return true;
    return type_resource_in(&program->types, node->type)->is_resource;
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

static Node *exit_of(Site *site, Span span)
{
    Node *jump = node_jump(site->program, NODE_GOTO, span);
    jump->label = &site->exit;
    return jump;
}

/* Rewrites the jumps of the loop's own body. */
static void redirect(Site *site, Node *node, NodeKind continue_by)
{
    FOR_EACH (Node, operand, node->operands)
        if (!node_is_loop(node) || operand != LOOP_BODY(node))
            redirect(site, operand, continue_by);
    if (node->kind == NODE_BREAK)
        *node = *exit_of(site, node->span);
    else if (node->kind == NODE_CONTINUE)
        node->kind = continue_by;
}

static bool is_item(const Node *node, const Variable *optional)
{
    return node->kind == NODE_PAYLOAD && OPERAND(node, 0)->kind == NODE_VARIABLE &&
           OPERAND(node, 0)->variable == optional;
}

static void open_item(Node *node, const Variable *optional, const Node *item)
{
    bool is_part = node->kind == NODE_FIELD && is_item(OPERAND(node, 0), optional);
    if (is_part && item->kind == NODE_MAKE) {
        *node = *node_made_field(item, node->index);
        return;
    }
    FOR_EACH (Node, operand, node->operands)
        open_item(operand, optional, item);
    if (is_item(node, optional))
        *node = *item;
}

/* The loop's pattern may read such a tuple's parts where they are, since it runs at once. */
static bool is_tuple_of_locals(const Node *item)
{
    if (item->kind != NODE_MAKE || item->type->kind != TYPE_TUPLE)
        return false;
    FOR_EACH (Node, part, item->operands)
        if (part->kind != NODE_VARIABLE || part->type->kind != TYPE_NUMBER ||
            part->variable->is_top_level)
            return false;
    return true;
}

static Node *loop_once(Program *program, Node *body)
{
    Node *block = statement_new(program, NODE_BLOCK, body->span, body,
                                node_jump(program, NODE_BREAK, body->span));
    return statement_new(program, NODE_LOOP, body->span, block, NULL);
}

/* A copy of the loop's body, for one item. */
static Node *round_for(Site *site, Node *item, Standing standing)
{
    Program *program = site->program;
    const Node *steps =
        site->has_one_yield ? site->steps : copy_with_new_variables(program, site->steps);
    const Node *first = OPERAND(steps, STEP_BODY);
    Node *round = block_new(program, steps->span), *body = block_new(program, steps->span);
    for (uint32_t i = STEP_BODY; i < steps->operands.count; i++)
        node_add(program, body, OPERAND(steps, i));
    bool skips = node_leaves_by(body, NODE_CONTINUE) && !(standing.loops && standing.ends_round);
    /* The item stays outside a loop of our own, since it may jump. */
    if (!is_tuple_of_locals(item) &&
        (skips || first->kind != NODE_LET || OPERAND(first, 0)->kind != NODE_PAYLOAD))
        item = sequence_hold(program, round, item);
    redirect(site, body, skips ? NODE_BREAK : NODE_CONTINUE);
    open_item(body, OPERAND(steps, STEP_NEXT)->variable, item);
    node_add(program, round, skips ? loop_once(program, body) : body);
    return round;
}

static void fill_in(Site *site, Node *node, Standing standing)
{
    Program *program = site->program;
    FOR_EACH (Node, operand, node->operands)
        fill_in(site, operand, standing_of(node, operand_at, standing));
    if (node->kind == NODE_YIELD) {
        *node = *round_for(site, OPERAND(node, 0), standing);
    } else if (node->kind == NODE_RETURN) {
        Node *steps = sequence_add(program, sequence_new(program, node->span), OPERAND(node, 0));
        *node = *sequence_add(program, steps, exit_of(site, node->span));
    }
}

static Node *flag_of(Site *site, Span span)
{
    Program *program = site->program;
    if (!site->has_left)
        site->has_left = node_variable(
            program,
            variable_new(program, unit_name(program->unit, "done"), program->types.boolean, span),
            span);
    return node_clone(program, site->has_left);
}

/* Puts a `break` for an exit, or a test of the flag after a loop that may have set it. */
static void leave_by_break(Site *site, Node *node, bool goes_further)
{
    Program *program = site->program;
    Span span = node->span;
    Node *block = block_new(program, span), *leave = node_jump(program, NODE_BREAK, span);
    if (node_is_loop(node)) {
        node_add(program, block, node_clone(program, node));
        leave = node_if(program, program->types.nothing, flag_of(site, span), leave, NULL);
    } else if (goes_further) {
        node_add(program, block,
                 node_assign(program, flag_of(site, span), node_bool(program, true, span), span));
    }
    *node = *sequence_end(program, block, leave);
}

/* Tells whether the node may leave the generator by way of the flag. */
static bool resolve_exits(Site *site, Node *node, Standing standing)
{
    bool sets_flag = false;
    FOR_EACH (Node, operand, node->operands)
        sets_flag |= resolve_exits(site, operand, standing_of(node, operand_at, standing));
    if (node->kind == NODE_LOOP && node_leaves_by(LOOP_BODY(node), NODE_BREAK))
        node->type = site->program->types.nothing;
    bool is_exit = node->kind == NODE_GOTO && node->label == &site->exit;
    if (!is_exit && !(sets_flag && node_is_loop(node)))
        return sets_flag;
    bool goes_further = standing.loops > 0 && !standing.is_in_last_loop;
    site->needs_a_loop |= standing.loops == 0;
    leave_by_break(site, node, goes_further);
    return goes_further;
}

/* Adds to the block what stands for the loop with these steps. */
static void unfold(Program *program, Node *block, Node *call, const Node *body, const Node *steps)
{
    Site site = {.program = program, .steps = steps, .has_one_yield = count_nodes(body, true) == 1};
    Node *copy = copy_body(program, block, call, body);
    fill_in(&site, copy, (Standing){.ends_round = true});
    resolve_exits(&site, copy, (Standing){.ends_round = true});
    if (site.has_left)
        node_add(program, block,
                 node_let(program, site.has_left->variable, node_bool(program, false, copy->span)));
    node_add(program, block, site.needs_a_loop ? loop_once(program, copy) : copy);
    block->type = program->types.nothing;
}

static void walk(Unfolder *unfolder, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        walk(unfolder, operand);
    if (node->kind != NODE_BLOCK || node->operands.count != 2 ||
        OPERAND(node, 0)->kind != NODE_LET || !OPERAND(node, 0)->variable->is_iterator ||
        OPERAND(node, 1)->kind != NODE_LOOP)
        return;
    /* Named arguments are worked out in a sequence, before the call. */
    Node *source = OPERAND(OPERAND(node, 0), 0);
    NodeList before = {0};
    if (source->kind == NODE_SEQUENCE && source->operands.count > 0) {
        before = source->operands;
        source = before.items[--before.count];
    }
    unfolder->count = unfolder->depth == 0 ? 0 : unfolder->count;
    if (!is_generator_call(source) || unfolder->count == MOST_UNFOLDED ||
        unfolder->growth > MOST_GROWTH_IN_ALL)
        return;
    const Node *body = OPERAND(node_find(source->function->body, NODE_GENERATOR), 0);
    const Node *steps = LOOP_BODY(OPERAND(node, 1));
    Program *program = unfolder->program;
    if (!can_unfold(unfolder->function, source, body, steps) ||
        (program->has_resources &&
         (involves_resource(program, source) || involves_resource(program, body))))
        return;
    Node *block = node_of(program, NODE_BLOCK, program->types.nothing, node->span, before.items,
                          before.count);
    unfolder->growth += growth_of(body, steps);
    unfold(unfolder->program, block, source, body, steps);
    *node = *block;
    unfolder->count++;
    unfolder->depth++;
    walk(unfolder, node);
    unfolder->depth--;
}

void unfold_generators(Program *program)
{
    Unfolder unfolder = {.program = program};
    FOR_EACH (Function, function, program->checked) {
        unfolder.function = function;
        walk(&unfolder, function->body);
    }
}
