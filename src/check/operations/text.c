#include "check/operations/text.h"

#include "check/operations/calls.h"
#include "check/operations/join.h"
#include "check/operations/parts.h"
#include "check/operations/show.h"

/* `out` is the type of what the text goes to: () for the output, or a pointer to a string. */
static Node *shown(Context *context, Type *out, Node *value)
{
    if (value->kind == NODE_INTERPOLATION) {
        if (type_is_unit(out))
            FOR_EACH (Node, part, value->operands)
                OPERAND(value, part_at) =
                    shown(context, out, part->kind == NODE_SHOW ? OPERAND(part, 0) : part);
        return value;
    }
    value = apply_own_text(context, value);
    Node *target = node_new(context->program, NODE_ZERO, out, value->span);
    Node *call = context->rules->shows_bare ? show_bare(context, target, value)
                                            : show_value(context, target, value, false);
    if (call->kind != NODE_CALL)
        return error_node(context, value->span);
    Node *show = node_unary(context->program, NODE_SHOW, context->types->nothing, value->span,
                            LIST_LAST(call->operands));
    return with_function(context, show, call->function);
}

static Node *show_all(Context *context, Node *whole, Type *out, Node *const *values, uint32_t count)
{
    Node *instead = incomplete(context, values, count, whole->span);
    for (uint32_t i = 0; !instead && i < count; i++)
        node_add(context->program, whole, shown(context, out, values[i]));
    if (!instead)
        instead = incomplete(context, whole->operands.items, whole->operands.count, whole->span);
    return instead ? instead : whole;
}

Node *interpolate(Context *context, Node *const *values, uint32_t count, Span span)
{
    Type *string = context->types->string;
    if (count == 1 && values[0]->kind == NODE_TEXT)
        return values[0];
    return show_all(context, node_new(context->program, NODE_INTERPOLATION, string, span),
                    type_pointer(context->types, string), values, count);
}

Node *print_values(Context *context, Node *const *values, uint32_t count, bool ends_line, Span span)
{
    Type *nothing = context->types->nothing;
    Node *output = show_all(context, node_new(context->program, NODE_OUTPUT, nothing, span),
                            nothing, values, count);
    if (ends_line && output->kind == NODE_OUTPUT)
        node_add(context->program, output,
                 shown(context, nothing, node_text(context->program, "\n", 1, span)));
    return output;
}

Node *concatenate(Context *context, Node *left, Node *right, Span mark)
{
    Node *operands[] = {left, right};
    if (left->type->kind == TYPE_STRING && right->type == left->type)
        return interpolate(context, operands, 2, mark);
    for (size_t i = 0; i < COUNT_OF(operands); i++)
        if (operands[i]->type->kind == TYPE_FIXED)
            operands[i] = whole_slice(context, operands[i]);
    Type *type = common_type(context, operands, 2);
    if (!type || (type->kind != TYPE_ARRAY && !type_is_keyed(type)))
        return NULL;
    join_values(context, operands, 2, "operands");
    bool adds_one = type->kind == TYPE_ARRAY && operands[1]->kind == NODE_ARRAY &&
                    operands[1]->operands.count == 1;
    Type *types[] = {type_pointer(context->types, type), adds_one ? type->element : type};
    return with_function(context,
                         node_of(context->program, NODE_CONCATENATION, type, mark, operands, 2),
                         library_function(context, adds_one ? "push" : "_extend", types, 2, mark));
}
