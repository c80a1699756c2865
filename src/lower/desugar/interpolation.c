/* Text is made, or printed, by one call for each part. Neighbouring constants become one part.
     before:  "${a} and " + "so " + b
     after:   join("", add_int(a), add(" and so "), add(b)) */
#include "analysis/constants.h"
#include "lower/desugar/rules.h"

/* Lists the SHOWs of an INTERPOLATION or an OUTPUT, and of all that it nests. */
static void list_parts(Program *program, NodeList *parts, Node *node)
{
    if (node->kind != NODE_SHOW) {
        FOR_EACH (Node, part, node->operands)
            list_parts(program, parts, part);
        return;
    }
    const Node *value = OPERAND(node, 0);
    if (value->kind == NODE_TEXT && value->index == 0)
        return;
    Node **last = parts->count > 0 ? &OPERAND(LIST_LAST(*parts), 0) : NULL;
    bool are_constant = value->kind == NODE_TEXT && last && (*last)->kind == NODE_TEXT;
    Node *both = are_constant ? constant_join(program, *last, value) : NULL;
    if (both)
        *last = both;
    else
        LIST_PUSH(program->arena, *parts, node);
}

/* `out` is where the text goes, for a function that asks. */
static Node *call_to_show(Program *program, const Node *show, Node *out)
{
    Node *arguments[] = {out, OPERAND(show, 0)};
    uint32_t count = show->function->parameters.count;
    return node_call(program, show->function, arguments + 2 - count, count, show->span);
}

Node *desugar_interpolation(Program *program, Node *node)
{
    NodeList parts = {0};
    list_parts(program, &parts, node);
    bool starts_as_text = parts.count > 0 && OPERAND(parts.items[0], 0)->type->kind == TYPE_STRING;
    Node *first =
        starts_as_text ? OPERAND(parts.items[0], 0) : node_text(program, "", 0, node->span);
    if (parts.count == starts_as_text && !node_is_place(first))
        return first;
    Node *join = join_new(program, first);
    join->span = node->span;
    for (uint32_t i = starts_as_text; i < parts.count; i++)
        node_add(program, join, call_to_show(program, parts.items[i], join_target(program, join)));
    return join;
}

Node *desugar_output(Program *program, Node *node)
{
    NodeList parts = {0};
    list_parts(program, &parts, node);
    Node *print = node_new(program, NODE_PRINT, node->type, node->span);
    FOR_EACH (Node, show, parts)
        node_add(program, print, call_to_show(program, show, node_unit(program, node->span)));
    return print;
}

/* The second part of an assertion's message, which follows a constant text, as a SHOW. */
static Node *shown_reason(Program *program, Node *message)
{
    Node *reason = OPERAND(message, 1);
    if (reason->kind != NODE_SHOW) {
        OPERAND(message, 1) = node_clone(program, OPERAND(message, 0));
        OPERAND(OPERAND(message, 1), 0) = reason;
    }
    return OPERAND(message, 1);
}

/* The reason is an argument like any other, but is built only when needed if nobody can tell. */
Node *desugar_assert(Program *program, Node *node)
{
    Node *holds = OPERAND(node, 0), *message = OPERAND(node, 1);
    Node *sequence = sequence_new(program, node->span);
    if (message->operands.count > 1 && !value_is_pure(OPERAND(message, 1))) {
        Node *reason = shown_reason(program, message);
        holds = sequence_hold(program, sequence, holds);
        OPERAND(reason, 0) = sequence_hold(program, sequence, OPERAND(reason, 0));
    }
    if (program->unit->settings.unchecked)
        return sequence_add(program, sequence_add(program, sequence, holds),
                            node_unit(program, node->span));
    Node *fail = node_unary(program, NODE_PANIC, program->types.never, node->span, message);
    return sequence_add(
        program, sequence,
        node_if(program, node->type, node_operator(program, OP_NOT, holds, NULL), fail, NULL));
}
