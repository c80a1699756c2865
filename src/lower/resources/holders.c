/* Which types hold a resource, and how a resource is laid out.

   All-zero bytes must be safe to drop, since that is what a move leaves behind. So a resource has
   one more field than was written, which is true from its `new` until it is dropped. */
#include "analysis/reach.h"
#include "lower/resources/resources.h"
#include "lower/resources/tracker.h"

static bool add_drop(Program *program, Type *type, Function *drop)
{
    FOR_EACH (Function, known, type->drops)
        if (known == drop)
            return false;
    LIST_PUSH(program->arena, type->drops, drop);
    return true;
}

bool holder_inherit(Program *program, Type *whole, const Type *part)
{
    bool has_learnt = part->holds_resource && !whole->holds_resource;
    whole->holds_resource |= part->holds_resource;
    FOR_EACH (Function, drop, part->drops)
        has_learnt |= add_drop(program, whole, drop);
    return has_learnt;
}

static bool inherit_from_parts(Program *program, Type *type)
{
    bool has_learnt = false;
    if (type->kind == TYPE_FIXED && type->length == 0)
        return false;
    for (uint32_t i = 0; i < type_part_count(type); i++)
        has_learnt |= holder_inherit(program, type, type_part(type, i));
    return has_learnt;
}

void holders_mark(Program *program, const FunctionList *generators)
{
    FOR_EACH (Type, type, program->types.all) {
        type->holds_resource = type->is_resource;
        type->drops.count = 0;
        if (type->drop)
            add_drop(program, type, type->drop);
    }
    for (bool has_learnt = true; has_learnt;) {
        has_learnt = false;
        FOR_EACH (Type, type, program->types.all)
            has_learnt |= inherit_from_parts(program, type);
        FOR_EACH (Function, next, *generators)
            has_learnt |= frame_inherit(program, next);
    }
}

static void set_flag(Program *program, Node *make)
{
    uint32_t count = make->type->fields.count;
    if (make->operands.count == count)
        return;
    uint32_t *order = ARENA_ARRAY(program->arena, uint32_t, count);
    for (uint32_t i = 0; i < count; i++)
        order[i] = make->order && i + 1 < count ? make->order[i] : i;
    make->order = order;
    node_add(program, make, node_bool(program, true, make->span));
}

/* A function type or an interface may have lost the case that made it a holder. */
static Node *complete(Program *program, Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        OPERAND(node, operand_at) = complete(program, operand);
    if (node->kind == NODE_MAKE && node->type->is_resource)
        set_flag(program, node);
    return node_is_move(node) && !node->type->holds_resource ? OPERAND(node, 0) : node;
}

void resources_complete(Program *program)
{
    if (!program->has_resources)
        return;
    holders_mark(program, &(FunctionList){0});
    FOR_EACH (Type, type, program->types.all)
        if (type->is_resource)
            type_add_field(&program->types, type, unit_name(program->unit, "is_live"),
                           program->types.boolean);
    reach_from_entries(program);
    FOR_EACH (Function, function, program->functions) {
        FOR_EACH (Variable, parameter, function->parameters)
            parameter->is_owner &= parameter->type->holds_resource;
        if (function->body)
            function->body = complete(program, function->body);
    }
}
