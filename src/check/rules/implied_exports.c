/* The exports of a file that names none: the functions that its own calls give one set of types. */
#include "base/c_words.h"
#include "check/rules/rules.h"
#include <string.h>

static bool is_scalar(const Type *type)
{
    return type->kind == TYPE_NUMBER || type->kind == TYPE_BOOL;
}

static bool is_plain_class(const Type *type)
{
    if (type->kind != TYPE_CLASS)
        return false;
    FOR_EACH (Field, field, type->fields)
        if (!is_scalar(field->type) || c_is_best_avoided(field->name->text))
            return false;
    return type->fields.count > 0;
}

static Type *held_by(Type *type)
{
    return type->kind == TYPE_ARRAY ? type->element : type;
}

static bool could_cross(Type *type)
{
    return type->kind == TYPE_STRING || is_scalar(held_by(type)) || is_plain_class(held_by(type));
}

static const char *cannot_cross(Program *program, const char *what, const Type *type)
{
    return arena_format(program->arena, "%s is %s, which cannot cross to C", what,
                        type_name(&program->types, type));
}

/* Why a function with these versions cannot be exported, or NULL. */
static const char *obstacle(Program *program, const FunctionList *versions)
{
    if (!versions)
        return "no call in the file shows the types of its parameters";
    if (versions->count > 1)
        return "the file calls it with more than one set of types";
    const Function *function = versions->items[0];
    for (size_t i = 0; i < COUNT_OF(library_own_names); i++)
        if (strcmp(function->name->text, library_own_names[i]) == 0)
            return "every library has a use for that name";
    FOR_EACH (Variable, parameter, function->parameters)
        if (!could_cross(parameter->type))
            return cannot_cross(
                program, arena_format(program->arena, "its parameter %s", parameter->name->text),
                parameter->type);
    if (!could_cross(function->result) && !type_is_unit(function->result))
        return cannot_cross(program, "its result", function->result);
    return NULL;
}

static void export_class_in(Type *type)
{
    held_by(type)->is_exported |= held_by(type)->kind == TYPE_CLASS;
}

static void export_function(Program *program, Function *function)
{
    FOR_EACH (Variable, parameter, function->parameters)
        export_class_in(parameter->type);
    export_class_in(function->result);
    function->is_exported = true;
    LIST_PUSH(program->arena, program->exports, function);
}

void imply_exports(Checker *checker, const Definition *module, const FunctionList *checked)
{
    Program *program = checker->program;
    Table versions = {0};
    FOR_EACH (Function, function, *checked) {
        uintptr_t key = (uintptr_t)function->instance->definition;
        FunctionList *list = table_find(&versions, &key, sizeof key);
        if (!list) {
            list = ARENA_NEW(program->arena, FunctionList);
            table_add(&versions, program->arena, &key, sizeof key, list);
        }
        LIST_PUSH(program->arena, *list, function);
    }
    FOR_EACH (Ast, statement, module->ast->list) {
        if (statement->kind != AST_FUNCTION)
            continue;
        uintptr_t key = (uintptr_t)statement->definition;
        const FunctionList *list = table_find(&versions, &key, sizeof key);
        const char *why = obstacle(program, list);
        if (why)
            LIST_PUSH(program->arena, program->omissions,
                      arena_format(program->arena, "%s is not exported: %s.", statement->name->text,
                                   why));
        else
            export_function(program, list->items[0]);
    }
}
