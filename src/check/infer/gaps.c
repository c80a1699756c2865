#include "check/infer/gaps.h"

#include "check/infer/instances.h"
#include "check/types/containers.h"
#include "check/types/unify.h"

bool function_has_gaps(Types *types, const Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters) {
        Type *type = parameter->type;
        if (type_has_gap(types, type->kind == TYPE_POINTER ? type->element : type))
            return !function->is_library;
    }
    return false;
}

/* A top level cannot be checked again alone, so its variables learn in trials of the program. */
static bool learns_in_trials(const Function *function)
{
    return function->kind == FUNCTION_TOP_LEVEL;
}

/* A variable is made anew in each round, so it is known by where it is declared. */
static Type **filled_type(Context *context, Table *table, Span declaration)
{
    Type **filled = table_find(table, &declaration, sizeof declaration);
    if (!filled) {
        filled = ARENA_NEW(context->program->arena, Type *);
        table_add(table, context->program->arena, &declaration, sizeof declaration, (void *)filled);
    }
    return filled;
}

static Type *gaps_filled(Context *context, Table *table, Span declaration, Type *type)
{
    Type *filled = *filled_type(context, table, declaration);
    return filled ? type_completed(context->checker, type, filled) : type;
}

Type *open_variable_type(Context *context, const Symbol *symbol, Type *first, bool *may_learn)
{
    Checker *checker = context->checker;
    Instance *instance = context->function->instance;
    bool in_trials = symbol->is_top_level || learns_in_trials(context->function);
    *(in_trials ? &checker->has_open_variables : &instance->has_open_variables) = true;
    *may_learn = !(in_trials ? checker->is_last_round : instance->is_last_round);
    return gaps_filled(context, in_trials ? &checker->filled : &instance->filled, symbol->span,
                       first);
}

static Type *record_with(Context *context, Type *record, uint32_t index, Type *type)
{
    if (record->definition) {
        Bindings bindings = container_arguments(record);
        FOR_EACH (Ast, member, record->definition->ast->list)
            if (member->name == record->fields.items[index]->name && member->type)
                unify(context->checker, &bindings, member->type, type);
        return container_instance(context->checker, record->definition, &bindings, record->span);
    }
    TypeList parts = {0};
    FOR_EACH (Field, field, record->fields)
        LIST_PUSH(context->program->arena, parts, field_at == index ? type : field->type);
    return type_tuple(context->types, parts.items, parts.count);
}

/* The type of what a part belongs to, once the part has this type. */
static Type *whole_with(Context *context, const Node *part, Type *type)
{
    Type *whole = OPERAND(part, 0)->type;
    if (part->kind == NODE_INDEX)
        return type_array(context->types, type);
    if (part->kind == NODE_ENTRY)
        return type_map(context->types, whole->key, type);
    if (part->kind == NODE_PAYLOAD)
        return type_optional(context->types, type);
    return part->kind == NODE_FIELD ? record_with(context, whole, part->index, type) : whole;
}

static bool may_fill(const Context *context)
{
    const Instance *instance = context->function->instance;
    return instance->has_gaps || instance->has_open_variables ||
           context->checker->has_open_variables;
}

/* What learns its type from one generator is likely to be given another. */
static Type *for_any_generator(Types *types, Type *type)
{
    switch (type->kind) {
    case TYPE_FRAME:
        return type_generator(types, type->element);
    case TYPE_ARRAY:
        return type_array(types, for_any_generator(types, type->element));
    case TYPE_OPTIONAL:
        return type_optional(types, for_any_generator(types, type->element));
    case TYPE_MAP:
        return type_map(types, type->key, for_any_generator(types, type->element));
    default:
        return type;
    }
}

void fill_gaps(Context *context, const Node *place, Type *type)
{
    Checker *checker = context->checker;
    Instance *instance = context->function->instance;
    if (!may_fill(context) || !type_has_gap(context->types, place->type))
        return;
    type = for_any_generator(context->types, type);
    for (; node_is_part(place); place = OPERAND(place, 0))
        type = whole_with(context, place, type);
    const Node *root = place->kind == NODE_DEREFERENCE ? OPERAND(place, 0) : place;
    if (root->kind != NODE_VARIABLE)
        return;
    bool in_trials = root->variable->is_top_level || learns_in_trials(context->function);
    Type **filled = filled_type(context, in_trials ? &checker->filled : &instance->filled,
                                root->variable->span);
    Type *known = *filled ? *filled : place->type;
    *filled = type_completed(checker, known, type);
    if (*filled != known && root == place && !root->variable->is_parameter)
        *(in_trials ? &checker->has_learnt : &instance->has_filled) = true;
}

void fill_gaps_in_value(Context *context, const Node *value, Type *wanted)
{
    if (!may_fill(context))
        return;
    for (uint32_t i = 0; i < node_branch_count(value); i++)
        fill_gaps_in_value(context, *node_branch(value, i), wanted);
    if (node_is_place(value))
        fill_gaps(context, value, wanted);
    else if (value->kind == NODE_MAKE && wanted->kind == TYPE_TUPLE &&
             wanted->fields.count == value->operands.count)
        FOR_EACH (Node, part, value->operands)
            fill_gaps_in_value(context, part, wanted->fields.items[part_at]->type);
}

void fill_gaps_from_callee(Context *context, const Node *call)
{
    Function *callee = call->function;
    FOR_EACH (Variable, parameter, callee->parameters) {
        Type *target = parameter->type->element;
        if (parameter->type->kind != TYPE_POINTER || callee->is_library || !may_fill(context) ||
            !type_has_gap(context->types, target) || instance_open_parameter(callee))
            continue;
        instance_check(context->checker, callee);
        fill_gaps(context, node_dereference(context->program, OPERAND(call, parameter_at)),
                  gaps_filled(context, &callee->instance->filled, parameter->span, target));
    }
}
