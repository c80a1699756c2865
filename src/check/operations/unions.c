#include "check/operations/unions.h"

#include "check/operations/coerce.h"
#include "check/operations/show.h"

bool type_is_union(const Type *type)
{
    return type->kind == TYPE_ENUM && !type->definition;
}

static uint32_t member_count(const Type *type)
{
    return type_is_union(type) ? type->cases.count : 1;
}

static Type *member_at(const Type *type, uint32_t index)
{
    return type_is_union(type) ? type->cases.items[index]->payload->fields.items[0]->type
                               : (Type *)type;
}

static int32_t member_index(const Type *whole, const Type *type)
{
    for (uint32_t i = 0; i < member_count(whole); i++)
        if (member_at(whole, i) == type)
            return (int32_t)i;
    return -1;
}

bool union_holds(const Type *whole, const Type *type)
{
    for (uint32_t i = 0; i < member_count(type); i++)
        if (member_index(whole, member_at(type, i)) < 0)
            return false;
    return true;
}

static Type *union_new(Context *context, const TypeList *members)
{
    Types *types = context->types;
    Type *whole = type_new(types, TYPE_ENUM);
    Buffer name = {0};
    FOR_EACH (Type, type, *members) {
        Type *payload = type_new(types, TYPE_CLASS);
        payload->name = unit_name(context->unit, type_name(types, type));
        payload->owner = whole;
        type_add_field(types, payload, unit_name(context->unit, "value"), type);
        type_add_case(types, whole, payload->name, payload);
        buffer_format(&name, "%s%s", type_at > 0 ? " or " : "", payload->name->text);
    }
    whole->name = unit_name(context->unit, name.bytes);
    buffer_release(&name);
    return whole;
}

Type *union_of(Context *context, Type *first, Type *second)
{
    Arena *arena = context->program->arena;
    TypeList members = {0};
    for (uint32_t i = 0; i < member_count(first); i++)
        LIST_PUSH(arena, members, member_at(first, i));
    for (uint32_t i = 0; i < member_count(second); i++)
        if (member_index(first, member_at(second, i)) < 0)
            LIST_PUSH(arena, members, member_at(second, i));
    size_t bytes = members.count * sizeof(Type *);
    Type *whole = table_find(&context->checker->unions, (const void *)members.items, bytes);
    if (!whole) {
        whole = union_new(context, &members);
        table_add(&context->checker->unions, arena, (const void *)members.items, bytes, whole);
    }
    return whole;
}

bool can_coerce_union(Context *context, const Type *from, const Type *to)
{
    if (type_is_union(to))
        return union_holds(to, from);
    for (uint32_t i = 0; i < member_count(from); i++)
        if (can_coerce(context, member_at(from, i), to))
            return true;
    return false;
}

static Node *member_value(Context *context, const Node *value, uint32_t index)
{
    Program *program = context->program;
    return node_field(program, node_payload(program, node_clone(context->program, value), index),
                      0);
}

/* `chain` is for the cases after this one, and NULL for the last. */
static Node *choose(Context *context, Type *type, const Node *value, uint32_t index, Node *then,
                    Node *chain)
{
    Program *program = context->program;
    if (!chain)
        return then;
    return node_if(program, type, node_is(program, node_clone(context->program, value), index),
                   then, chain);
}

static Node *coerce_member(Context *context, Node *member, Type *to)
{
    if (can_coerce(context, member->type, to))
        return coerce(context, member, to);
    const char *why =
        arena_format(context->program->arena, "%s is needed here, but this is %s",
                     type_name(context->types, to), type_name(context->types, member->type));
    return node_panic(context->program, why, member->span);
}

Node *coerce_union(Context *context, Node *value, Type *to)
{
    Program *program = context->program;
    if (!type_is_union(value->type)) {
        uint32_t index = (uint32_t)member_index(to, value->type);
        Type *payload = to->cases.items[index]->payload;
        return node_wrap(program, to, index,
                         node_unary(program, NODE_MAKE, payload, value->span, value));
    }
    Node *steps = sequence_new(context->program, value->span), *chain = NULL;
    value = sequence_pin(context->program, steps, value);
    for (uint32_t i = member_count(value->type); i-- > 0;)
        chain = choose(context, to, value, i,
                       coerce_member(context, member_value(context, value, i), to), chain);
    return sequence_add(context->program, steps, chain);
}

Node *show_union(Context *context, Node *out, Node *value)
{
    Node *chain = NULL;
    for (uint32_t i = member_count(value->type); i-- > 0;)
        chain = choose(
            context, context->types->nothing, value, i,
            show_bare(context, node_clone(context->program, out), member_value(context, value, i)),
            chain);
    return chain;
}
