/* Indexing by a script's own `[]` and `[]=`. What `[]` gives is a value, not a place. So a change
   to it, or to a part of it, is made in a variable, which `[]=` then puts back. */
#include "check/body/body.h"
#include "check/operations/calls.h"
#include "check/operations/overloads.h"
#include "check/operations/parts.h"
#include "check/types/annotations.h"
#include "check/types/containers.h"

/* The last definition of the operator whose first parameter is written for this type, or NULL. */
static Definition *defined_for(Context *context, Op op, const Type *type)
{
    Definition *found = NULL;
    FOR_EACH (Definition, overload, context->checker->names.overloads[op]) {
        const Type *first = parameter_type(context->checker, overload, 0, NULL);
        first = first && first->kind == TYPE_POINTER ? first->element : first;
        if (first && containers_are_kin(first, type))
            found = overload;
    }
    return found;
}

static Call subscript_call(Context *context, Op op, Node *const *operands, Span span)
{
    const Operator *row = operator_of(op);
    Call call =
        call_new(context, unit_name(context->unit, row->spelling), operands, row->arity, span);
    call.has_receiver = true;
    return call;
}

static void report_undefined(Context *context, Op op, const Type *type, Span span)
{
    const char *name = type_name(context->types, type);
    if (op == OP_INDEX)
        diag_hint(context->unit,
                  error_at(context, E_INVALID_INDEX, span, "%s cannot be indexed", name),
                  "define it: 'fun ([])(whole: %s, at) = ...'", name);
    else
        diag_hint(context->unit,
                  error_at(context, E_INVALID_INDEX, span, "an element of %s cannot be assigned to",
                           name),
                  "define it: 'fun ([]=)(whole: %s*, at, value) { ... }'", name);
}

/* Where no definition suits, calling one that is for the type names the operand at fault. */
static Node *call_subscript(Context *context, Op op, Node *const *operands, Span span)
{
    Call call = subscript_call(context, op, operands, span);
    Node *instead = incomplete(context, operands, call.arguments.count, span);
    if (instead)
        return instead;
    Definition *overload = find_operator_for(context, op, &call);
    if (!overload)
        overload = defined_for(context, op, operands[0]->type);
    if (overload)
        return call_definition(context, overload, &call);
    report_undefined(context, op, operands[0]->type, span);
    return error_node(context, span);
}

Node *check_subscript(Context *context, Node *whole, Ast *ast, bool is_target)
{
    Node *operands[] = {whole, check_value(context, ast->right)};
    if (is_target && !type_is_bottom(operands[1]->type))
        return node_of(context->program, NODE_INDEX, context->types->nothing, ast->span, operands,
                       2);
    return call_subscript(context, OP_INDEX, operands, ast->span);
}

bool is_subscript_target(const Node *place)
{
    return place->kind == NODE_INDEX && OPERAND(place, 0)->type->definition;
}

static bool is_subscript(const Node *node)
{
    return node->kind == NODE_CALL && node->function->op == OP_INDEX;
}

static Node *whole_of(Context *context, Node *read)
{
    return look_through(context, *node_receiver(read));
}

Node *open_subscripts(Context *context, Subscripts *opened, Node *place)
{
    Program *program = context->program;
    if (is_subscript_target(place)) {
        place = call_subscript(context, OP_INDEX, place->operands.items, place->span);
        place->flags |= is_subscript(place) ? NODE_AT_PLACE : 0;
    }
    /* A `?.` is tested before its chain starts, and so sees only what `[]` gives. */
    if (node_is_part(place) && !(place->flags & NODE_LINK))
        OPERAND(place, 0) = open_subscripts(context, opened, OPERAND(place, 0));
    if (!is_subscript(place) || type_is_bottom(place->type))
        return place;
    *node_receiver(place) = open_subscripts(context, opened, *node_receiver(place));
    Variable *element =
        variable_new(program, unit_name(context->unit, "element"), place->type, place->span);
    element->owner = context->function;
    element->depth = context->depth;
    LIST_PUSH(program->arena, opened->reads, node_let(program, element, place));
    return node_variable(program, element, place->span);
}

/* The call of `[]=` that undoes a read, which `let` gives to its variable. */
static Node *write_back(Context *context, const Node *let)
{
    Program *program = context->program;
    Node *read = OPERAND(let, 0);
    const Node *key = OPERAND(read, 1);
    Node *operands[] = {node_clone(program, whole_of(context, read)),
                        node_new(program, NODE_SUBJECT, key->type, key->span),
                        node_variable(program, let->variable, read->span)};
    return call_subscript(context, OP_STORE, operands, read->span);
}

bool can_put_back(Context *context, Node *place)
{
    Node *read = node_base(place);
    if (!is_subscript(read) || type_is_bottom(read->type))
        return false;
    Node *whole = whole_of(context, read);
    Node *operands[] = {whole,
                        node_new(context->program, NODE_ZERO, OPERAND(read, 1)->type, read->span),
                        node_new(context->program, NODE_ZERO, read->type, read->span)};
    Call call = subscript_call(context, OP_STORE, operands, (Span){0});
    const char *hint;
    return find_operator_for(context, OP_STORE, &call) &&
           (!why_immutable(context->program, whole, &hint) || can_put_back(context, whole));
}

Node *close_subscripts(Context *context, const Subscripts *opened, Node *change)
{
    Program *program = context->program;
    uint32_t count = opened->reads.count;
    if (count == 0 || change->type->kind == TYPE_ERROR)
        return change;
    Node *node =
        node_of(program, NODE_SUBSCRIPTS, change->type, change->span, opened->reads.items, count);
    node->index = count;
    node_add(program, node, change);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t position = opened->are_apart ? i : count - 1 - i;
        Node *write = write_back(context, opened->reads.items[position]);
        if (write->kind != NODE_CALL)
            return error_node(context, change->span);
        write->index = position;
        node_add(program, node, write);
    }
    return node;
}

Node *assign_subscript(Context *context, Node *target, Ast *ast)
{
    Subscripts opened = {0};
    Node *whole = open_subscripts(context, &opened, OPERAND(target, 0));
    Node *operands[] = {whole, OPERAND(target, 1), check_value(context, ast->right)};
    Node *write = call_subscript(context, OP_STORE, operands, ast->span);
    if (!type_is_unit(write->type) && !type_is_bottom(write->type)) {
        write = sequence_add(context->program, sequence_new(context->program, ast->span), write);
        sequence_add(context->program, write, node_unit(context->program, ast->span));
    }
    return close_subscripts(context, &opened, write);
}
