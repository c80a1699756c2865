#include "check/types/containers.h"

#include "check/types/annotations.h"

/* Of generic types that are made for the members of others. */
enum { DEEPEST_GENERIC = 64, MOST_GENERIC_TYPES = 50000 };

static Type *field_type(Checker *checker, Ast *field, const Bindings *bindings)
{
    if (field->type)
        return held_type(checker, field->type, bindings);
    const Node *value =
        field->value ? checker->walk.constant_value(checker, field->value, NULL) : NULL;
    if (value)
        return value->type;
    Unit *unit = checker->program->unit;
    Diagnostic *error = diagnose(unit, E_MISSING_TYPE, field->mark, "the field '%s' needs a type",
                                 field->name->text);
    diag_hint(unit, error, "write '%s: Type'", field->name->text);
    return checker->program->types.error;
}

static void add_fields(Checker *checker, Type *record, const AstList *members,
                       const Bindings *bindings)
{
    FOR_EACH (Ast, member, *members) {
        if (member->kind != AST_FIELD)
            continue;
        Field *field = type_add_field(&checker->program->types, record, member->name,
                                      field_type(checker, member, bindings));
        field->comment = member->declaration.comment;
        field->declaration = member;
    }
}

static void add_case(Checker *checker, Type *type, Ast *member, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    Type *payload = type_new(types, TYPE_CLASS);
    payload->name = member->name;
    payload->span = member->mark;
    payload->owner = type;
    payload->comment = member->declaration.comment;
    add_fields(checker, payload, &member->list, bindings);
    type_add_case(types, type, member->name, payload)->declaration = member;
}

static void add_members(Checker *checker, Type *type, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    const Definition *container = type->definition;
    LIST_PUSH(checker->program->arena, checker->unsettled, type);
    add_fields(checker, type, &container->ast->list, bindings);
    FOR_EACH (Ast, member, container->ast->list)
        if (member->kind == AST_CASE)
            add_case(checker, type, member, bindings);
    if (type->kind == TYPE_ENUM && type->cases.count == 0) {
        diagnose(types->unit, E_INVALID_DECLARATION, type->span,
                 "the enum %s needs at least one case", type->name->text);
        /* The rest of the checker relies on there being one. */
        Ast *only = ast_new(types->unit, AST_CASE, type->span);
        only->name = unit_name(types->unit, "_");
        only->mark = type->span;
        add_case(checker, type, only, NULL);
    }
}

/* Whether the type has a value that ends, going by the classes and enums known to have one. */
static bool is_finite(const Type *type, bool looks_inside)
{
    if (type->definition && !looks_inside)
        return type->is_finite;
    if (type->kind == TYPE_FIXED)
        return is_finite(type->element, false);
    if (type->kind == TYPE_TUPLE || type->kind == TYPE_CLASS)
        FOR_EACH (Field, field, type->fields)
            if (!is_finite(field->type, false))
                return false;
    return true;
}

/* An enum's zero value is its first case that ends. */
static bool settle_finite(Type *type)
{
    if (type->cases.count == 0)
        return is_finite(type, true);
    FOR_EACH (Case, option, type->cases) {
        if (is_finite(option->payload, false)) {
            type->zero_case = option_at;
            return true;
        }
    }
    return false;
}

/* Parts go first, so that only a cycle keeps an enum from starting with its first case. */
static bool settle_parts_first(Types *types, Type *type)
{
    if (type->mark == types->mark || type->is_finite || type->kind == TYPE_ARRAY ||
        type->kind == TYPE_OPTIONAL || type_is_keyed(type))
        return false;
    type->mark = types->mark;
    bool changed = false;
    for (uint32_t i = 0; i < type_part_count(type); i++)
        changed |= settle_parts_first(types, type_part(type, i));
    if (!type->definition)
        return changed;
    type->is_finite = settle_finite(type);
    return changed || type->is_finite;
}

static void require_finite(Checker *checker)
{
    Unit *unit = checker->program->unit;
    for (bool changed = true; changed;) {
        changed = false;
        checker->program->types.mark++;
        FOR_EACH (Type, type, checker->unsettled)
            changed |= settle_parts_first(&checker->program->types, type);
    }
    FOR_EACH (Type, type, checker->unsettled) {
        const char *name = type->name->text;
        if (type->is_finite || !type_contains_itself(&checker->program->types, type))
            continue;
        Diagnostic *error = diagnose(unit, E_INFINITE_TYPE, type->span,
                                     "%s contains itself, so a value of it would never end", name);
        if (type->kind == TYPE_CLASS)
            diag_hint(unit, error, "make the field an optional, '%s?', or an array", name);
        else
            diag_hint(unit, error, "add a case that does not hold %s", name);
    }
    checker->unsettled.count = 0;
}

void containers_complete(Checker *checker)
{
    checker->open_types++;
    FOR_EACH (Symbol, alias, checker->names.aliases)
        alias_type(checker, alias, &(Bindings){0});
    FOR_EACH (Definition, container, checker->names.containers)
        add_members(checker, container->type,
                    definition_is_generic(container) ? &(Bindings){0} : NULL);
    checker->open_types--;
    require_finite(checker);
}

static bool grows_without_end(Checker *checker, const Definition *container, Span span)
{
    if (checker->open_types <= DEEPEST_GENERIC && ++checker->generic_count <= MOST_GENERIC_TYPES)
        return checker->has_run_away;
    if (!checker->has_run_away) {
        Unit *unit = checker->program->unit;
        Diagnostic *error =
            diagnose(unit, E_ENDLESS_SPECIALISATION, span,
                     "'%s' is specialised for new types without end", container->name->text);
        diag_hint(unit, error, "a generic type can hold itself only with the same type arguments");
    }
    return checker->has_run_away = true;
}

Type *container_instance(Checker *checker, Definition *container, const Bindings *arguments,
                         Span span)
{
    Types *types = &checker->program->types;
    uint32_t count = container->type_parameters.count;
    Type *key[MOST_TYPE_PARAMETERS + 1] = {container->type};
    bool is_open = true;
    for (uint32_t i = 0; i < count; i++) {
        key[i + 1] = arguments && arguments->of[i] ? arguments->of[i] : types->unknown;
        if (type_is_bottom(key[i + 1]))
            return types->error;
        is_open &= key[i + 1] == types->unknown;
    }
    size_t bytes = (count + 1) * sizeof(Type *);
    if (is_open)
        return container->type;
    Type *type = table_find(&checker->generic_types, (const void *)key, bytes);
    if (type || grows_without_end(checker, container, span))
        return type ? type : types->error;
    type = type_new(types, container->type->kind);
    type->name = container->name;
    type->span = container->type->span;
    type->comment = container->type->comment;
    type->is_resource = container->type->is_resource;
    type->definition = container;
    for (uint32_t i = 0; i < count; i++) {
        LIST_PUSH(checker->program->arena, type->parameters, key[i + 1]);
        type_count_in(type, key[i + 1]);
    }
    table_add(&checker->generic_types, checker->program->arena, (const void *)key, bytes, type);
    Bindings bindings = container_arguments(type);
    checker->open_types++;
    add_members(checker, type, &bindings);
    if (--checker->open_types == 0)
        require_finite(checker);
    return type;
}

Bindings container_arguments(const Type *type)
{
    Bindings bindings = {0};
    FOR_EACH (Type, argument, type->parameters)
        if (argument_at < MOST_TYPE_PARAMETERS && argument->kind != TYPE_UNKNOWN)
            bindings.of[argument_at] = argument;
    return bindings;
}

bool containers_are_kin(const Type *a, const Type *b)
{
    return a->definition && a->definition == b->definition;
}
