/* Written types, and the members of classes and enums. */
#include "check/checker.h"

#include <string.h>

/* Larger fixed arrays are beyond what C compilers accept as one object. */
#define LONGEST_FIXED_ARRAY (UINT64_C(1) << 27)

Type *storable_type(Context *context, Type *type, Span span)
{
    if (type->kind != TYPE_POINTER)
        return type;
    Diagnostic *error =
        error_at(context, E_INVALID_TYPE, span, "a pointer cannot be stored inside another value");
    diag_hint(context->unit, error,
              "a pointer is only ever a variable or a parameter: store the value, or its index");
    return context->types->error;
}

bool require_key_type(Context *context, Type *key, Span span)
{
    if (!find_incomparable(context, key, OP_EQ))
        return true;
    error_at(context, E_NOT_COMPARABLE, span,
             "%s cannot be a key, since functions cannot be compared",
             type_name(context->types, key));
    return false;
}

static Type *held_type(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Type *type = annotation_type(checker, ast, bindings);
    if (type->kind != TYPE_POINTER)
        return type;
    Context context = context_scratch(checker, NULL);
    type = storable_type(&context, type, ast->span);
    context_commit(&context);
    return type;
}

static Type *named_type(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    const Symbol *symbol = ast->symbol;
    if (!symbol)
        return bindings ? bindings->of[ast->name->text[0] - 'A'] : types->error;
    bool is_map = !symbol->type && strcmp(symbol->name->text, "Map") == 0;
    uint32_t wanted = symbol->type ? 0 : is_map ? 2 : 1;
    if (ast->list.count != wanted) {
        if (symbol->type)
            diagnose(types->unit, E_INVALID_TYPE, ast->span, "%s takes no types in '< >'",
                     ast->name->text);
        else
            diagnose(types->unit, E_INVALID_TYPE, ast->span, "this type is written '%s'",
                     is_map ? "Map<Key, Value>" : "Set<Element>");
        return types->error;
    }
    if (symbol->type)
        return symbol->type;
    Type *key = held_type(checker, ast->list.items[0], bindings);
    if (type_find_kind(types, key, TYPE_FUNCTION) && !bindings) {
        Context context = context_scratch(checker, NULL);
        require_key_type(&context, key, ast->list.items[0]->span);
        context_commit(&context);
    }
    return is_map ? type_map(types, key, held_type(checker, ast->list.items[1], bindings))
                  : type_set(types, key);
}

static Type *fixed_type(Checker *checker, Ast *length, Type *element)
{
    Types *types = &checker->program->types;
    const Node *value = constant_value(checker, length, NULL);
    if (value && value->type->kind == TYPE_ERROR)
        return types->error;
    if (!value || !type_is_integer(value->type)) {
        Diagnostic *error = diagnose(types->unit, E_NOT_CONSTANT, length->span,
                                     "the length of a fixed array must be a constant integer");
        diag_hint(types->unit, error, "for a length known at run time, use 'array(length, value)'");
        return types->error;
    }
    uint64_t most = number_max(types->integer->number);
    most = most < LONGEST_FIXED_ARRAY ? most : LONGEST_FIXED_ARRAY;
    if (value->number.bits > most) {
        diagnose(types->unit, E_INVALID_LENGTH, length->span,
                 "the length of a fixed array must be from 0 to %llu", (unsigned long long)most);
        return types->error;
    }
    return type_fixed(types, element, value->number.bits);
}

Type *annotation_type(Checker *checker, const Ast *ast, const Bindings *bindings)
{
    Types *types = &checker->program->types;
    if (ast->kind == AST_TYPE_NAME)
        return named_type(checker, ast, bindings);
    TypeList items = {0};
    FOR_EACH (Ast, item, ast->list)
        LIST_PUSH(checker->program->arena, items,
                  ast->kind == AST_TYPE_TUPLE ? held_type(checker, item, bindings)
                                              : annotation_type(checker, item, bindings));
    if (ast->kind == AST_TYPE_TUPLE)
        return type_tuple(types, items.items, items.count);
    Type *inner = held_type(checker, ast->type, bindings);
    switch (ast->kind) {
    case AST_TYPE_ARRAY:
        if (!ast->value)
            return type_array(types, inner);
        /* The library's `T[N]` is the fixed array that N was bound to. */
        return bindings && ast->value->kind == AST_NAME ? bindings->of['N' - 'A']
                                                        : fixed_type(checker, ast->value, inner);
    case AST_TYPE_OPTIONAL:
        return type_optional(types, inner);
    case AST_TYPE_POINTER:
        return type_pointer(types, inner);
    default:
        return type_function(types, items.items, items.count, inner);
    }
}

Type *parameter_type(Checker *checker, const Definition *function, uint32_t index,
                     const Bindings *bindings)
{
    const Ast *written = function->ast->list.items[index]->type;
    if (written)
        return annotation_type(checker, written, bindings);
    return index == 0 && definition_has_self(function) ? function->container->type : NULL;
}

static Type *field_type(Checker *checker, Ast *field)
{
    if (field->type)
        return held_type(checker, field->type, NULL);
    const Node *value = field->value ? constant_value(checker, field->value, NULL) : NULL;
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
