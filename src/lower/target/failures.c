/* Finds the functions that can fail, and gives each statement that can its failing edge.

   before: (declare s) (copy s t) ...
   after:  (declare s) (attempt (copy s t) (goto fail)) ... (return) (label fail) (drop s) (fail)

   A handler is where the edges of one region lead. It drops the region's guarded variables, which
   releases.c keeps safe to drop at all times. So one list of drops serves every edge, and a region
   with nothing to drop needs no label. A function's body is such a region. */
#include "analysis/reach.h"
#include "lower/passes.h"

/* How many of the variables whose lives have ended are considered for reuse. */
enum { MOST_SPARES = 64 };

typedef struct {
    Program *program;
    VariableList guarded; /* in the order of their declarations */
    VariableList alive, spare;
    Label *label; /* NULL if a failure leaves the function at once */
} Handler;

/* Expressions cannot fail, and are not worth a walk. */
static bool leads_to_statements(const Node *node, const Node *operand)
{
    return node->kind == NODE_BLOCK || operand->kind == NODE_BLOCK || operand->kind == NODE_ARM;
}

static bool holds_failure(const Program *program, const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (leads_to_statements(node, operand) && holds_failure(program, operand))
            return true;
    return statement_can_fail(program, node);
}

/* Tells whether the function was found to fail. Where there is a body, the effects say only that it
 * might. */
static bool settle(Program *program, Function *function, void *unused)
{
    (void)unused;
    bool could_fail = function->can_fail;
    function->can_fail = function->body ? holds_failure(program, function->body)
                                        : can_unwind(program, function->effects.flags);
    return function->can_fail != could_fail;
}

/* Variables that are alike, and whose lives do not overlap, become one. */
static void guard(Handler *handler, Variable *variable)
{
    Arena *arena = handler->program->arena;
    VariableList *spare = &handler->spare;
    for (uint32_t i = spare->count; i-- > 0 && spare->count - i <= MOST_SPARES;) {
        Variable *other = spare->items[i];
        if (other->name != variable->name || other->type != variable->type ||
            other->is_static != variable->is_static)
            continue;
        spare->items[i] = spare->items[--spare->count];
        variable->replacement = node_variable(handler->program, other, variable->span);
        LIST_PUSH(arena, handler->alive, other);
        return;
    }
    LIST_PUSH(arena, handler->guarded, variable);
    LIST_PUSH(arena, handler->alive, variable);
}

static bool is_merged(const Node *node)
{
    return node->kind == NODE_VARIABLE && node->variable->is_guarded && node->variable->replacement;
}

/* Takes the declarations of guarded variables out of a tree, for the handler must see them. */
static void take_guarded(Handler *handler, Node *node)
{
    uint32_t first = handler->alive.count, kept = 0;
    if ((node->flags & NODE_FIRST_VALUE) && is_merged(OPERAND(node, 0)))
        node->flags ^= NODE_FIRST_VALUE;
    if (is_merged(node))
        node->variable = node->variable->replacement->variable;
    FOR_EACH (Node, operand, node->operands) {
        if (operand->kind == NODE_DECLARE && operand->variable->is_guarded) {
            guard(handler, operand->variable);
        } else {
            take_guarded(handler, operand);
            OPERAND(node, kept++) = operand;
        }
    }
    node->operands.count = kept;
    while (handler->alive.count > first)
        LIST_PUSH(handler->program->arena, handler->spare,
                  handler->alive.items[--handler->alive.count]);
}

static Node *edge_to(const Handler *handler, Span span)
{
    Node *edge =
        statement_new(handler->program, handler->label ? NODE_GOTO : NODE_FAIL, span, NULL, NULL);
    edge->label = handler->label;
    return edge;
}

static Node *with_edge(const Handler *handler, Node *statement)
{
    Program *program = handler->program;
    Span span = statement->span;
    if (statement->kind == NODE_UNREACHABLE && !(statement->flags & NODE_KNOWN_TO_C))
        return edge_to(handler, span);
    if (!statement_can_fail(program, statement))
        return statement;
    /* A panic always fails, so its edge just follows it. */
    NodeKind kind = statement->kind == NODE_PANIC ? NODE_BLOCK : NODE_ATTEMPT;
    return statement_new(program, kind, span, statement, edge_to(handler, span));
}

static void add_edges(const Handler *handler, Node *node)
{
    FOR_EACH (Node, operand, node->operands) {
        if (leads_to_statements(node, operand))
            add_edges(handler, operand);
        if (node->kind == NODE_BLOCK)
            OPERAND(node, operand_at) = with_edge(handler, operand);
    }
}

static void add_handler(const Handler *handler, Node *block, Span span)
{
    Program *program = handler->program;
    Node *label = statement_new(program, NODE_LABEL, span, NULL, NULL);
    label->label = handler->label;
    node_add(program, block, label);
    for (uint32_t i = handler->guarded.count; i-- > 0;) {
        Variable *variable = handler->guarded.items[i];
        variable->reads++;
        node_add(
            program, block,
            statement_new(program, NODE_DROP, span, node_variable(program, variable, span), NULL));
    }
    node_add(program, block, statement_new(program, NODE_FAIL, span, NULL, NULL));
}

static void lower_function(Program *program, Function *function)
{
    Handler handler = {.program = program};
    Node *body = function->body;
    Span end = {body->span.end > 1 ? body->span.end - 1 : 0, body->span.end};
    FOR_EACH (Variable, parameter, function->parameters)
        if (parameter->storage == STORAGE_INDIRECT)
            LIST_PUSH(program->arena, handler.guarded, parameter);
    take_guarded(&handler, body);
    if (handler.guarded.count > 0) {
        handler.label = ARENA_NEW(program->arena, Label);
        *handler.label = (Label){.name = unit_name(program->unit, "fail"), .is_used = true};
    }
    add_edges(&handler, body);

    function->body = statement_new(program, NODE_BLOCK, body->span, NULL, NULL);
    FOR_EACH (Variable, variable, handler.guarded)
        if (!variable->is_parameter)
            node_add(program, function->body, declaration_of(program, variable));
    node_add(program, function->body, body);
    if ((function->result->is_empty || function->result_variable) && !statement_jumps(body))
        node_add(program, function->body, statement_new(program, NODE_RETURN, end, NULL, NULL));
    if (handler.label)
        add_handler(&handler, function->body, end);
}

void lower_failures(Program *program)
{
    reach_settle(program, settle, NULL);
    FOR_EACH (Function, function, program->functions)
        if (function->body && function->can_fail)
            lower_function(program, function);
}
