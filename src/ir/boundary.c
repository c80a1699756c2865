#include "ir/boundary.h"

static bool is_opaque(const Type *type, const void *unused)
{
    (void)unused;
    switch (type->kind) {
    case TYPE_ERROR:
    case TYPE_BOOL:
    case TYPE_NUMBER:
    case TYPE_STRING:
    case TYPE_C_POINTER:
    case TYPE_C_STRUCT:
        return false;
    case TYPE_TUPLE: /* An optional's null holds (). */
        return !type_is_unit(type);
    case TYPE_FIXED:
    case TYPE_ARRAY:
    case TYPE_OPTIONAL:
        return type_is_unit(type->element) || (type->kind == TYPE_FIXED && type->length == 0);
    case TYPE_CLASS:
    case TYPE_ENUM:
        return !(type->owner ? type->owner : type)->is_exported;
    default:
        return true;
    }
}

static bool needs_conversion(const Type *type, const void *unused)
{
    (void)unused;
    return type->kind == TYPE_STRING || type->kind == TYPE_ARRAY || type->kind == TYPE_OPTIONAL ||
           (type->kind == TYPE_FIXED && type->element->kind == TYPE_FIXED) ||
           (type->owner && type->fields.count > 0);
}

/* A fixed array is flat only as a field, where it is one of C's arrays. */
Crossing crossing_of(Types *types, Type *type)
{
    if (type_is_unit(type) || type_search(types, type, is_opaque, NULL))
        return CROSSES_AS_HANDLE;
    bool is_converted =
        type->kind == TYPE_FIXED || type_search(types, type, needs_conversion, NULL);
    return is_converted ? CROSSES_CONVERTED : CROSSES_FLAT;
}

Type *handled_type(Types *types, Type *type)
{
    if (type->kind == TYPE_POINTER || type->kind == TYPE_OPTIONAL)
        type = type->element;
    bool has_value = !type_is_unit(type) && type->kind != TYPE_NEVER;
    return has_value && crossing_of(types, type) == CROSSES_AS_HANDLE ? type : NULL;
}

bool crosses_in_place(Types *types, Type *type)
{
    bool holds_values = type->kind == TYPE_ARRAY || type->kind == TYPE_POINTER;
    return type->kind == TYPE_STRING ||
           crossing_of(types, holds_values ? type->element : type) == CROSSES_FLAT;
}
