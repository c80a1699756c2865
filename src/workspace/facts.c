#include "workspace/facts.h"

#include "check/context.h"

void types_add(Arena *arena, TypeList *types, Type *type)
{
    FOR_EACH (Type, known, *types)
        if (known == type)
            return;
    if (type && type->kind != TYPE_ERROR)
        LIST_PUSH(arena, *types, type);
}

/* The list under that key, which starts empty. */
static void *list_in(Index *index, Table *table, const void *key, size_t length)
{
    void *list = table_find(table, key, length);
    if (!list) {
        list = ARENA_NEW(index->arena, TypeList);
        table_add(table, index->arena, key, length, list);
    }
    return list;
}

static void add_function(Arena *arena, FunctionList *functions, Function *function)
{
    FOR_EACH (Function, known, *functions)
        if (known == function)
            return;
    LIST_PUSH(arena, *functions, function);
}

static void add_sighting(Index *index, const Sighting *sighting)
{
    const Span *span = &sighting->span;
    switch (sighting->kind) {
    case SIGHT_VALUE: {
        uintptr_t key = (uintptr_t)sighting->ast;
        types_add(index->arena, list_in(index, &index->value_types, &key, sizeof key),
                  sighting->node->type);
        break;
    }
    case SIGHT_VARIABLE:
        types_add(index->arena, list_in(index, &index->variable_types, span, sizeof *span),
                  sighting->type);
        break;
    case SIGHT_CASE:
        types_add(index->arena, list_in(index, &index->case_types, span, sizeof *span),
                  sighting->type);
        break;
    case SIGHT_CALLEE:
        if (sighting->node->kind == NODE_CALL)
            add_function(index->arena, list_in(index, &index->calls, span, sizeof *span),
                         sighting->node->function);
        break;
    }
}

static void gather(Index *index, const Function *function)
{
    if (function->is_library || !function->instance)
        return;
    FOR_EACH (Variable, parameter, function->parameters)
        add_sighting(
            index,
            &(Sighting){.kind = SIGHT_VARIABLE, .span = parameter->span, .type = parameter->type});
    for (uint32_t i = 0; i < function->instance->sightings.count; i++)
        add_sighting(index, &function->instance->sightings.items[i]);
}

const FunctionList *sketches_of(const Index *index)
{
    return &LIST_LAST(index->analysis.modules)->body->definition->sketches;
}

void facts_gather(Index *index)
{
    const Program *program = index->analysis.program;
    if (!program)
        return;
    FOR_EACH (Function, function, program->checked) {
        gather(index, function);
        if (!function->instance || !function->instance->definition)
            continue;
        uintptr_t key = (uintptr_t)function->instance->definition->ast;
        FunctionList *versions = list_in(index, &index->versions, &key, sizeof key);
        LIST_PUSH(index->arena, *versions, function);
    }
    FOR_EACH (Function, function, *sketches_of(index))
        gather(index, function);
}

static TypeList types_in(const Table *table, const void *key, size_t length)
{
    const TypeList *types = table_find(table, key, length);
    return types ? *types : (TypeList){0};
}

static FunctionList functions_in(const Table *table, const void *key, size_t length)
{
    const FunctionList *functions = table_find(table, key, length);
    return functions ? *functions : (FunctionList){0};
}

TypeList types_of_value(const Index *index, const Ast *expression)
{
    uintptr_t key = (uintptr_t)expression;
    return types_in(&index->value_types, &key, sizeof key);
}

TypeList types_of_variable(const Index *index, Span name)
{
    return types_in(&index->variable_types, &name, sizeof name);
}

TypeList enums_at(const Index *index, Span name)
{
    return types_in(&index->case_types, &name, sizeof name);
}

FunctionList functions_called_at(const Index *index, Span name)
{
    return functions_in(&index->calls, &name, sizeof name);
}

FunctionList versions_of(const Index *index, const Ast *function)
{
    uintptr_t key = (uintptr_t)function;
    return functions_in(&index->versions, &key, sizeof key);
}
