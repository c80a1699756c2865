/* Splits a generator into a function that makes its frame, and one that pauses (resumable.c).
     before:  fun count(n) { ...; yield(n); ... }
     after:   fun count(n) = Frame { NEW, n }
              fun next(frame) { const n = frame.n; ...; suspend(frame, return n); ...; return null }
 */
#include "lower/desugar/rules.h"

static Node *frame_of(Program *program, const Function *next, Span span)
{
    return node_dereference(program, node_variable(program, next->parameters.items[0], span));
}

static Node *return_of(Program *program, Node *value, Span span)
{
    return node_unary(program, NODE_RETURN, program->types.never, span, value);
}

static Node *return_null(Program *program, const Function *next, Span span)
{
    return return_of(program, node_new(program, NODE_ZERO, next->result, span), span);
}

/* The item is worked out first, so that its failure finds the generator still running. */
static Node *suspend_with(Program *program, const Function *next, Node *item, Span span)
{
    Node *block = block_new(program, span);
    item = node_wrap(program, next->result, CASE_SOME, sequence_pin(program, block, item));
    node_add(program, block,
             statement_new(program, NODE_SUSPEND, span, frame_of(program, next, span),
                           return_of(program, item, span)));
    block->type = program->types.nothing;
    return block;
}

static void rewrite_exits(Program *program, const Function *next, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        rewrite_exits(program, next, operand);
    if (node->kind == NODE_YIELD) {
        *node = *suspend_with(program, next, OPERAND(node, 0), node->span);
    } else if (node->kind == NODE_RETURN) {
        Node *steps = sequence_add(program, sequence_new(program, node->span), OPERAND(node, 0));
        *node = *sequence_add(program, steps, return_null(program, next, node->span));
    }
}

/* A declaration outside any loop that copies the variable, or NULL. */
static Node *find_copy(Node *node, const Variable *variable)
{
    if (node->kind == NODE_LET && OPERAND(node, 0)->kind == NODE_VARIABLE &&
        OPERAND(node, 0)->variable == variable)
        return node;
    Node *found = NULL;
    for (uint32_t i = 0; i < node->operands.count && !found && !node_is_loop(node); i++)
        found = find_copy(OPERAND(node, i), variable);
    return found;
}

/* A parameter that is only copied gives way to its copy, so that the frame holds just one. */
static Variable *local_for(Program *program, Node *body, const Variable *parameter)
{
    Node *copy = count_mentions(body, parameter) == 1 ? find_copy(body, parameter) : NULL;
    if (copy) {
        Variable *local = copy->variable;
        *copy = *node_unit(program, copy->span);
        return local;
    }
    Variable *local = variable_new(program, parameter->name, parameter->type, parameter->span);
    local->is_constant = true;
    node_substitute(program, body, parameter, node_variable(program, local, parameter->span));
    return local;
}

static void build_next(Program *program, const Function *generator, Function *next, Node *body)
{
    next->qualifier = generator->name;
    next->module = generator->module;
    next->origin = generator->origin;
    next->comment = generator->comment;
    next->is_library = generator->is_library;
    next->has_labels = generator->has_labels;
    body = yields_as_statements(program, body);
    rewrite_exits(program, next, body);
    next->body = block_new(program, body->span);
    FOR_EACH (Variable, parameter, generator->parameters) {
        Node *argument = node_field(program, frame_of(program, next, parameter->span),
                                    FRAME_ARGUMENTS + parameter_at);
        Variable *local = local_for(program, body, parameter);
        OPERAND(argument, 0)->type->fields.items[argument->index]->name = local->name;
        node_add(program, next->body, node_let(program, local, argument));
    }
    node_add(program, next->body, body);
    node_add(program, next->body,
             return_null(program, next, (Span){body->span.end - 1, body->span.end}));
}

static void split(Program *program, Function *generator)
{
    Node *frame = node_find(generator->body, NODE_GENERATOR);
    Function *next = frame->type->next;
    build_next(program, generator, next, OPERAND(frame, 0));
    LIST_PUSH(program->arena, program->checked, next);
    generator->has_labels = false;
    frame->kind = NODE_MAKE;
    OPERAND(frame, 0) = node_integer(program, program->types.integer, POINT_NEW, frame->span);
    FOR_EACH (Variable, parameter, generator->parameters)
        node_add(program, frame, node_variable(program, parameter, parameter->span));
}

void desugar_generators(Program *program)
{
    bool has_generators = false;
    FOR_EACH (Function, function, program->checked)
        has_generators |= function->is_generator;
    if (!has_generators)
        return;
    unfold_generators(program);
    FOR_EACH (Function, function, program->checked)
        if (function->is_generator)
            split(program, function);
}
