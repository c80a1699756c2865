#include "check/infer/gaps.h"

#include "check/infer/instances.h"
#include "check/types/unify.h"

bool function_has_gaps(Types *types, const Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters) {
        Type *type = parameter->type;
        if (type_find_kind(types, type->kind == TYPE_POINTER ? type->element : type, TYPE_UNKNOWN))
            return !function->is_library;
    }
    return false;
}

/* A variable is made anew in each round, so it is known by where it is declared. */
static Type **filled_type(Arena *arena, Instance *instance, Span declaration)
{
    Type **filled = table_find(&instance->filled, &declaration, sizeof declaration);
    if (!filled) {
        filled = ARENA_NEW(arena, Type *);
        table_add(&instance->filled, arena, &declaration, sizeof declaration, (void *)filled);
    }
    return filled;
}

Type *gaps_filled(Context *context, const Function *function, Span declaration, Type *type)
{
    Type *filled = *filled_type(context->program->arena, function->instance, declaration);
    return filled ? type_completed(context->checker, type, filled) : type;
}

/* The type of what a part belongs to, once the part has this type. */
static Type *whole_with(Types *types, const Node *part, Type *type)
{
    const Type *whole = OPERAND(part, 0)->type;
    if (part->kind == NODE_INDEX)
        return type_array(types, type);
    if (part->kind == NODE_ENTRY)
        return type_map(types, whole->key, type);
    if (part->kind == NODE_PAYLOAD)
        return type_optional(types, type);
    TypeList parts = {0};
    FOR_EACH (Field, field, whole->fields)
        LIST_PUSH(&types->unit->arena, parts, field_at == part->index ? type : field->type);
    return type_tuple(types, parts.items, parts.count);
}

void fill_gaps(Context *context, const Node *place, Type *type)
{
    Instance *instance = context->function->instance;
    if (!instance->has_gaps)
        return;
    for (; node_is_part(place); place = OPERAND(place, 0))
        type = whole_with(context->types, place, type);
    const Node *root = place->kind == NODE_DEREFERENCE ? OPERAND(place, 0) : place;
    if (root->kind != NODE_VARIABLE)
        return;
    Type **filled = filled_type(context->program->arena, instance, root->variable->span);
    Type *known = *filled ? *filled : place->type;
    *filled = type_completed(context->checker, known, type);
    instance->has_filled |= *filled != known && root == place;
}

void fill_gaps_from_callee(Context *context, const Node *call)
{
    Function *callee = call->function;
    FOR_EACH (Variable, parameter, callee->parameters) {
        Type *target = parameter->type->element;
        if (parameter->type->kind != TYPE_POINTER || callee->is_library ||
            !context->function->instance->has_gaps ||
            !type_find_kind(context->types, target, TYPE_UNKNOWN))
            continue;
        instance_check(context->checker, callee);
        fill_gaps(context, node_dereference(context->program, OPERAND(call, parameter_at)),
                  gaps_filled(context, callee, parameter->span, target));
    }
}
