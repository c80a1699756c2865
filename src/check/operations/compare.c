#include "check/operations/compare.h"

#include "check/infer/dispatch.h"
#include "check/infer/instances.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/overloads.h"
#include "check/types/annotations.h"
#include "ir/c_shapes.h"

static Definition *overload_for(Context *context, Op op, Type *type)
{
    Node operand = {.kind = NODE_VARIABLE, .type = type};
    return find_operator(context, op, (Node *[]){&operand, &operand}, 2);
}

static const char *kind_in_plural(const Type *type)
{
    if (type->kind == TYPE_C_STRUCT)
        return "C's structs";
    return type_is_generator(type) ? "generators" : "functions";
}

static Type *search_incomparable(Context *context, Type *type, Op op, TypeList *seen)
{
    if (type->kind == TYPE_NUMBER || type->kind == TYPE_STRING || type->kind == TYPE_UNKNOWN ||
        type_is_bottom(type) || overload_for(context, op, type))
        return NULL;
    if (op == OP_EQ
            ? type_is_function(type) || type_is_generator(type) || type->kind == TYPE_C_STRUCT
            : type->kind != TYPE_TUPLE && !type_is_sequence(type))
        return type;
    if (type->kind == TYPE_INTERFACE)
        return NULL; /* `equal_held` answers for each of its cases. */
    FOR_EACH (Type, other, *seen)
        if (other == type)
            return NULL;
    LIST_PUSH(context->program->arena, *seen, type);
    for (uint32_t i = 0; i < type_part_count(type); i++) {
        Type *found = search_incomparable(context, type_part(type, i), op, seen);
        if (found)
            return found;
    }
    return NULL;
}

Type *find_incomparable(Context *context, Type *type, Op op)
{
    TypeList seen = {0};
    return search_incomparable(context, type, op, &seen);
}

static Node *call_overload(Context *context, Op op, Node *left, Node *right, Type *result)
{
    Definition *overload = overload_for(context, op, left->type);
    if (!overload)
        return NULL;
    Call call = call_new(context, overload->name, (Node *[]){left, right}, 2, left->span);
    Node *answer = call_definition(context, overload, &call);
    if (op == OP_COMPARE && answer->type->kind == TYPE_NUMBER)
        return call_library(context, "_sign", &answer, 1, left->span);
    return convert(context, answer, result,
                   op == OP_EQ ? "the result of '=='" : "the result of '<=>'");
}

static Node *call_built(Context *context, const char *name, BodyBuilder *builder,
                        Node *const *arguments, uint32_t count, Type *result)
{
    Type *types[3];
    Span span = arguments[0]->span;
    for (uint32_t i = 0; i < count; i++)
        types[i] = arguments[i]->type;
    Function *function = instantiate_built(context, name, builder, types, count, result, span);
    return node_call(context->program, function, arguments, count, span);
}

static Node *both(Context *context, Node *first, Node *second)
{
    return first ? node_operator(context->program, OP_AND, first, second) : second;
}

static Node *equal_fields(Context *context, const Node *left, const Node *right, Node *all)
{
    Program *program = context->program;
    for (uint32_t i = 0; i < left->type->fields.count; i++)
        all = both(context, all,
                   equal_values(context, node_field(program, node_clone(context->program, left), i),
                                node_field(program, node_clone(context->program, right), i),
                                built_parameter(context, 2, "walk")));
    return all ? all : node_bool(program, true, left->span);
}

static Node *equal_held(Context *context, Node *held, uint32_t index)
{
    Program *program = context->program;
    Node *other = built_parameter(context, 1, "b");
    if (find_incomparable(context, held->type, OP_EQ)) {
        const char *name = type_name(context->types, held->type);
        Diagnostic *error =
            error_at(context, E_NOT_COMPARABLE, held->span,
                     "%s cannot be compared, since it may be %s, which holds a function",
                     type_name(context->types, other->type), name);
        diag_hint(context->unit, error, "define it: 'fun (==)(a: %s, b: %s) = ...'", name, name);
        return error_node(context, held->span);
    }
    return both(context, node_is(program, node_clone(program, other), index),
                equal_values(context, held, node_payload(program, other, index),
                             built_parameter(context, 2, "walk")));
}

/* Whether an interface contains itself is known only once it has its cases. */
static Node *equal_interfaces(Context *context, Node *left, Node *right)
{
    if (type_is_unit(built_parameter(context, 2, "walk")->type) &&
        type_contains_itself(context->types, left->type))
        return call_library(context, "_equal_deep", (Node *[]){left, right}, 2, left->span);
    return dispatch(context, left, equal_held, node_is(context->program, right, 0));
}

static Node *build_equal(Context *context)
{
    Program *program = context->program;
    Node *left = built_parameter(context, 0, "a"), *right = built_parameter(context, 1, "b");
    if (left->type->kind == TYPE_INTERFACE)
        return equal_interfaces(context, left, right);
    if (left->type->kind != TYPE_ENUM)
        return equal_fields(context, left, right, NULL);
    Node *chain = NULL;
    for (uint32_t i = left->type->cases.count; i-- > 0;) {
        Node *equal =
            equal_fields(context, node_payload(program, node_clone(context->program, left), i),
                         node_payload(program, node_clone(context->program, right), i),
                         node_is(program, node_clone(context->program, right), i));
        chain = chain
                    ? node_if(program, context->types->boolean,
                              node_is(program, node_clone(context->program, left), i), equal, chain)
                    : equal;
    }
    return chain;
}

static bool has_payload(const Type *enumeration)
{
    FOR_EACH (Case, option, enumeration->cases)
        if (option->payload->fields.count > 0)
            return true;
    return false;
}

Node *equal_parts(Context *context, Node *left, Node *right, Node *walk)
{
    Node *arguments[] = {left, right, walk};
    const Type *type = left->type;
    if (type_is_composite(type))
        return call_built(context, "equal", build_equal, arguments, 3, context->types->boolean);
    const char *name = type_is_sequence(type) ? "_equal_array"
                       : type_is_keyed(type)  ? "_equal_map"
                                              : "_equal_optional";
    return call_library(context, name, arguments, 3, left->span);
}

static bool is_bare_case(const Node *node)
{
    return node->kind == NODE_WRAP && node->type->kind == TYPE_ENUM &&
           OPERAND(node, 0)->type->fields.count == 0;
}

/* The type whose values wait in a deep comparison's work list; see `_equal_deep`. */
static Type *walked_type(const Node *walk)
{
    return type_is_unit(walk->type) ? NULL : LIST_LAST(walk->type->element->fields)->type->element;
}

Node *equal_values(Context *context, Node *left, Node *right, Node *walk)
{
    Program *program = context->program;
    Type *type = left->type;
    Node *arguments[] = {left, right, walk};
    if (type->kind == TYPE_STRING)
        return call_library(context, "tg_string_equal", arguments, 2, left->span);
    Node *overloaded = call_overload(context, OP_EQ, left, right, context->types->boolean);
    if (overloaded)
        return overloaded;
    if (is_bare_case(right) || is_bare_case(left))
        return is_bare_case(right) ? node_is(program, left, right->index)
                                   : node_is(program, right, left->index);
    if (type->kind == TYPE_NUMBER || type->kind == TYPE_BOOL || type->kind == TYPE_C_POINTER ||
        (type->kind == TYPE_ENUM && !has_payload(type)))
        return node_operator(program, OP_EQ, left, right);
    if (type->kind == TYPE_UNKNOWN)
        return node_bool(program, true, left->span);
    if (type_is_function(type) || type_is_generator(type) || type->kind == TYPE_C_STRUCT) {
        error_at(context, E_NOT_COMPARABLE, left->span, "%s cannot be compared",
                 kind_in_plural(type));
        return error_node(context, left->span);
    }
    if (type == walked_type(walk))
        return call_library(context, "_equal_within", arguments, 3, left->span);
    if (walked_type(walk) && type_contains(context->types, type, walked_type(walk)))
        return equal_parts(context, left, right, walk);
    if (type->definition && type_contains_itself(context->types, type))
        return call_library(context, "_equal_deep", arguments, 2, left->span);
    return equal_parts(context, left, right, node_unit(program, left->span));
}

static Node *build_compare(Context *context)
{
    Program *program = context->program;
    Node *left = built_parameter(context, 0, "a"), *right = built_parameter(context, 1, "b");
    Type *integer = context->types->integer;
    Node *steps = sequence_new(context->program, left->span);
    uint32_t count = left->type->fields.count;
    for (uint32_t i = 0; i < count; i++) {
        Node *order =
            compare_values(context, node_field(program, node_clone(context->program, left), i),
                           node_field(program, node_clone(context->program, right), i));
        if (i + 1 == count)
            return sequence_add(context->program, steps, order);
        order = sequence_hold(context->program, steps, order);
        Node *differs = node_operator(program, OP_NE, node_clone(context->program, order),
                                      node_integer(program, integer, 0, left->span));
        Node *leave = node_unary(program, NODE_RETURN, context->types->never, left->span, order);
        sequence_add(context->program, steps,
                     node_if(program, context->types->nothing, differs, leave, NULL));
    }
    return node_integer(program, integer, 0, left->span);
}

Node *compare_values(Context *context, Node *left, Node *right)
{
    Type *integer = context->types->integer;
    Node *arguments[] = {left, right};
    Span span = left->span;
    Node *overloaded = call_overload(context, OP_COMPARE, left, right, integer);
    if (overloaded)
        return overloaded;
    switch (left->type->kind) {
    case TYPE_NUMBER:
        return node_operator(context->program, OP_COMPARE, left, right);
    case TYPE_STRING:
        return call_library(context, "tg_string_compare", arguments, 2, span);
    case TYPE_TUPLE:
        return call_built(context, "compare", build_compare, arguments, 2, integer);
    case TYPE_UNKNOWN:
        return node_integer(context->program, integer, 0, span);
    default:
        return call_library(context, "_compare_array", arguments, 2, span);
    }
}

static Node *hash_fields(Context *context, const Node *record, uint32_t seed)
{
    Program *program = context->program;
    Node *hash = node_integer(program, context->types->numbers[NUMBER_U32], seed, record->span);
    for (uint32_t i = 0; i < record->type->fields.count; i++) {
        Node *parts[] = {
            hash,
            hash_value(context, node_field(program, node_clone(context->program, record), i))};
        hash = call_library(context, "tg_hash_join", parts, 2, record->span);
    }
    return hash;
}

static Node *hash_held(Context *context, Node *held, uint32_t index)
{
    Node *parts[] = {node_integer(context->program, context->function->result, index, held->span),
                     hash_value(context, held)};
    return call_library(context, "tg_hash_join", parts, 2, held->span);
}

static Node *build_hash(Context *context)
{
    Program *program = context->program;
    Node *value = built_parameter(context, 0, "value");
    if (value->type->kind == TYPE_INTERFACE)
        return dispatch(context, value, hash_held,
                        node_integer(program, context->function->result, 0, value->span));
    if (value->type->kind != TYPE_ENUM)
        return hash_fields(context, value, 0);
    Node *chain = NULL;
    for (uint32_t i = value->type->cases.count; i-- > 0;) {
        Node *hash = hash_fields(
            context, node_payload(program, node_clone(context->program, value), i), i + 1);
        chain = chain
                    ? node_if(program, hash->type,
                              node_is(program, node_clone(context->program, value), i), hash, chain)
                    : hash;
    }
    return chain;
}

static Node *hash_number(Context *context, Node *value)
{
    NumberType number = value->type->number;
    const char *name = number == NUMBER_FLOAT ? "tg_hash_f32" : "tg_hash_f64";
    if (!number_is_real(number)) {
        bool is_wide = number_bits(number) == 64;
        name = is_wide ? "tg_hash_u64" : "tg_hash_u32";
        value = convert_number(context, value,
                               context->types->numbers[is_wide ? NUMBER_U64 : NUMBER_U32]);
    }
    return call_library(context, name, &value, 1, value->span);
}

/* `value.hash()`, which is equal for values that the type's own `==` takes to be; or NULL. */
static Node *own_hash(Context *context, Node *value)
{
    Type *type = value->type, *result;
    if (!type->definition)
        return NULL;
    const Name *name = unit_name(context->unit, "hash");
    Call call = call_new(context, name, &value, 1, value->span);
    Definition *method = find_overload(context, method_of(type, name), &call, &result);
    for (Symbol *other = module_member(type->definition->module, name); other && !method;
         other = other->outer)
        if (other->kind == SYMBOL_FUNCTION && other->definition->ast->list.count == 1 &&
            parameter_type(context->checker, other->definition, 0, NULL) == type)
            method = other->definition;
    Node *hash = method ? call_definition(context, method, &call) : NULL;
    if (!hash || type_is_unit(hash->type) || type_contains(context->types, hash->type, type))
        return NULL;
    return type_is_bottom(hash->type) ? hash : hash_value(context, hash);
}

Node *hash_value(Context *context, Node *value)
{
    Type *type = value->type, *hash = context->types->numbers[NUMBER_U32];
    Node *own = overload_for(context, OP_EQ, type) ? own_hash(context, value) : NULL;
    if (own)
        return own;
    /* Without that, nothing is known about which values a user's `==` takes to be equal. */
    if (type->kind == TYPE_UNKNOWN || type_is_function(type) || type_is_generator(type) ||
        overload_for(context, OP_EQ, type))
        return node_integer(context->program, hash, 1, value->span);
    if (type->kind == TYPE_NUMBER)
        return hash_number(context, value);
    if (type->kind == TYPE_C_POINTER && type->shape->kind != C_FUNCTION)
        return call_library(context, "tg_c_hash", &value, 1, value->span);
    if (type->kind == TYPE_C_POINTER || type->kind == TYPE_C_STRUCT)
        return node_integer(context->program, hash, 1, value->span);
    if (type_is_composite(type))
        return call_built(context, "hash", build_hash, &value, 1, hash);
    const char *name = type->kind == TYPE_STRING ? "tg_hash_string"
                       : type->kind == TYPE_BOOL ? "_hash_bool"
                       : type_is_sequence(type)  ? "_hash_array"
                       : type_is_keyed(type)     ? "_hash_map"
                                                 : "_hash_optional";
    return call_library(context, name, &value, 1, value->span);
}

bool require_key_type(Context *context, Type *key, Span span)
{
    const Type *part = find_incomparable(context, key, OP_EQ);
    if (!part)
        return true;
    error_at(context, E_NOT_COMPARABLE, span, "%s cannot be a key, since %s cannot be compared",
             type_name(context->types, key), kind_in_plural(part));
    return false;
}
