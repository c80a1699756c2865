#include "read/c/types.h"

#include <string.h>

/* It bounds every walk over a type, however its typedefs share their parts. */
enum { HEAVIEST_TYPE = 600 };

const CType *c_void(void)
{
    static const CType type = {.kind = C_VOID};
    return &type;
}

#define NUMBER(of_kind, of_rank) \
    [of_rank] = {{of_kind, .rank = of_rank}, {of_kind, .rank = of_rank, .is_unsigned = true}}

const CType *c_number(CRank rank, bool is_unsigned)
{
    static const CType types[][2] = {
        NUMBER(C_INTEGER, RANK_BOOL),      NUMBER(C_INTEGER, RANK_CHAR),
        NUMBER(C_INTEGER, RANK_BYTE),      NUMBER(C_INTEGER, RANK_SHORT),
        NUMBER(C_INTEGER, RANK_INT),       NUMBER(C_INTEGER, RANK_LONG),
        NUMBER(C_INTEGER, RANK_LONG_LONG), NUMBER(C_REAL, RANK_FLOAT),
        NUMBER(C_REAL, RANK_DOUBLE),       NUMBER(C_REAL, RANK_LONG_DOUBLE)};
    return &types[rank][is_unsigned];
}

const CType *c_exotic(Arena *arena, const char *spelling)
{
    return c_type_new(arena, (CType){C_EXOTIC, .spelling = spelling});
}

const CType *c_type_new(Arena *arena, CType model)
{
    uint64_t weight = 1 + (model.target ? model.target->weight : 0);
    FOR_EACH (const CMember, parameter, model.parameters)
        weight += 1 + (parameter->type ? parameter->type->weight : 0);
    if (weight > HEAVIEST_TYPE)
        return c_exotic(arena, "a type of too many parts");
    CType *type = ARENA_NEW(arena, CType);
    *type = model;
    type->weight = (uint32_t)weight;
    return type;
}

const CType *c_pointer_to(Arena *arena, const CType *target)
{
    return c_type_new(arena, (CType){C_POINTER, .target = target});
}

const CType *c_qualified(Arena *arena, const CType *type, bool is_const, bool is_volatile)
{
    if (is_const <= type->is_const && is_volatile <= type->is_volatile)
        return type;
    CType model = *type;
    model.is_const |= is_const;
    model.is_volatile |= is_volatile;
    return c_type_new(arena, model);
}

const CType *c_decayed(Arena *arena, const CType *type)
{
    const CType *plain = c_plain(type);
    if (plain->kind == C_FUNCTION)
        return c_pointer_to(arena, type);
    if (plain->kind != C_ARRAY)
        return type;
    return c_pointer_to(arena, c_qualified(arena, plain->target, type->is_const, false));
}

const CType *c_plain(const CType *type)
{
    while (type->kind == C_TYPEDEF)
        type = type->target;
    return type;
}

bool c_is_integer(const CType *type)
{
    CKind kind = c_plain(type)->kind;
    return kind == C_INTEGER || kind == C_ENUM;
}

bool c_is_number(const CType *type)
{
    return c_is_integer(type) || c_plain(type)->kind == C_REAL;
}

const CType *c_pointee(const CType *type)
{
    type = c_plain(type);
    return type->kind == C_POINTER ? type->target : NULL;
}

bool c_is_text(const CType *type)
{
    const CType *target = c_pointee(type);
    return target && c_plain(target)->kind == C_INTEGER && c_plain(target)->rank == RANK_CHAR;
}

uint64_t c_bytes_in(const CHeader *header, const CType *type)
{
    const uint8_t sizes[] = {1, 1, 1, 2, header->int_bytes, header->long_bytes, 8, 4, 8, 0};
    type = c_plain(type);
    switch (type->kind) {
    case C_INTEGER:
    case C_REAL:
        return sizes[type->rank];
    case C_POINTER:
        return header->pointer_bytes;
    case C_ARRAY:
        return type->length < 0 ? 0 : (uint64_t)type->length * c_bytes_in(header, type->target);
    default:
        return 0;
    }
}

const CMember *c_field_named(const CDeclaration *record, const CWord *name)
{
    FOR_EACH (const CMember, field, record->fields) {
        const CMember *found = field;
        if (!field->name)
            found = c_field_named(field->type->declaration, name);
        if (found && found->name == name)
            return found;
    }
    return NULL;
}

static const char *base_text(Arena *arena, const CType *type)
{
    static const char *const ranks[] = {"_Bool", "char",      "char",  "short",  "int",
                                        "long",  "long long", "float", "double", "long double"};
    static const char *const tags[] = {[DECLARES_TYPEDEF] = "", "struct ", "union ", "enum "};
    if (type->declaration) {
        const CWord *name = type->declaration->name;
        return arena_format(arena, "%s%s", tags[type->declaration->kind],
                            name ? name->text : "{...}");
    }
    if (type->kind == C_VOID || type->kind == C_EXOTIC)
        return type->spelling ? type->spelling : "void";
    const char *sign = type->rank == RANK_BYTE ? "signed " : "";
    return arena_format(arena, "%s%s", type->is_unsigned ? "unsigned " : sign, ranks[type->rank]);
}

static const char *parameters_text(Arena *arena, const CType *function)
{
    const char *text = "";
    FOR_EACH (const CMember, parameter, function->parameters)
        text = arena_format(arena, "%s%s%s", text, *text ? ", " : "",
                            c_type_text(arena, parameter->type));
    if (function->is_variadic)
        return arena_format(arena, "%s, ...", text);
    return *text || function->lacks_prototype ? text : "void";
}

const char *c_type_text(Arena *arena, const CType *type)
{
    const char *inner = "";
    for (; type->target && type->kind != C_TYPEDEF; type = type->target) {
        if (type->kind != C_POINTER && *inner == '*')
            inner = arena_format(arena, "(%s)", inner);
        if (type->kind == C_POINTER)
            inner = arena_format(arena, "*%s%s", type->is_const && *inner ? "const " : "", inner);
        else if (type->kind == C_FUNCTION)
            inner = arena_format(arena, "%s(%s)", inner, parameters_text(arena, type));
        else if (type->length < 0)
            inner = arena_format(arena, "%s[]", inner);
        else
            inner = arena_format(arena, "%s[%lld]", inner, (long long)type->length);
    }
    return arena_format(arena, "%s%s%s%s", type->is_const ? "const " : "", base_text(arena, type),
                        *inner ? " " : "", inner);
}
