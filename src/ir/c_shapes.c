#include "ir/c_shapes.h"

#include "base/buffer.h"

#include <assert.h>
#include <string.h>

static const struct {
    NumberType number;
    CShape shape;
} built_in[] = {
    {NUMBER_U8, {C_NUMBER, "char", "c_char", .least_bits = 8, .is_char = true}},
    {NUMBER_I8, {C_NUMBER, "signed char", "c_schar", .least_bits = 8}},
    {NUMBER_U8, {C_NUMBER, "unsigned char", "c_uchar", .least_bits = 8}},
    {NUMBER_I16, {C_NUMBER, "short", "c_short", .least_bits = 16}},
    {NUMBER_U16, {C_NUMBER, "unsigned short", "c_ushort", .least_bits = 16}},
    {NUMBER_I32, {C_NUMBER, "int", "c_int", .least_bits = 16}},
    {NUMBER_U32, {C_NUMBER, "unsigned", "c_uint", .least_bits = 16}},
    {NUMBER_I64, {C_NUMBER, "long", "c_long", .least_bits = 32}},
    {NUMBER_U64, {C_NUMBER, "unsigned long", "c_ulong", .least_bits = 32}},
    {NUMBER_I64, {C_NUMBER, "long long", "c_longlong", .least_bits = 64}},
    {NUMBER_U64, {C_NUMBER, "unsigned long long", "c_ulonglong", .least_bits = 64}},
    {NUMBER_U64, {C_NUMBER, "size_t", "c_size_t", .least_bits = 16, .is_size = true}},
    {NUMBER_I64, {C_NUMBER, "ptrdiff_t", "c_ptrdiff_t", .least_bits = 16, .is_size = true}},
    {NUMBER_DOUBLE, {C_NUMBER, "long double", "c_long_double", .is_long_double = true}},
    {0, {.kind = C_VOID, .name = "void", .word = "c_void"}},
    {0, {.kind = C_ANY, .word = "c_any"}},
    {0, {.kind = C_ANY, .word = "c_literal", .is_literal = true}},
    {0, {.kind = C_STRUCT, .word = "c_initialiser", .is_initialiser = true}},
    {0, {.kind = C_POINTER, .word = "c_context", .is_context = true}},
    {0, {.kind = C_UNAVAILABLE, .word = "c_unknown", .reason = "its type cannot be expressed"}},
};

CShape *c_shape_copy(Types *types, const CShape *shape)
{
    CShape *copy = ARENA_NEW(&types->unit->arena, CShape);
    *copy = *shape;
    return copy;
}

const CShape *c_shape_built_in(Types *types, size_t index)
{
    if (index >= COUNT_OF(built_in))
        return NULL;
    CShape *shape = c_shape_copy(types, &built_in[index].shape);
    if (shape->kind == C_NUMBER)
        shape->type = types->numbers[built_in[index].number];
    if (shape->kind == C_POINTER)
        shape->target = c_shape_named(types, "c_void");
    return shape;
}

const CShape *c_shape_named(Types *types, const char *word)
{
    size_t index = 0;
    while (index < COUNT_OF(built_in) && strcmp(built_in[index].shape.word, word) != 0)
        index++;
    assert(index < COUNT_OF(built_in));
    return c_shape_built_in(types, index);
}

/* A script's pointers know nothing of `const`, nor of the other names of a struct. */
static Type *pointer_type(Types *types, const CShape *target)
{
    Arena *arena = &types->unit->arena;
    CShape *plain = c_shape_copy(types, target->kind == C_STRUCT ? target->type->shape : target);
    plain->is_const = false;
    plain->is_volatile = target->is_volatile;
    const char *word = arena_format(arena, "CPtr<%s>", c_shape_describe(arena, plain));
    const char *key = arena_format(arena, "%s %s %u", word, c_shape_declare(arena, plain, "*"),
                                   plain->type ? plain->type->id : 0);
    Type *type = table_find(&types->interned, key, strlen(key));
    if (!type) {
        type = type_new(types, TYPE_C_POINTER);
        type->name = unit_name(types->unit, word);
        type->shape = plain;
        table_add(&types->interned, arena, key, strlen(key), type);
    }
    return type;
}

const CShape *c_shape_pointer(Types *types, const CShape *target)
{
    if (target->kind == C_UNAVAILABLE && !target->reason)
        return target;
    return c_shape_copy(
        types, &(CShape){.kind = C_POINTER, .target = target, .type = pointer_type(types, target)});
}

const CShape *c_shape_const(Types *types, const CShape *shape)
{
    CShape *copy = c_shape_copy(types, shape);
    copy->is_const = true;
    if (shape->kind == C_ARRAY)
        copy->target = c_shape_const(types, shape->target);
    return copy;
}

const CShape *c_shape_array(Types *types, const CShape *element, uint64_t length)
{
    if (element->kind == C_UNAVAILABLE)
        return element;
    Type *type = element->type && length > 0 ? type_fixed(types, element->type, length) : NULL;
    return c_shape_copy(
        types, &(CShape){.kind = C_ARRAY, .target = element, .length = length, .type = type});
}

const CShape *c_shape_unavailable(Types *types, const char *reason)
{
    return c_shape_copy(types, &(CShape){.kind = C_UNAVAILABLE, .reason = reason});
}

static const CShape *number_shape(Types *types, Type *type)
{
    CShape *shape = c_shape_copy(types, &(CShape){.kind = C_NUMBER, .type = type});
    if (!type_is_integer(type)) {
        shape->word = type->kind == TYPE_BOOL ? "bool" : type_name(types, type);
        shape->name = shape->word;
        return shape;
    }
    shape->least_bits = (uint8_t)number_bits(type->number);
    shape->word = arena_format(&types->unit->arena, "%sint%u",
                               number_is_signed(type->number) ? "" : "u", shape->least_bits);
    shape->name = arena_format(&types->unit->arena, "%s_t", shape->word);
    return shape;
}

const CShape *c_shape_of_type(Types *types, Type *type)
{
    switch (type->kind) {
    case TYPE_NUMBER:
    case TYPE_BOOL:
        return number_shape(types, type);
    case TYPE_C_POINTER:
        return c_shape_pointer(types, type->shape);
    case TYPE_C_STRUCT:
        return type->shape;
    case TYPE_FIXED: {
        const CShape *element = type->length > 0 ? c_shape_of_type(types, type->element) : NULL;
        return element ? c_shape_array(types, element, type->length) : NULL;
    }
    default:
        return NULL;
    }
}

bool c_shape_is_integer(const CShape *shape)
{
    return shape->kind == C_NUMBER && type_is_integer(shape->type);
}

bool c_shape_is_byte(const CShape *shape)
{
    return c_shape_is_integer(shape) && number_bits(shape->type->number) == 8;
}

bool c_shape_may_narrow(const CShape *shape)
{
    return c_shape_is_integer(shape) && shape->least_bits < number_bits(shape->type->number);
}

static bool functions_agree(const CShape *a, const CShape *b)
{
    bool agree = a->parameters.count == b->parameters.count && a->target->kind == b->target->kind &&
                 c_targets_agree(a->target, b->target);
    for (uint32_t i = 0; agree && i < a->parameters.count; i++)
        agree = c_targets_agree(a->parameters.items[i], b->parameters.items[i]);
    return agree;
}

bool c_targets_agree(const CShape *a, const CShape *b)
{
    if (a->kind == C_VOID || b->kind == C_VOID)
        return a->kind != C_FUNCTION && b->kind != C_FUNCTION;
    if (a->kind != b->kind)
        return false;
    switch (a->kind) {
    case C_NUMBER:
        return (c_shape_is_byte(a) && c_shape_is_byte(b)) ||
               (a->type == b->type && a->is_long_double == b->is_long_double &&
                a->least_bits == b->least_bits);
    case C_STRUCT:
        return a->type == b->type;
    case C_FUNCTION:
        return functions_agree(a, b);
    case C_POINTER:
    case C_ARRAY:
        return a->length == b->length && c_targets_agree(a->target, b->target);
    default:
        return true;
    }
}

static const char *list_of(Arena *arena, const CShapeList *shapes, bool is_in_c)
{
    Buffer out = {0};
    buffer_put(&out, is_in_c && shapes->count == 0 ? "void" : "");
    FOR_EACH (const CShape, shape, *shapes)
        buffer_format(&out, "%s%s", shape_at > 0 ? ", " : "",
                      is_in_c ? c_shape_declare(arena, shape, "") : c_shape_describe(arena, shape));
    return buffer_finish(&out, arena);
}

const char *c_shape_declare(Arena *arena, const CShape *shape, const char *name)
{
    const char *constant = shape->is_const && !shape->name_is_const ? "const " : "";
    const char *changing = shape->is_volatile && !shape->name_is_volatile ? "volatile " : "";
    if (shape->name || !shape->target)
        return arena_format(arena, "%s%s%s%s%s", constant, changing,
                            shape->name ? shape->name : "void", *name ? " " : "", name);
    if (shape->kind == C_POINTER || shape->kind == C_STRING)
        return c_shape_declare(arena, shape->target,
                               arena_format(arena, "*%s%s%s", constant, changing, name));
    if (*name == '*')
        name = arena_format(arena, "(%s)", name);
    if (shape->kind == C_FUNCTION)
        name = arena_format(arena, "%s(%s)", name, list_of(arena, &shape->parameters, true));
    else if (shape->length > 0)
        name = arena_format(arena, "%s[%llu]", name, (unsigned long long)shape->length);
    else
        name = arena_format(arena, "%s[]", name);
    return c_shape_declare(arena, shape->target, name);
}

const char *c_shape_describe(Arena *arena, const CShape *shape)
{
    if (shape->word || !shape->target)
        return shape->word ? shape->word : "c_unknown";
    const char *target = c_shape_describe(arena, shape->target);
    switch (shape->kind) {
    case C_FUNCTION:
        return arena_format(arena, "(%s) -> %s", list_of(arena, &shape->parameters, false),
                            shape->target->kind == C_VOID ? "()" : target);
    case C_ARRAY:
        return arena_format(arena, "%s[%llu]", target, (unsigned long long)shape->length);
    default:
        return arena_format(arena, "CPtr<%s%s>", shape->target->is_const ? "const " : "", target);
    }
}
