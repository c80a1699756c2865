#include "check/types/unify.h"

#include "check/types/annotations.h"
#include "check/types/containers.h"
#include "ir/c_shapes.h"

Type *type_completed(Checker *checker, Type *known, Type *other)
{
    Types *types = &checker->program->types;
    if (known == other)
        return known;
    if (known->kind == TYPE_UNKNOWN)
        return type_is_bottom(other) || other->kind == TYPE_POINTER || other->kind == TYPE_BARE_CASE
                   ? known
                   : other;
    if (known->kind == TYPE_OPTIONAL) {
        Type *content = other->kind == TYPE_OPTIONAL ? other->element : other;
        return type_optional(types, type_completed(checker, known->element, content));
    }
    if (known->kind != other->kind)
        return known;
    if (known->kind == TYPE_ARRAY)
        return type_array(types, type_completed(checker, known->element, other->element));
    if (known->kind == TYPE_SET)
        return type_set(types, type_completed(checker, known->key, other->key));
    if (known->kind == TYPE_MAP) {
        Type *key = type_completed(checker, known->key, other->key);
        return type_map(types, key, type_completed(checker, known->element, other->element));
    }
    if (containers_are_kin(known, other)) {
        Bindings arguments = {0};
        FOR_EACH (Type, argument, known->parameters)
            arguments.of[argument_at] =
                type_completed(checker, argument, other->parameters.items[argument_at]);
        return container_instance(checker, known->definition, &arguments, known->span);
    }
    if (known->kind != TYPE_TUPLE || known->fields.count != other->fields.count)
        return known;
    TypeList parts = {0};
    FOR_EACH (Field, field, known->fields)
        LIST_PUSH(&types->unit->arena, parts,
                  type_completed(checker, field->type, other->fields.items[field_at]->type));
    return type_tuple(types, parts.items, parts.count);
}

static bool is_gap(const Type *type)
{
    if (type->definition)
        FOR_EACH (Type, argument, type->parameters)
            if (is_gap(argument))
                return true;
    return type->kind == TYPE_UNKNOWN || type->kind == TYPE_BARE_CASE;
}

static bool find_gap(Types *types, Type *type)
{
    if (type->is_gapless || type->mark == types->mark)
        return false;
    type->mark = types->mark;
    bool is_found = is_gap(type);
    for (uint32_t i = 0; i < type_part_count(type) && !is_found; i++)
        is_found = find_gap(types, type_part(type, i));
    return is_found;
}

static void note_gapless(Type *type)
{
    if (type->is_gapless)
        return;
    type->is_gapless = true;
    for (uint32_t i = 0; i < type_part_count(type); i++)
        note_gapless(type_part(type, i));
}

bool type_has_gap(Types *types, Type *type)
{
    types->mark++;
    if (find_gap(types, type))
        return true;
    note_gapless(type);
    return false;
}

static bool bind_parameter(Checker *checker, Bindings *bindings, const Symbol *parameter,
                           Type *type)
{
    Type **bound = &bindings->of[parameter->slot];
    *bound =
        *bound && (*bound)->kind != TYPE_BARE_CASE ? type_completed(checker, *bound, type) : type;
    return true;
}

static bool unify_all(Checker *checker, Bindings *bindings, const AstList *written,
                      Type *const *types, uint32_t count)
{
    if (written->count != count)
        return false;
    FOR_EACH (Ast, item, *written)
        if (types[item_at] && !unify(checker, bindings, item, types[item_at]))
            return false;
    return true;
}

static bool unify_named(Checker *checker, Bindings *bindings, const Ast *written, Type *type)
{
    Symbol *symbol = written->symbol;
    if (!symbol || symbol->arity == 0 || symbol->arity != written->list.count ||
        symbol->arity > MOST_TYPE_PARAMETERS)
        return true;
    if (symbol->makes == TYPE_C_POINTER)
        return type->kind != TYPE_C_POINTER || !type->shape->type ||
               unify(checker, bindings, written->list.items[0], type->shape->type);
    if (symbol->makes == TYPE_GENERATOR)
        return type_is_generator(type) &&
               unify_all(checker, bindings, &written->list, &type->element, 1);
    if (!symbol->definition)
        return type->kind == symbol->makes &&
               unify_all(checker, bindings, &written->list, (Type *[]){type->key, type->element},
                         symbol->arity);
    if (symbol->definition->ast->kind != AST_TYPE_ALIAS)
        return type->definition == symbol->definition &&
               unify_all(checker, bindings, &written->list, type->parameters.items,
                         type->parameters.count);
    /* A generic alias has a type only if it is faulty. */
    Bindings arguments = {0};
    return symbol->type ||
           (unify(checker, &arguments, symbol->definition->ast->type, type) &&
            unify_all(checker, bindings, &written->list, arguments.of, symbol->arity));
}

static bool unify_array(Checker *checker, Bindings *bindings, const Ast *written, Type *type)
{
    Types *types = &checker->program->types;
    const Symbol *length = type_parameter_named(written->value);
    if (length && type->kind == TYPE_FIXED)
        bind_parameter(checker, bindings, length, type_fixed(types, types->nothing, type->length));
    /* A written list may yet become a fixed array. */
    bool suits =
        type->kind == TYPE_FIXED ? written->value != NULL : type->kind == TYPE_ARRAY && !length;
    return suits && unify(checker, bindings, written->type, type->element);
}

static bool unify_tuple(Checker *checker, Bindings *bindings, const Ast *written, const Type *type)
{
    if (type->kind != TYPE_TUPLE || type->fields.count != written->list.count)
        return false;
    FOR_EACH (Ast, item, written->list)
        if (!unify(checker, bindings, item, type->fields.items[item_at]->type))
            return false;
    return true;
}

bool unify(Checker *checker, Bindings *bindings, const Ast *written, Type *type)
{
    const Symbol *parameter = type_parameter_named(written);
    if (type->kind == TYPE_BARE_CASE && (!parameter || bindings->of[parameter->slot]))
        return true;
    if (parameter)
        return bind_parameter(checker, bindings, parameter, type);
    switch (written->kind) {
    case AST_TYPE_NAME:
        return unify_named(checker, bindings, written, type);
    case AST_TYPE_ARRAY:
        return unify_array(checker, bindings, written, type);
    case AST_TYPE_OPTIONAL:
        return unify(checker, bindings, written->type,
                     type->kind == TYPE_OPTIONAL ? type->element : type);
    case AST_TYPE_POINTER:
        return type->kind == TYPE_POINTER && unify(checker, bindings, written->type, type->element);
    case AST_TYPE_TUPLE:
        return unify_tuple(checker, bindings, written, type);
    case AST_TYPE_FUNCTION:
        return type->kind == TYPE_CALLABLE ||
               (type->kind == TYPE_FUNCTION &&
                unify(checker, bindings, written->type, type->element) &&
                unify_all(checker, bindings, &written->list, type->parameters.items,
                          type->parameters.count));
    default:
        return true;
    }
}
