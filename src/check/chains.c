/* `xs.map(f).filter(g).fold(0, h)` as one loop, with no array between the stages. That changes
   the order of the calls, so both forms are kept until lowering knows their effects. */
#include "check/checker.h"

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

static bool has_plain_arguments(const Node *call)
{
    for (uint32_t i = 1; i < call->operands.count; i++)
        if (!is_plain(OPERAND(call, i)))
            return false;
    return !type_absorbs(call->type);
}

static bool is_stage(const Node *node)
{
    return (node_calls_library(node, "map") || node_calls_library(node, "filter")) &&
           has_plain_arguments(node);
}

typedef struct {
    Context *context;
    Node *before, *body;
} Fuser;

static Node *apply(const Fuser *fuser, const Node *stage, Node *const *arguments, uint32_t count)
{
    Context *context = fuser->context;
    Node *function =
        sequence_name(context, fuser->before, again(context, LIST_LAST(stage->operands)));
    Call call = call_new(context, NULL, arguments, count, stage->span);
    /* A section here is a value like any other, and skips no argument. */
    if (function->kind == NODE_ZERO)
        function = sequence_hold(context, fuser->before, function);
    return call_value(context, function, &call);
}

static Node *jump_if(Context *context, Node *condition, Node *action)
{
    return node_if(context->program, context->types->nothing, condition, action, NULL);
}

static Node *keeps(const Fuser *fuser, const Node *stage, const Node *item)
{
    Node *argument = again(fuser->context, item);
    return convert(fuser->context, apply(fuser, stage, &argument, 1),
                   fuser->context->types->boolean, "a condition");
}

/* Adds the stages up to this one to the loop's body, and gives the item that comes out. */
static Node *pass_through(const Fuser *fuser, const Node *stage, Node *item)
{
    Context *context = fuser->context;
    Program *program = context->program;
    if (!is_stage(stage))
        return item;
    item = pass_through(fuser, OPERAND(stage, 0), item);
    if (node_calls_library(stage, "map"))
        return sequence_hold(
            context, fuser->body,
            convert(context, apply(fuser, stage, &item, 1), stage->type->element, "an element"));
    Node *skip = node_new(program, NODE_CONTINUE, context->types->never, stage->span);
    sequence_add(
        context, fuser->body,
        jump_if(context, node_operator(program, OP_NOT, keeps(fuser, stage, item), NULL), skip));
    return item;
}

static Node *assign(Context *context, const Node *variable, Node *value)
{
    return node_binary(context->program, NODE_ASSIGN, context->types->nothing, value->span,
                       again(context, variable),
                       convert(context, value, variable->type, "the assignment"));
}

static Node *finish_item(const Fuser *fuser, const Node *last, const Node *total, Node *item)
{
    Context *context = fuser->context;
    Program *program = context->program;
    if (is_stage(last))
        return call_library(context, "push",
                            (Node *[]){node_address(program, again(context, total)), item}, 2,
                            last->span);
    if (node_calls_library(last, "_fold"))
        return assign(context, total,
                      apply(fuser, last, (Node *[]){again(context, total), item}, 2));
    bool is_any = node_calls_library(last, "any");
    Node *test = keeps(fuser, last, item), *decide = sequence_new(context, last->span);
    sequence_add(context, decide, assign(context, total, node_bool(program, is_any, last->span)));
    sequence_add(context, decide, node_new(program, NODE_BREAK, context->types->never, last->span));
    return jump_if(context, is_any ? test : node_operator(program, OP_NOT, test, NULL), decide);
}

static Node *first_total(Context *context, const Node *last)
{
    if (node_calls_library(last, "_fold"))
        return again(context, OPERAND(last, 1));
    return is_stage(last)
               ? node_new(context->program, NODE_ZERO, last->type, last->span)
               : node_bool(context->program, node_calls_library(last, "all"), last->span);
}

/* `source` is an array, or a call that would make the integers of a range. */
static Node *fuse(Context *context, const Node *last, const Node *source)
{
    Program *program = context->program;
    Span span = last->span;
    bool is_range = source->kind == NODE_CALL;
    const Fuser fuser = {context, sequence_new(context, span),
                         node_new(program, NODE_BLOCK, context->types->nothing, span)};
    Type *counts = is_range ? source->type->element : context->types->integer;
    Node *counter = node_variable(
        program, variable_new(program, unit_name(context->unit, "i"), counts, span), span);
    Node *total = node_variable(program, variable_new(program, NULL, last->type, span), span);
    counter->variable->is_constant = true;
    Node *item = is_range ? counter
                          : sequence_hold(context, fuser.body,
                                          node_index(program, again(context, source), counter));
    item = pass_through(&fuser, is_stage(last) ? last : OPERAND(last, 0), again(context, item));
    sequence_add(context, fuser.body, finish_item(&fuser, last, total, item));

    Node *loop = node_binary(program, NODE_FOR, context->types->nothing, span,
                             is_range ? again(context, OPERAND(source, 0))
                                      : node_integer(program, counts, 0, span),
                             is_range ? again(context, OPERAND(source, 1))
                                      : node_length(program, again(context, source)));
    node_add(program, loop, fuser.body);
    loop->variable = counter->variable;
    loop->flags = is_range && node_is_bool(OPERAND(source, 2), true) ? NODE_INCLUSIVE : 0;
    sequence_add(context, fuser.before,
                 node_let(program, total->variable, first_total(context, last)));
    return sequence_add(context, sequence_add(context, fuser.before, loop), total);
}

void offer_fused_chain(Context *context, Node *node)
{
    bool ends_chain =
        is_stage(node) || ((node_calls_library(node, "_fold") || node_calls_library(node, "any") ||
                            node_calls_library(node, "all")) &&
                           has_plain_arguments(node));
    if (!ends_chain || (node->flags & NODE_IN_CHAIN) ||
        (!is_stage(OPERAND(node, 0)) && !node_calls_library(OPERAND(node, 0), "_integers")))
        return;
    Node *plain = ARENA_NEW(context->program->arena, Node), *first = plain;
    *plain = *node;
    for (first->flags |= NODE_IN_CHAIN; is_stage(OPERAND(first, 0)); first->flags |= NODE_IN_CHAIN)
        first = OPERAND(first, 0);
    Node *whole = sequence_new(context, node->span), **source = &OPERAND(first, 0);
    if (node_calls_library(*source, "_integers"))
        for (uint32_t i = 0; i < 2; i++)
            OPERAND(*source, i) = sequence_hold(context, whole, OPERAND(*source, i));
    else
        *source = sequence_hold(context, whole, *source);
    Node *either = node_binary(context->program, NODE_EITHER, plain->type, plain->span, plain,
                               fuse(context, plain, *source));
    *node = *sequence_add(context, whole, either);
}
