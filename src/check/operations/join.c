#include "check/operations/join.h"

#include "check/infer/guesses.h"
#include "check/operations/callables.h"
#include "check/operations/coerce.h"
#include "check/operations/convert.h"
#include "check/operations/interfaces.h"
#include "check/types/containers.h"

enum { MOST_CANDIDATES = 16 };

/* A guess at a type that two literals could both take, such as (int?, double) for (1, 2) and
   (null, 2.5). */
static Type *blend(Checker *checker, Type *a, Type *b)
{
    Types *types = &checker->program->types;
    if (a == b || b->kind == TYPE_UNKNOWN || type_is_bottom(b) ||
        (b->kind == TYPE_BARE_CASE && a->kind == TYPE_ENUM))
        return a;
    if (a->kind == TYPE_UNKNOWN || type_is_bottom(a) ||
        (a->kind == TYPE_BARE_CASE && b->kind == TYPE_ENUM))
        return b;
    if (type_is_generator(a) && type_is_generator(b))
        return type_generator(types, a->element);
    const Type *null = type_optional(types, types->unknown);
    if ((a->kind == TYPE_C_POINTER && b == null) || (b->kind == TYPE_C_POINTER && a == null))
        return a == null ? b : a;
    if (a->kind == TYPE_OPTIONAL || b->kind == TYPE_OPTIONAL)
        return type_optional(types, blend(checker, a->kind == TYPE_OPTIONAL ? a->element : a,
                                          b->kind == TYPE_OPTIONAL ? b->element : b));
    if (a->kind != b->kind)
        return a->kind == TYPE_CALLABLE ? b : a;
    if (a->kind == TYPE_NUMBER)
        return type_is_real(b) || a == types->integer ? b : a;
    if (a->kind == TYPE_ARRAY)
        return type_array(types, blend(checker, a->element, b->element));
    if (a->kind == TYPE_MAP) {
        Type *key = blend(checker, a->key, b->key);
        return type_map(types, key, blend(checker, a->element, b->element));
    }
    if (containers_are_kin(a, b)) {
        Bindings arguments = {0};
        FOR_EACH (Type, argument, a->parameters)
            arguments.of[argument_at] = blend(checker, argument, b->parameters.items[argument_at]);
        return container_instance(checker, a->definition, &arguments, a->span);
    }
    if (a->kind != TYPE_TUPLE || a->fields.count != b->fields.count)
        return a;
    TypeList items = {0};
    FOR_EACH (Field, field, a->fields)
        LIST_PUSH(&types->unit->arena, items,
                  blend(checker, field->type, b->fields.items[field_at]->type));
    return type_tuple(types, items.items, items.count);
}

static bool suits_all(Context *context, Node *const *values, uint32_t count, Type *type)
{
    for (uint32_t i = 0; type && i < count; i++)
        if (!can_convert(context, values[i], type))
            return false;
    return type != NULL;
}

/* Lists what a value can come from, looking through blocks, branches and optionals. Empty
   collections suit any shape, so they are left out. Tells whether the value is optional. */
static bool list_sources(Context *context, Node *value, NodeList *sources)
{
    if (node_branch_count(value) > 0 && !type_is_unit(value->type)) {
        bool has_optional = false;
        for (uint32_t i = 0; i < node_branch_count(value); i++)
            has_optional |= list_sources(context, *node_branch(value, i), sources);
        return has_optional;
    }
    bool is_optional = value->type->kind == TYPE_OPTIONAL;
    if (is_optional && value->kind == NODE_WRAP && value->operands.count == 1)
        list_sources(context, OPERAND(value, 0), sources);
    else if (!type_is_bottom(value->type) && !is_empty_value(value))
        LIST_PUSH(&context->unit->arena, *sources, value);
    return is_optional;
}

/* The common type of the literals' operands at `first`, and at each `stride` after it. */
static Type *common_part(Context *context, NodeList literals, uint32_t first, uint32_t stride)
{
    NodeList parts = {0};
    FOR_EACH (Node, literal, literals) {
        bool is_repeated = literal->flags & NODE_REPEATED;
        for (uint32_t i = first + is_repeated; i < literal->operands.count; i += stride)
            LIST_PUSH(&context->unit->arena, parts, OPERAND(literal, i));
    }
    return common_type(context, parts.items, parts.count);
}

static Type *common_tuple(Context *context, NodeList literals)
{
    uint32_t count = literals.items[0]->operands.count;
    Type **items = ARENA_ARRAY(&context->unit->arena, Type *, count);
    FOR_EACH (Node, literal, literals)
        if (literal->operands.count != count)
            return NULL;
    for (uint32_t i = 0; i < count; i++) {
        items[i] = common_part(context, literals, i, count);
        if (!items[i] || type_is_bottom(items[i]))
            return NULL;
    }
    return type_tuple(context->types, items, count);
}

static Type *common_literal(Context *context, NodeList literals)
{
    TypeKind kind = literals.items[0]->type->kind;
    FOR_EACH (Node, literal, literals)
        if (literal->type->kind != kind ||
            literal->kind != (kind == TYPE_TUPLE ? NODE_MAKE : NODE_ARRAY))
            return NULL;
    if (kind == TYPE_TUPLE)
        return common_tuple(context, literals);
    uint32_t stride = kind == TYPE_MAP ? 2 : 1;
    Type *key = kind == TYPE_MAP ? common_part(context, literals, 0, stride) : NULL;
    Type *element = common_part(context, literals, stride - 1, stride);
    if (!element || type_is_bottom(element))
        return NULL;
    if (kind == TYPE_ARRAY)
        return type_array(context->types, element);
    return key && !type_is_bottom(key) ? type_map(context->types, key, element) : NULL;
}

/* Literals of one shape agree if their parts do, although each may take a part's type from another:
   `(small, large)` and `(large, small)`. */
static Type *join_by_parts(Context *context, Node *const *values, uint32_t count)
{
    NodeList sources = {0};
    bool is_optional = false;
    for (uint32_t i = 0; i < count; i++)
        is_optional |= list_sources(context, values[i], &sources);
    Type *type = sources.count > 0 ? common_literal(context, sources) : NULL;
    return type && is_optional ? type_optional(context->types, type) : type;
}

Type *common_type(Context *context, Node *const *values, uint32_t count)
{
    Type *candidates[MOST_CANDIDATES];
    uint32_t found = 0;
    Type *absorbing = context->types->never;
    /* Values with a settled type have the first say. */
    for (unsigned pass = 0; pass <= NODE_FLEXIBLE; pass += NODE_FLEXIBLE) {
        for (uint32_t i = 0; i < count && found < MOST_CANDIDATES; i++) {
            Type *type = values[i]->type;
            bool is_new = (values[i]->flags & NODE_FLEXIBLE) == pass && !type_is_bottom(type);
            for (uint32_t k = 0; is_new && k < found; k++)
                is_new = candidates[k] != type;
            if (is_new)
                candidates[found++] = type;
            if (type->kind == TYPE_ERROR)
                absorbing = type;
        }
    }
    if (found <= 1)
        return found ? candidates[0] : absorbing;
    Type *blended = candidates[0];
    for (uint32_t k = 0; k < found; k++) {
        if (suits_all(context, values, count, candidates[k]))
            return candidates[k];
        Type *signature = candidates[k]->kind == TYPE_CALLABLE
                              ? callable_signature(context, candidates[k], values[0]->span)
                              : NULL;
        blended = blend(context->checker, blended, signature ? signature : candidates[k]);
    }
    if (suits_all(context, values, count, blended))
        return blended;
    Type *joined = join_by_parts(context, values, count);
    return suits_all(context, values, count, joined) ? joined : NULL;
}

static void hint_at_shared_interface(Context *context, Diagnostic *error, Type *one, Type *other)
{
    FOR_EACH (Definition, container, context->checker->names.containers) {
        Type *type = container->type;
        if (type->kind == TYPE_INTERFACE && !container->is_library &&
            implements(context, one, type) && implements(context, other, type)) {
            diag_hint(context->unit, error,
                      "both convert to %s: name it in the type of the variable or the result",
                      type->name->text);
            return;
        }
    }
}

void report_disagreement(Context *context, const Node *value, Type *earlier, const char *what)
{
    Type *later = value->type;
    add_clue(context, earlier);
    add_clue(context, later);
    value = last_value(value);
    Diagnostic *error =
        earlier->kind == TYPE_CALLABLE && later->kind == TYPE_CALLABLE
            ? error_at(context, E_FUNCTION_MISMATCH, value->span, "the %s are different functions",
                       what)
            : error_at(context, E_INCOMPATIBLE_TYPES, value->span,
                       "the %s must agree, but this is %s and an earlier one is %s", what,
                       type_name(context->types, later), type_name(context->types, earlier));
    hint_at_conversion(context, error, later, earlier);
    hint_at_shared_interface(context, error, earlier, later);
}

Type *join_values(Context *context, Node **values, uint32_t count, const char *what)
{
    Type *type = common_type(context, values, count);
    if (!type && context->rules->coerces)
        type = coerced_type(context, values, count);
    for (uint32_t i = 0; type && i < count; i++)
        values[i] = convert(context, values[i], type, what);
    if (type)
        return type;
    uint32_t first = 0, odd = count - 1;
    while (type_is_bottom(values[first]->type))
        first++;
    for (uint32_t i = count; i-- > first + 1;)
        if (!common_type(context, (Node *[]){values[first], values[i]}, 2))
            odd = i;
    report_disagreement(context, values[odd], values[first]->type, what);
    return context->types->error;
}
