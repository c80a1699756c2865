#include "check/types/containers.h"

#include "check/types/annotations.h"

static Type *field_type(Checker *checker, Ast *field)
{
    if (field->type)
        return held_type(checker, field->type, NULL);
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

static void add_fields(Checker *checker, Type *record, const AstList *members)
{
    FOR_EACH (Ast, member, *members)
        if (member->kind == AST_FIELD)
            type_add_field(&checker->program->types, record, member->name,
                           field_type(checker, member))
                ->comment = member->declaration.comment;
}

static void add_case(Checker *checker, Type *type, const Ast *member)
{
    Types *types = &checker->program->types;
    Type *payload = type_new(types, TYPE_CLASS);
    payload->name = member->name;
    payload->span = member->mark;
    payload->owner = type;
    payload->comment = member->declaration.comment;
    add_fields(checker, payload, &member->list);
    type_add_case(types, type, member->name, payload);
}

void container_complete(Checker *checker, Definition *container)
{
    Types *types = &checker->program->types;
    Type *type = container->type;
    add_fields(checker, type, &container->ast->list);
    FOR_EACH (Ast, member, container->ast->list)
        if (member->kind == AST_CASE)
            add_case(checker, type, member);
    if (type->kind == TYPE_ENUM && type->cases.count == 0) {
        diagnose(types->unit, E_INVALID_DECLARATION, type->span,
                 "the enum %s needs at least one case", type->name->text);
        /* The rest of the checker relies on there being one. */
        add_case(checker, type, &(Ast){.name = unit_name(types->unit, "_"), .mark = type->span});
    }
}

/* Whether the type has a value that ends, going by the classes and enums known to have one. */
static bool is_finite(const Type *type, bool looks_inside)
{
    if (type->definition && !looks_inside)
        return type->definition->is_finite;
    if (type->kind == TYPE_FIXED)
        return is_finite(type->element, false);
    if (type->kind == TYPE_TUPLE || type->kind == TYPE_CLASS)
        FOR_EACH (Field, field, type->fields)
            if (!is_finite(field->type, false))
                return false;
    return true;
}

/* An enum's zero value is its first case that ends. */
static bool settle_finite(Definition *container)
{
    Type *type = container->type;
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
    if (type->mark == types->mark || type->kind == TYPE_ARRAY || type->kind == TYPE_OPTIONAL ||
        type_is_keyed(type))
        return false;
    type->mark = types->mark;
    bool changed = false;
    for (uint32_t i = 0; i < type_part_count(type); i++)
        changed |= settle_parts_first(types, type_part(type, i));
    if (!type->definition || type->definition->is_finite)
        return changed;
    type->definition->is_finite = settle_finite(type->definition);
    return changed || type->definition->is_finite;
}

void containers_require_finite(Checker *checker)
{
    Unit *unit = checker->program->unit;
    for (bool changed = true; changed;) {
        changed = false;
        checker->program->types.mark++;
        FOR_EACH (Definition, container, checker->names.containers)
            changed |= settle_parts_first(&checker->program->types, container->type);
    }
    FOR_EACH (Definition, container, checker->names.containers) {
        const char *name = container->name->text;
        if (container->is_finite ||
            !type_contains_itself(&checker->program->types, container->type))
            continue;
        Diagnostic *error = diagnose(unit, E_INFINITE_TYPE, container->ast->mark,
                                     "%s contains itself, so a value of it would never end", name);
        if (container->type->kind == TYPE_CLASS)
            diag_hint(unit, error, "make the field an optional, '%s?', or an array", name);
        else
            diag_hint(unit, error, "add a case that does not hold %s", name);
    }
}
