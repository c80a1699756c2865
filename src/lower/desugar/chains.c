/* Runs a chain of `map`, `filter` and `fold` as one loop, with no array between the stages. That
   changes the order of the calls, so both forms are kept until fusion.c knows their effects.
     before:  xs.map(f).any(g)
     after:   either(xs.map(f).any(g), { var found = false; for x in xs { if g(f(x)) ... } })

   A function with such a role is one FOR_EACH with one statement, and the fused loop is made of
   copies of those statements. */
#include "lower/desugar/rules.h"

/* A plain argument can be written in both forms, and evaluated at any time. */
static bool is_plain(const Node *argument)
{
    if (argument->kind != NODE_MAKE && argument->kind != NODE_ARRAY)
        return node_is_constant(argument) || node_is_simple_place(argument);
    FOR_EACH (Node, part, argument->operands)
        if (!is_plain(part))
            return false;
    return true;
}

static const Node *loop_of(const Node *call)
{
    return node_find(call->function->body, NODE_FOR_EACH);
}

static Node *step_of(const Node *call)
{
    return OPERAND(OPERAND(loop_of(call), 2), 0);
}

/* The step has another form if the function that it calls never returns. */
static bool can_inline(const Node *call, Role role, NodeKind step)
{
    if (!node_has_role(call, role) || type_is_bottom(call->type) || step_of(call)->kind != step)
        return false;
    for (uint32_t i = 1; i < call->operands.count; i++)
        if (!is_plain(OPERAND(call, i)))
            return false;
    return true;
}

static bool is_stage(const Node *node)
{
    return can_inline(node, ROLE_MAP, NODE_CALL) || can_inline(node, ROLE_FILTER, NODE_IF);
}

static bool is_search(const Node *node)
{
    return can_inline(node, ROLE_ANY, NODE_IF) || can_inline(node, ROLE_ALL, NODE_IF);
}

typedef struct {
    Program *program;
    Node *before, *body, *total;
} Fuser;

/* Gives each variable that a tree declares a replacement, or takes it away again. */
static void renew_variables(Program *program, const Node *node, bool renews)
{
    FOR_EACH (Node, operand, node->operands)
        renew_variables(program, operand, renews);
    if (!node_has_variable(node) || node->kind == NODE_VARIABLE)
        return;
    node->variable->replacement = NULL;
    if (renews) {
        Variable *copy = ARENA_NEW(program->arena, Variable);
        *copy = *node->variable;
        node->variable->replacement = node_variable(program, copy, node->span);
    }
}

Node *copy_with_new_variables(Program *program, const Node *node)
{
    renew_variables(program, node, true);
    Node *copy = node_clone(program, node);
    renew_variables(program, node, false);
    return copy;
}

Node *respan(Node *node, Span span)
{
    node->span = span;
    FOR_EACH (Node, operand, node->operands)
        respan(operand, span);
    return node;
}

/* A copy of a part of the stage's step, for this item. */
static Node *inline_step(const Fuser *fuser, const Node *stage, const Node *part, Node *item)
{
    Program *program = fuser->program;
    Variable *variables[] = {OPERAND(loop_of(stage), 0)->variable,
                             LIST_LAST(stage->function->parameters), NULL};
    Node *function =
        sequence_pin(program, fuser->before, node_clone(program, LIST_LAST(stage->operands)));
    Node *values[] = {item, function, fuser->total};
    size_t count = 2;
    if (!is_search(stage))
        variables[count++] = node_find(stage->function->body, NODE_LET)->variable;
    for (size_t i = 0; i < count; i++)
        variables[i]->replacement = values[i];
    Node *copy = copy_with_new_variables(program, part);
    for (size_t i = 0; i < count; i++)
        variables[i]->replacement = NULL;
    return respan(copy, stage->span);
}

/* Adds the stages up to this one to the loop's body, and gives the item that comes out. */
static Node *pass_through(const Fuser *fuser, const Node *stage, Node *item)
{
    Program *program = fuser->program;
    if (!is_stage(stage))
        return item;
    item = pass_through(fuser, OPERAND(stage, 0), item);
    if (node_has_role(stage, ROLE_MAP))
        return sequence_hold(program, fuser->body,
                             inline_step(fuser, stage, OPERAND(step_of(stage), 1), item));
    Node *keeps = inline_step(fuser, stage, OPERAND(step_of(stage), 0), item);
    sequence_add(program, fuser->body,
                 node_if(program, program->types.nothing,
                         node_operator(program, OP_NOT, keeps, NULL),
                         node_jump(program, NODE_CONTINUE, stage->span), NULL));
    return item;
}

static Node *finish_item(const Fuser *fuser, const Node *last, Node *item)
{
    Program *program = fuser->program;
    if (!is_search(last))
        return inline_step(fuser, last, step_of(last), item);
    Node *decide = sequence_new(program, last->span);
    Node *answer = node_bool(program, node_has_role(last, ROLE_ANY), last->span);
    sequence_add(program, decide,
                 node_assign(program, node_clone(program, fuser->total), answer, last->span));
    sequence_add(program, decide, node_jump(program, NODE_BREAK, last->span));
    return node_if(program, program->types.nothing,
                   inline_step(fuser, last, OPERAND(step_of(last), 0), item), decide, NULL);
}

static Node *first_total(Program *program, const Node *last)
{
    if (node_has_role(last, ROLE_FOLD))
        return node_clone(program, OPERAND(last, 1));
    if (is_search(last))
        return node_bool(program, node_has_role(last, ROLE_ALL), last->span);
    return node_new(program, NODE_ZERO, last->type, last->span);
}

/* `source` is an array, or a call that would make the integers of a range. */
static Node *fuse(Program *program, const Node *last, const Node *source)
{
    Span span = last->span;
    bool is_range = source->kind == NODE_CALL;
    const Fuser fuser = {
        program, sequence_new(program, span), block_new(program, span),
        node_variable(program, variable_new(program, NULL, last->type, span), span)};
    Type *counts = is_range ? source->type->element : program->types.integer;
    Variable *counter = variable_new(program, unit_name(program->unit, "i"), counts, span);
    Node *item = node_variable(program, counter, span), *loop;
    if (is_range) {
        loop = node_for(program, counter, node_clone(program, OPERAND(source, 0)),
                        node_clone(program, OPERAND(source, 1)), fuser.body, span);
        loop->flags = node_is_bool(OPERAND(source, 2), true) ? NODE_INCLUSIVE : 0;
    } else {
        loop = node_for(program, counter, node_integer(program, counts, 0, span),
                        node_length(program, node_clone(program, source)), fuser.body, span);
        item = sequence_hold(program, fuser.body,
                             node_index(program, node_clone(program, source), item));
    }
    item = pass_through(&fuser, OPERAND(last, 0), item);
    sequence_add(program, fuser.body, finish_item(&fuser, last, item));
    sequence_add(program, fuser.before,
                 node_let(program, fuser.total->variable, first_total(program, last)));
    return sequence_add(program, sequence_add(program, fuser.before, loop), fuser.total);
}

static bool ends_chain(const Node *call)
{
    return !(call->flags & NODE_IN_CHAIN) &&
           (is_stage(call) || is_search(call) || can_inline(call, ROLE_FOLD, NODE_ASSIGN)) &&
           (is_stage(OPERAND(call, 0)) || node_has_role(OPERAND(call, 0), ROLE_RANGE));
}

static void offer_fused(Program *program, Node *node)
{
    Node *plain = ARENA_NEW(program->arena, Node), *first = plain;
    *plain = *node;
    for (first->flags |= NODE_IN_CHAIN; is_stage(OPERAND(first, 0)); first->flags |= NODE_IN_CHAIN)
        first = OPERAND(first, 0);
    Node *whole = sequence_new(program, node->span), **source = &OPERAND(first, 0);
    if (node_has_role(*source, ROLE_RANGE))
        for (uint32_t i = 0; i < 2; i++)
            OPERAND(*source, i) = sequence_hold(program, whole, OPERAND(*source, i));
    else
        *source = sequence_hold(program, whole, *source);
    Node *fused = fuse(program, plain, *source);
    *node = *sequence_add(
        program, whole, node_binary(program, NODE_EITHER, plain->type, plain->span, plain, fused));
}

void desugar_chains(Program *program, Node *node)
{
    if (node->kind == NODE_CALL && node->function->role != ROLE_NONE && ends_chain(node))
        offer_fused(program, node);
    FOR_EACH (Node, operand, node->operands)
        desugar_chains(program, operand);
}
