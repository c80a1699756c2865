/* Finds the functions that can fail, and gives each statement that can its failing edge.

   before: (declare s) (copy s t) ...
   after:  (declare s) (attempt (copy s t) (goto fail)) ... (return) (label fail) (drop s) (fail)

   A handler is where the edges of one region lead. It drops the region's guarded variables, which
   releases.c keeps safe to drop at all times. So one list of drops serves every edge. A function's
   body is such a region, which needs no label if it has nothing to drop. So is the body of a TRY,
   but only for what can raise a failure: a run-time error goes straight to the function's. */
#include "analysis/reach.h"
#include "lower/passes.h"

/* How many of the variables whose lives have ended are considered for reuse. */
enum { MOST_SPARES = 64 };

typedef struct {
    VariableList guarded; /* in the order of their declarations */
    Label *label;         /* NULL if a failure leaves the function at once */
    bool meets_errors;    /* some call that leads here may have had a run-time error instead */
} Handler;

typedef struct {
    Program *program;
    Function *function;
    VariableList declared, alive, spare; /* of the guarded variables */
    Handler outermost;
    LIST(Handler *) handlers; /* of the TRYs, in the order of a walk */
    uint32_t passed;          /* how many of those have their edges */
} Unwinder;

/* Expressions cannot fail, and are not worth a walk. */
static bool leads_to_statements(const Node *node, const Node *operand)
{
    return node->kind == NODE_BLOCK || operand->kind == NODE_BLOCK || operand->kind == NODE_ARM;
}

static bool holds_error(const Program *program, const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (leads_to_statements(node, operand) && holds_error(program, operand))
            return true;
    const Node *call = statement_call(node);
    return call ? call->function->returns_errors : can_unwind(program, statement_error(node));
}

/* Tells whether the function was found to return errors. Where there is a body, the effects say
   only that it might. */
static bool settle(Program *program, Function *function, void *unused)
{
    (void)unused;
    bool was_known = function->returns_errors;
    unsigned effects = function->effects.flags;
    function->returns_errors = function->body && program->unit->settings.library
                                   ? holds_error(program, function->body)
                                   : errors_unwind(program, effects);
    function->can_fail = function->returns_errors || (effects & EFFECT_RAISES);
    return function->returns_errors != was_known;
}

/* Variables that are alike, and whose lives do not overlap, become one. Gives that one. */
static Variable *take_spare(Unwinder *unwinder, Variable *variable)
{
    VariableList *spare = &unwinder->spare;
    for (uint32_t i = spare->count; i-- > 0 && spare->count - i <= MOST_SPARES;) {
        Variable *other = spare->items[i];
        if (other->name != variable->name || other->type != variable->type ||
            other->is_static != variable->is_static ||
            other->holds_views != variable->holds_views || variable->type->holds_resource)
            continue;
        spare->items[i] = spare->items[--spare->count];
        variable->replacement = node_variable(unwinder->program, other, variable->span);
        return other;
    }
    LIST_PUSH(unwinder->program->arena, unwinder->declared, variable);
    return variable;
}

static void entrust(Program *program, Handler *handler, Variable *variable, bool is_new)
{
    for (uint32_t i = handler->guarded.count; !is_new && i-- > 0;)
        if (handler->guarded.items[i] == variable)
            return;
    LIST_PUSH(program->arena, handler->guarded, variable);
}

static void guard(Unwinder *unwinder, Handler *handler, Variable *variable)
{
    Program *program = unwinder->program;
    Variable *kept = take_spare(unwinder, variable);
    LIST_PUSH(program->arena, unwinder->alive, kept);
    entrust(program, handler, kept, kept == variable);
    if (handler != &unwinder->outermost && unwinder->function->returns_errors)
        entrust(program, &unwinder->outermost, kept, kept == variable);
}

static bool is_merged(const Node *node)
{
    return node->kind == NODE_VARIABLE && node->variable->is_guarded && node->variable->replacement;
}

static Label *label_new(Program *program, const char *name)
{
    Label *label = ARENA_NEW(program->arena, Label);
    label->name = unit_name(program->unit, name);
    return label;
}

static Handler *handler_new(Unwinder *unwinder)
{
    Handler *handler = ARENA_NEW(unwinder->program->arena, Handler);
    handler->label = label_new(unwinder->program, "caught");
    LIST_PUSH(unwinder->program->arena, unwinder->handlers, handler);
    return handler;
}

/* Takes the declarations of guarded variables out of a tree, for the handlers must see them. */
static void take_guarded(Unwinder *unwinder, Handler *handler, Node *node)
{
    uint32_t first = unwinder->alive.count, kept = 0;
    if ((node->flags & NODE_FIRST_VALUE) && is_merged(OPERAND(node, 0)))
        node->flags ^= NODE_FIRST_VALUE;
    if (is_merged(node))
        node->variable = node->variable->replacement->variable;
    FOR_EACH (Node, operand, node->operands) {
        if (operand->kind == NODE_DECLARE && operand->variable->is_guarded) {
            guard(unwinder, handler, operand->variable);
        } else {
            bool is_tried = node->kind == NODE_TRY && operand_at == 0;
            take_guarded(unwinder, is_tried ? handler_new(unwinder) : handler, operand);
            OPERAND(node, kept++) = operand;
        }
    }
    node->operands.count = kept;
    while (unwinder->alive.count > first)
        LIST_PUSH(unwinder->program->arena, unwinder->spare,
                  unwinder->alive.items[--unwinder->alive.count]);
}

/* A GOTO, or without a label a FAIL. */
static Node *edge_to(Program *program, Label *label, Span span)
{
    Node *edge = statement_new(program, label ? NODE_GOTO : NODE_FAIL, span, NULL, NULL);
    edge->label = label;
    if (label)
        label->is_used = true;
    return edge;
}

static void add_label(Program *program, Node *block, Label *label, Span span)
{
    Node *node = statement_new(program, NODE_LABEL, span, NULL, NULL);
    node->label = label;
    if (label->is_used)
        node_add(program, block, node);
}

static void add_drops(Program *program, Node *block, const Handler *handler, Span span)
{
    for (uint32_t i = handler->guarded.count; i-- > 0;) {
        Variable *variable = handler->guarded.items[i];
        variable->reads++;
        node_add(program, block, release_of(program, variable, span));
    }
}

static Node *with_edge(Unwinder *unwinder, Handler *handler, Node *statement)
{
    Program *program = unwinder->program;
    Span span = statement->span;
    const Node *call = statement_call(statement);
    Label *label = statement_raises(statement) ? handler->label : unwinder->outermost.label;
    bool is_dead_end = statement->kind == NODE_UNREACHABLE &&
                       !(statement->flags & NODE_KNOWN_TO_C) && unwinder->function->can_fail;
    if (is_dead_end || statement->kind == NODE_UNWIND)
        return edge_to(program, label, span);
    if (!statement_can_fail(program, statement))
        return statement;
    handler->meets_errors |= statement_raises(statement) && call->function->returns_errors;
    /* What always fails has its edge just after it. */
    NodeKind kind = statement_always_fails(statement) ? NODE_BLOCK : NODE_ATTEMPT;
    return statement_new(program, kind, span, statement, edge_to(program, label, span));
}

/* A call gave false with no failure in flight, so it had a run-time error. */
static Node *pass_on_error(Unwinder *unwinder, Span span)
{
    Program *program = unwinder->program;
    Node *is_error = node_is(program, node_variable(program, program->failure, span), 0);
    Node *leave = statement_new(program, NODE_BLOCK, span,
                                edge_to(program, unwinder->outermost.label, span), NULL);
    return node_if(program, program->types.nothing, is_error, leave, block_new(program, span));
}

static void add_edges(Unwinder *unwinder, Handler *handler, Node *node);

/* Gives `body; goto tried; caught: drops; clauses; tried:`. */
static Node *expand_try(Unwinder *unwinder, Handler *outer, const Node *try)
{
    Program *program = unwinder->program;
    Handler *handler = unwinder->handlers.items[unwinder->passed++];
    Node *body = OPERAND(try, 0), *clauses = OPERAND(try, 1);
    Span span = clauses->span;
    add_edges(unwinder, handler, body);
    add_edges(unwinder, outer, clauses);
    Label *end = label_new(program, "tried");
    Node *block = statement_new(program, NODE_BLOCK, try->span, body, NULL);
    if (try->index == TRY_GOES_ON)
        node_add(program, block, edge_to(program, end, span));
    add_label(program, block, handler->label, span);
    if (handler->meets_errors)
        node_add(program, block, pass_on_error(unwinder, span));
    add_drops(program, block, handler, span);
    node_add(program, block, clauses);
    add_label(program, block, end, span);
    return block;
}

static bool ends_in_failing_call(const Node *statement)
{
    while (statement->kind == NODE_BLOCK && statement->operands.count > 0)
        statement = LIST_LAST(statement->operands);
    return statement->kind == NODE_CALL && statement_always_fails(statement);
}

static void add_edges(Unwinder *unwinder, Handler *handler, Node *node)
{
    uint32_t kept = 0;
    bool has_failed = false;
    FOR_EACH (Node, operand, node->operands) {
        if (has_failed && operand->kind == NODE_UNREACHABLE)
            continue;
        has_failed = ends_in_failing_call(operand);
        if (operand->kind == NODE_TRY) {
            OPERAND(node, kept++) = expand_try(unwinder, handler, operand);
            continue;
        }
        if (leads_to_statements(node, operand))
            add_edges(unwinder, handler, operand);
        OPERAND(node, kept++) =
            node->kind == NODE_BLOCK ? with_edge(unwinder, handler, operand) : operand;
    }
    node->operands.count = kept;
}

static bool goes_to(const Node *node, const Label *label)
{
    FOR_EACH (Node, operand, node->operands)
        if (goes_to(operand, label))
            return true;
    return node->kind == NODE_GOTO && node->label == label;
}

/* The label is about to follow the body, so a last jump to it says nothing. */
static void fall_into(Node *body, Label *label)
{
    Node *block = body;
    while (block->operands.count > 0 && LIST_LAST(block->operands)->kind == NODE_BLOCK)
        block = LIST_LAST(block->operands);
    const Node *last = block->operands.count > 0 ? LIST_LAST(block->operands) : NULL;
    if (last && last->kind == NODE_GOTO && last->label == label) {
        block->operands.count--;
        label->is_used = goes_to(body, label);
    }
}

static void lower_function(Program *program, Function *function)
{
    Unwinder unwinder = {.program = program, .function = function};
    Handler *outermost = &unwinder.outermost;
    Node *body = function->body;
    Span end = {body->span.end > 1 ? body->span.end - 1 : 0, body->span.end};
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->storage == STORAGE_INDIRECT)
            LIST_PUSH(program->arena, outermost->guarded, parameter);
    take_guarded(&unwinder, outermost, body);
    if (outermost->guarded.count > 0)
        outermost->label = label_new(program, "fail");
    add_edges(&unwinder, outermost, body);
    function->has_labels |= unwinder.handlers.count > 0;

    function->body = statement_new(program, NODE_BLOCK, body->span, NULL, NULL);
    FOR_EACH (Variable, variable, unwinder.declared)
        node_add(program, function->body, declaration_of(program, variable));
    node_add(program, function->body, body);
    if (function->can_fail && (function->result->is_empty || function->result_variable) &&
        !statement_jumps(body))
        node_add(program, function->body, statement_new(program, NODE_RETURN, end, NULL, NULL));
    if (!outermost->label || !outermost->label->is_used)
        return;
    fall_into(function->body, outermost->label);
    add_label(program, function->body, outermost->label, end);
    add_drops(program, function->body, outermost, end);
    node_add(program, function->body, edge_to(program, NULL, end));
}

void lower_failures(Program *program)
{
    reach_settle(program, settle, NULL);
    FOR_EACH (Function, function, program->functions)
        if (function->body && (function->can_fail || (function->holds & HOLDS_FAILURE)))
            lower_function(program, function);
}
