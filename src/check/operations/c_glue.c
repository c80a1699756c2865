/* Making calls of glue, and what a CPtr converts to. */
#include "check/operations/c_glue.h"

#include "check/operations/convert.h"

Node *glue_call(Context *context, Glue glue, const char *name, Type *result, Node *const *operands,
                uint32_t count, Span span)
{
    Program *program = context->program;
    Node *instead = incomplete(context, operands, count, span);
    if (instead)
        return instead;
    Function *function = function_new(program, unit_name(context->unit, name), span);
    Glue *kept = ARENA_NEW(program->arena, Glue);
    *kept = glue;
    function->kind = FUNCTION_EXTERN;
    function->glue = kept;
    function->result = result;
    for (uint32_t i = 0; i < count; i++)
        function_add_parameter(program, function, NULL, operands[i]->type);
    instance_new(program, function, NULL)->state = CHECKED;
    return node_call(program, function, operands, count, span);
}

const Glue *glue_of(const Node *node, GlueAction action)
{
    const Glue *glue = node->kind == NODE_CALL && node->function ? node->function->glue : NULL;
    return glue && glue->action == action ? glue : NULL;
}

bool require_available(Context *context, const CShape *shape, const char *name, Span span)
{
    if (shape->kind != C_UNAVAILABLE)
        return true;
    if (shape->reason && shape->word)
        error_at(context, E_C_UNAVAILABLE, span, "'%s' cannot be used, since %s cannot: %s", name,
                 shape->word, shape->reason);
    else if (shape->reason)
        error_at(context, E_C_UNAVAILABLE, span, "'%s' cannot be used: %s", name, shape->reason);
    return false;
}

Type *c_void_pointer(Context *context)
{
    return c_shape_pointer(context->types, c_shape_named(context->types, "c_void"))->type;
}

Node *c_pointer_from(Context *context, Node *operand, Type *type)
{
    if (operand->type == type)
        return operand;
    return glue_call(context, (Glue){.action = GLUE_POINTER}, "pointer", type, &operand, 1,
                     operand->span);
}

Node *c_keep(Context *context, Node *steps, Node *value)
{
    if (type_is_bottom(value->type))
        return value;
    Node *kept = sequence_hold(context->program, steps, value);
    LIST_LAST(steps->operands)->flags |= NODE_IN_BLOCK;
    kept->variable->is_constant = false;
    kept->variable->depth = context->depth;
    return kept;
}

/* As POSIX has it, a `void *` may also hold a function's address. */
static bool targets_convert(const CShape *from, const CShape *to)
{
    return from->kind == C_VOID || to->kind == C_VOID || c_targets_agree(from, to);
}

Node *convert_to_c_pointer(Context *context, Node *value, Type *type, bool commits)
{
    const Type *from = value->type;
    if (from->kind == TYPE_C_POINTER && targets_convert(from->shape, type->shape))
        return commits ? c_pointer_from(context, c_lend_array(context, value), type) : value;
    if (type_is_function(from) && type->shape->kind == C_FUNCTION) {
        CDestination to = {.shape = c_shape_pointer(context->types, type->shape)};
        return commits ? c_callback(context, value, &to) : value;
    }
    if (from->kind != TYPE_OPTIONAL || from->element->kind != TYPE_UNKNOWN)
        return NULL;
    Node *null = node_new(context->program, NODE_ZERO, type, value->span);
    if (!commits || value->kind == NODE_ZERO)
        return null;
    Node *steps = sequence_add(context->program, sequence_new(context->program, null->span), value);
    return sequence_add(context->program, steps, null);
}

Node *compare_c_pointers(Context *context, Op op, Node *left, Node *right)
{
    Type *type = left->type->kind == TYPE_C_POINTER ? left->type : right->type;
    if (!can_convert(context, left, type) || !can_convert(context, right, type))
        return NULL;
    left = convert(context, left, type, "the operand");
    return node_operator(context->program, op, left, convert(context, right, type, "the operand"));
}
