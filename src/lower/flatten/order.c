/* Statements, scopes and loops, and sending each value where it is wanted. */
#include "lower/flatten/order.h"

void flat_emit(Flattener *flattener, Node *statement)
{
    if (flattener->is_unreachable)
        return;
    node_add(flattener->program, flattener->block, statement);
    flattener->loop_was_left |= statement->kind == NODE_BREAK;
    if (statement->kind == NODE_GOTO)
        statement->label->is_used = true;
    flattener->is_unreachable = statement->kind == NODE_BREAK || statement->kind == NODE_CONTINUE ||
                                statement->kind == NODE_RETURN || statement->kind == NODE_PANIC ||
                                statement->kind == NODE_UNREACHABLE ||
                                statement->kind == NODE_GOTO || statement->kind == NODE_UNWIND;
}

bool flat_has_label(const Flattener *flattener, const Node *node)
{
    return (flattener->function->has_labels || node->kind == NODE_LABEL) && node_has_label(node);
}

Variable *flat_temporary(Flattener *flattener, const Node *value)
{
    Variable *temporary = variable_new(flattener->program, NULL, value->type, value->span);
    temporary->is_constant = true;
    path_add_targets(flattener->program, value, &temporary->targets);
    return temporary;
}

static void store(Flattener *flattener, NodeKind kind, Variable *variable, Node *value)
{
    Program *program = flattener->program;
    if (kind == NODE_INIT || value->kind != NODE_VARIABLE || value->variable != variable)
        flat_emit(flattener, statement_new(program, kind, value->span,
                                           node_variable(program, variable, value->span), value));
}

static void deliver(Flattener *flattener, Node *node, Sink sink)
{
    Program *program = flattener->program;
    Variable *result = flattener->function->result_variable;
    if (sink.kind == TO_NEW_VARIABLE && is_logic(node)) {
        Node *whole = flatten_logic(flattener, node, sink.variable);
        if (whole->kind != NODE_VARIABLE || whole->variable != sink.variable)
            store(flattener, NODE_INIT, sink.variable, whole);
        return;
    }
    Node *value = flatten_value(flattener, node);
    bool needs_variable =
        type_is_scalar(value->type) ? sink.kind != TO_NEW_VARIABLE : sink.kind == TO_NOWHERE;
    if (needs_variable && !flat_is_nestable(flattener, value))
        value = flat_hold(flattener, value);
    if (flattener->is_unreachable)
        return;
    if (sink.kind == TO_NOWHERE) {
        if (value->kind == NODE_CALL)
            flat_emit(flattener, value);
        else if (has_call(value))
            flat_hold(flattener, value);
    } else if (sink.kind != TO_CALLER) {
        store(flattener, sink.kind == TO_NEW_VARIABLE ? NODE_INIT : NODE_ASSIGN, sink.variable,
              value);
    } else {
        if (result)
            store(flattener, NODE_INIT, result, value);
        flat_emit(flattener,
                  statement_new(program, NODE_RETURN, node->span, result ? NULL : value, NULL));
    }
}

static bool declares(const Node *block)
{
    FOR_EACH (Node, statement, block->operands)
        if (statement->kind == NODE_DECLARE)
            return true;
    return false;
}

/* A block that declares nothing is no more than its statements. */
static void append_block(Program *program, Node *outer, Node *inner)
{
    if (declares(inner))
        node_add(program, outer, inner);
    else
        FOR_EACH (Node, statement, inner->operands)
            node_add(program, outer, statement);
}

/* A later statement in which a generator resumes counts as reached, and may name what was declared
   in dead code. */
static void skip_unreachable(Flattener *flattener, const Node *node)
{
    const Function *function = flattener->function;
    if (!function->resumes || function->parameters.items[0]->type->element->kind != TYPE_FRAME)
        return;
    if (node->kind == NODE_SEQUENCE)
        FOR_EACH (Node, step, node->operands)
            skip_unreachable(flattener, step);
    if (node->kind == NODE_LET && !node->variable->type->is_empty && !node->variable->is_global)
        node_add(flattener->program, flattener->scope,
                 declaration_of(flattener->program, node->variable));
}

/* Each statement's temporaries end with it. */
static void flatten_statements(Flattener *flattener, const Node *block, Sink sink)
{
    Program *program = flattener->program;
    Node *outer_scope = flattener->scope, *scope = flattener->block, *own = NULL;
    flattener->scope = scope;
    FOR_EACH (Node, statement, block->operands) {
        if (flattener->is_unreachable && !flat_has_label(flattener, statement)) {
            skip_unreachable(flattener, statement);
            continue;
        }
        flattener->is_unreachable = false;
        if (!own || declares(own))
            own = statement_new(program, NODE_BLOCK, statement->span, NULL, NULL);
        own->operands.count = 0;
        flattener->block = own;
        if (statement->kind == NODE_LET)
            statement->flags |= NODE_IN_BLOCK;
        flatten_to(flattener, statement,
                   statement_at + 1 == block->operands.count ? sink : nowhere);
        append_block(program, scope, own);
    }
    flattener->block = scope;
    flattener->scope = outer_scope;
}

Node *flatten_apart(Flattener *flattener, Node *node, Sink sink)
{
    Node *outer = flattener->block, *outer_scope = flattener->scope;
    Node *block = flattener->scope = flattener->block =
        statement_new(flattener->program, NODE_BLOCK, node->span, NULL, NULL);
    if (node->kind == NODE_BLOCK && node->operands.count > 0)
        flatten_statements(flattener, node, sink);
    else
        flatten_to(flattener, node, sink);
    flattener->block = outer;
    flattener->scope = outer_scope;
    return block;
}

static bool is_zero(const Node *value)
{
    return value->kind == NODE_ZERO || (value->kind == NODE_ARRAY && value->operands.count == 0) ||
           (value->kind == NODE_TEXT && value->index == 0);
}

/* Each branch of a choice stores its own value, unless a `drop` at its end could tell. */
static void store_branches(Flattener *flattener, Variable *variable, Node *value)
{
    Sink sink = {TO_OLD_VARIABLE, variable};
    if (flattener->program->has_resources && !value->type->is_empty && mentions_holder(value))
        deliver(flattener, value, sink);
    else
        flatten_to(flattener, value, sink);
}

static void flatten_let(Flattener *flattener, Node *let)
{
    Program *program = flattener->program;
    Variable *variable = let->variable;
    Node *value = OPERAND(let, 0);
    /* A global starts as zero, and still is unless some call has reached the globals. */
    if (variable->is_global && !flattener->has_touched_globals && is_zero(value))
        return;
    if (variable->is_global || variable->type->is_empty) {
        store_branches(flattener, variable, value);
    } else if (variable->name || (let->flags & NODE_IN_BLOCK)) {
        node_add(program, flattener->scope, declaration_of(program, variable));
        flatten_to(flattener, value, (Sink){TO_NEW_VARIABLE, variable});
    } else {
        /* A temporary comes after those that its value needs, so that it may borrow from them. */
        value = flatten_value(flattener, value);
        if (variable->is_constant && value->kind == NODE_VARIABLE && !value->variable->name) {
            variable->same_as = value->variable;
            return;
        }
        flat_emit(flattener, declaration_of(program, variable));
        store(flattener, NODE_INIT, variable, value);
    }
}

static bool counts_steps(const Flattener *flattener)
{
    const Settings *settings = &flattener->program->unit->settings;
    return settings->count_steps && settings->library && !flattener->function->is_library &&
           flattener->function != flattener->program->finisher;
}

static Node *with_step(Flattener *flattener, Node *body, Span span)
{
    Program *program = flattener->program;
    if (!counts_steps(flattener))
        return body;
    Node *counted = statement_new(program, NODE_BLOCK, span,
                                  statement_new(program, NODE_STEP, span, NULL, NULL), NULL);
    FOR_EACH (Node, statement, body->operands)
        node_add(program, counted, statement);
    return counted;
}

static void flatten_loop_body(Flattener *flattener, Node *loop)
{
    bool outer_was_left = flattener->loop_was_left;
    flattener->loop_was_left = loop->kind == NODE_FOR;
    Node **body = &LOOP_BODY(loop);
    flattener->loops++;
    *body = with_step(flattener, flatten_apart(flattener, *body, nowhere), loop->span);
    flattener->loops--;
    node_add(flattener->program, flattener->block, loop);
    flattener->is_unreachable = !flattener->loop_was_left;
    flattener->loop_was_left = outer_was_left;
}

/* The limit is taken once. It stays in the loop's head only where the body cannot change it. */
static bool limit_holds(Flattener *flattener, const Node *limit, const Node *body)
{
    Program *program = flattener->program;
    const Node *place = limit->kind == NODE_LENGTH ? OPERAND(limit, 0) : limit;
    if (limit->kind == NODE_NUMBER ||
        (place->kind == NODE_VARIABLE && place->variable->is_constant))
        return true;
    if (!node_is_simple_place(place) || flattener->loops > DEEPEST_STUDIED_LOOP)
        return false;
    effects_clear(&flattener->own);
    effects_add(program, &flattener->own, body);
    const Node *base = node_base((Node *)place);
    return !effects_write(program, &flattener->own, path_of(program, limit)) &&
           (base->kind != NODE_DEREFERENCE ||
            !effects_write(program, &flattener->own, path_of(program, OPERAND(base, 0))));
}

static void flatten_for(Flattener *flattener, Node *loop)
{
    Program *program = flattener->program;
    uint32_t first = flattener->operands.count;
    OPERAND(loop, 0) = flatten_operand(flattener, OPERAND(loop, 0));
    flat_push(flattener, &OPERAND(loop, 0));
    Node *limit = flatten_operand(flattener, OPERAND(loop, 1));
    if (!flattener->is_unreachable && !limit_holds(flattener, limit, OPERAND(loop, 2)))
        limit = flat_hold(flattener, limit);
    OPERAND(loop, 1) = limit;
    flat_push(flattener, &OPERAND(loop, 1));
    flat_settle(flattener, first, NULL);
    if (flattener->is_unreachable)
        return;
    flat_emit(flattener, declaration_of(program, loop->variable));
    bool may_wrap =
        limit->kind != NODE_NUMBER || limit->number.bits == number_max(limit->type->number);
    if ((loop->flags & NODE_INCLUSIVE) && may_wrap) {
        Variable *more = variable_new(program, unit_name(program->unit, "more"),
                                      program->types.boolean, loop->span);
        flat_emit(flattener, declaration_of(program, more));
        node_add(program, loop, node_variable(program, more, loop->span));
    }
    flatten_loop_body(flattener, loop);
}

static void flatten_return(Flattener *flattener, Node *leave)
{
    bool gives_nothing = flattener->function->result->is_empty;
    flatten_to(flattener, OPERAND(leave, 0), gives_nothing ? nowhere : (Sink){TO_CALLER, NULL});
    flat_emit(flattener, statement_new(flattener->program, NODE_RETURN, leave->span, NULL, NULL));
}

/* A handler is left out if all that could lead to it was. */
static void flatten_try(Flattener *flattener, Node *try, Sink sink)
{
    Program *program = flattener->program;
    Node *body = flatten_apart(flattener, OPERAND(try, 0), sink);
    effects_clear(&flattener->own);
    effects_add(program, &flattener->own, body);
    if (!(flattener->own.flags & EFFECT_RAISES) && !flat_has_label(flattener, OPERAND(try, 1))) {
        append_block(program, flattener->block, body);
        return;
    }
    bool body_leaves = flattener->is_unreachable;
    flattener->is_unreachable = false;
    Node *handler = flatten_apart(flattener, OPERAND(try, 1), sink);
    flattener->is_unreachable &= body_leaves;
    Node *flat = statement_new(program, NODE_TRY, try->span, body, handler);
    flat->index = body_leaves ? TRY_LEAVES : TRY_GOES_ON;
    node_add(program, flattener->block, flat);
}

static bool chooses(const Node *node)
{
    return node->kind == NODE_IF || node->kind == NODE_TRY || node->kind == NODE_BLOCK ||
           node->kind == NODE_SEQUENCE;
}

void flatten_to(Flattener *flattener, Node *node, Sink sink)
{
    if (flattener->is_unreachable) {
        skip_unreachable(flattener, node);
        return;
    }
    if (node->type->is_empty)
        sink = nowhere;
    switch (node->kind) {
    case NODE_BLOCK:
        if (node->operands.count > 0)
            append_block(flattener->program, flattener->block,
                         flatten_apart(flattener, node, sink));
        break;
    case NODE_SEQUENCE:
        FOR_EACH (Node, step, node->operands)
            flatten_to(flattener, step, step_at + 1 == node->operands.count ? sink : nowhere);
        break;
    case NODE_IF:
        flatten_if(flattener, node, sink);
        break;
    case NODE_TRY:
        flatten_try(flattener, node, sink);
        break;
    case NODE_LOOP:
        flatten_loop_body(flattener, node);
        break;
    case NODE_FOR:
        flatten_for(flattener, node);
        break;
    case NODE_LET:
        flatten_let(flattener, node);
        break;
    case NODE_RETURN:
        flatten_return(flattener, node);
        break;
    case NODE_PANIC:
        OPERAND(node, 0) = flatten_operand(flattener, OPERAND(node, 0));
        flat_emit(flattener, node);
        break;
    case NODE_GOTO:
        if (counts_steps(flattener))
            flat_emit(flattener,
                      statement_new(flattener->program, NODE_STEP, node->span, NULL, NULL));
        flat_emit(flattener, node);
        break;
    case NODE_LABEL:
    case NODE_BREAK:
    case NODE_CONTINUE:
    case NODE_UNREACHABLE:
    case NODE_UNWIND:
    case NODE_LOCATE:
        flat_emit(flattener, node);
        break;
    default:
        if (node->kind == NODE_ASSIGN && sink.kind == TO_NOWHERE &&
            OPERAND(node, 0)->kind == NODE_VARIABLE && chooses(OPERAND(node, 1)))
            store_branches(flattener, OPERAND(node, 0)->variable, OPERAND(node, 1));
        else
            deliver(flattener, node, sink);
    }
}

void lower_order(Program *program, Function *function)
{
    Flattener flattener = {.program = program, .function = function};
    if (!function->result->is_empty && !type_is_scalar(function->result)) {
        function->result_variable = variable_new(program, unit_name(program->unit, "result"),
                                                 function->result, function->span);
        function->result_variable->storage = STORAGE_INDIRECT;
    }
    Node *whole = statement_new(program, NODE_BLOCK, function->span, function->body, NULL);
    Node *body = flatten_apart(&flattener, whole, nowhere);
    function->body = with_step(&flattener, body, function->span);
    if (program->has_resources)
        mark_expiries(program, function);
}
