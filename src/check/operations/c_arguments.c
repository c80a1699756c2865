/* A script's value on its way to one of C's parameters, fields or variables. */
#include "check/operations/c_glue.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/parts.h"

#include <string.h>

bool is_null_literal(const Node *value)
{
    return value->kind == NODE_ZERO && value->type->kind == TYPE_OPTIONAL &&
           value->type->element->kind == TYPE_UNKNOWN;
}

static Node *pass_number(Context *context, Node *value, const CDestination *to)
{
    Type *type = to->shape->type;
    if (type_is_integer(type) && value->type->kind == TYPE_BOOL)
        return node_if(context->program, type, value,
                       node_integer(context->program, type, 1, value->span),
                       node_integer(context->program, type, 0, value->span));
    if (type_is_integer(type))
        return c_pass_integer(context, value, to);
    if (type_is_real(type) && value->type->kind == TYPE_NUMBER &&
        !can_convert(context, value, type))
        return convert_number(context, value, type);
    return convert(context, value, type, to->what);
}

static Node *refuse(Context *context, const Node *value, const CDestination *to, const char *hint)
{
    Diagnostic *error =
        error_at(context, E_TYPE_MISMATCH, value->span, "%s needs %s, but this is %s", to->what,
                 c_shape_describe(context->program->arena, to->shape),
                 type_name(context->types, value->type));
    if (hint)
        diag_hint(context->unit, error, "%s", hint);
    return error_node(context, value->span);
}

/* A copy that ends in a NUL is kept to the end of the block, since C may point into it. */
static Node *terminated(Context *context, Node *text, const CDestination *to)
{
    Program *program = context->program;
    bool checks = to->shape->target->is_char && !to->has_length && context->checks;
    if (text->kind == NODE_TEXT && !(checks && strlen(text->bytes) < text->index))
        return text;
    Node *steps = sequence_new(program, text->span);
    Node *copy =
        call_library(context, checks ? "_c_terminated" : "_terminated", &text, 1, text->span);
    return sequence_add(program, steps, c_keep(context, steps, copy));
}

static Node *pass_string(Context *context, Node *text, const CDestination *to)
{
    const CShape *target = to->shape->target;
    if (target->kind != C_VOID && !c_shape_is_byte(target))
        return refuse(context, text, to, NULL);
    if (to->before && !target->is_const)
        return refuse(context, text, to,
                      "C may change it, and strings never change: pass '&' and an array of bytes, "
                      "or 'c_cast(text)' if C only reads it");
    if (to->before)
        return to->has_length && !target->is_char ? text : terminated(context, text, to);
    if (text->kind != NODE_TEXT && target->is_char)
        text = terminated(context, text, to);
    else if (text->kind != NODE_TEXT && !node_is_place(text))
        return refuse(context, text, to, "C keeps the pointer, so keep the string in a variable");
    return text;
}

static Node *pass_optional_string(Context *context, Node *optional)
{
    Program *program = context->program;
    Node *steps = sequence_new(program, optional->span);
    Node *copy =
        c_keep(context, steps,
               call_library(context, "_c_terminated_or_null", &optional, 1, optional->span));
    Node *address = node_address(program, copy);
    return sequence_add(program, steps,
                        call_library(context, "_c_text_of", &address, 1, optional->span));
}

static Node *pass_scoped_strings(Context *context, Node *strings)
{
    Program *program = context->program;
    Node *vector = call_library(context, "_c_new_vector", &strings, 1, strings->span);
    if (type_is_bottom(vector->type))
        return vector;
    Node *steps = sequence_new(program, vector->span);
    Node *address = node_address(program, c_keep(context, steps, vector));
    return sequence_add(program, steps,
                        call_library(context, "_c_vector_start", &address, 1, vector->span));
}

/* `getopt` points into its strings from one call to the next, and puts them in another order. */
static Node *pass_strings(Context *context, Node *strings, const CDestination *to)
{
    Program *program = context->program;
    const char *hint;
    if (strings->kind == NODE_ADDRESS)
        strings = OPERAND(strings, 0);
    strings = look_through(context, strings);
    if (to->is_scoped)
        return pass_scoped_strings(context, strings);
    if (to->after && node_is_simple_place(strings) && strings->type->kind == TYPE_ARRAY &&
        !why_immutable(program, strings, &hint)) {
        Node *address = node_address(program, node_clone(program, strings));
        sequence_add(program, to->after,
                     call_library(context, "_c_reorder", &address, 1, strings->span));
    }
    return call_library(context, "_c_vector", &strings, 1, strings->span);
}

/* What an operand of glue points at, or holds: the elements of an array, or else the value. */
static Type *element_of(Type *type, const CShape *target)
{
    if (type->kind == TYPE_POINTER)
        type = type->element;
    bool is_whole =
        target->kind == C_ARRAY && type->kind == TYPE_FIXED && type->element->kind != TYPE_FIXED;
    return type_is_sequence(type) && !is_whole ? type->element : type;
}

Node *c_typed_list(Context *context, Node *value, const CShape *target)
{
    if (value->kind != NODE_ARRAY || !target->type)
        return value;
    Type *type = type_array(context->types, target->type);
    return can_convert(context, value, type) ? convert(context, value, type, "the array") : value;
}

static bool is_text_vector(const CShape *target)
{
    return target->kind == C_POINTER && c_shape_is_byte(target->target);
}

/* What rules out a pointer to this memory, as a hint that may be empty; or NULL. */
static const char *memory_fault(Context *context, Node *value, const CDestination *to)
{
    const CShape *target = to->shape->target;
    const Type *whole = look_through(context, value)->type;
    Type *element = element_of(value->type, target);
    const CShape *own = c_shape_of_type(context->types, element);
    if (!own || (whole->kind == TYPE_FIXED && whole->length == 0))
        return "C can point at numbers, bools, CPtrs and its own structs, and at arrays that hold "
               "them";
    bool is_rows = to->before && target->kind == C_ARRAY && target->type == element;
    if (!is_rows && !c_can_repack(context, value, element, to) && !c_targets_agree(own, target))
        return own->kind != target->kind || !target->type
                   ? ""
                   : arena_format(context->program->arena,
                                  "declare it with %s; 'c_cast' turns off this check",
                                  type_name(context->types, to->before
                                                                ? target->type
                                                                : c_type_to_keep(context, target)));
    if (value->type->kind == TYPE_POINTER)
        return NULL;
    if (!target->is_const)
        return "take its address with '&'";
    return to->before || node_is_place(value)
               ? NULL
               : "C keeps the pointer, so keep the value in a variable";
}

/* `&x`, `&xs`, an array or a struct. */
static CPassed pass_memory(Context *context, Node *value, const CDestination *to)
{
    const CShape *target = to->shape->target;
    value = c_typed_list(context, value, target);
    Type *element = element_of(value->type, target);
    if (element->kind == TYPE_STRING && is_text_vector(target) &&
        type_is_sequence(look_through(context, value)->type))
        return (CPassed){.value = pass_strings(context, value, to)};
    const char *fault = memory_fault(context, value, to);
    if (fault)
        return (CPassed){.value = refuse(context, value, to, *fault ? fault : NULL)};
    if (!c_can_repack(context, value, element, to) ||
        (element == target->type && !c_shape_may_narrow(target)))
        return (CPassed){.value = value};
    if (to->before)
        return c_repack(context, value, to);
    return (CPassed){.value = c_require_same_size(context, value, element, target)};
}

static CPassed pass_pointer(Context *context, Node *value, const CDestination *to)
{
    const CShape *target = to->shape->target;
    TypeKind kind = value->type->kind;
    if (type_is_function(value->type) && target->kind == C_FUNCTION)
        return (CPassed){.value = c_callback(context, value, to)};
    if (kind == TYPE_STRING)
        return (CPassed){.value = pass_string(context, value, to)};
    if (kind == TYPE_OPTIONAL && value->type->element->kind == TYPE_STRING && target->is_char &&
        target->is_const)
        return (CPassed){.value = pass_optional_string(context, value)};
    if (kind == TYPE_POINTER || kind == TYPE_C_STRUCT || type_is_sequence(value->type))
        return pass_memory(context, value, to);
    if (kind == TYPE_C_POINTER && c_targets_agree(value->type->shape, target))
        return (CPassed){.value = c_lend_array(context, value)};
    if (can_convert(context, value, to->shape->type))
        return (CPassed){.value = convert(context, value, to->shape->type, to->what)};
    if (type_is_function(value->type) && target->kind == C_UNAVAILABLE)
        return (CPassed){.value = refuse(context, value, to, target->reason)};
    const char *hint = NULL;
    if (kind == TYPE_C_POINTER)
        hint = "'c_cast(pointer)' converts to any pointer";
    else if (kind == TYPE_OPTIONAL)
        hint = "open the optional with 'if var', '.or(fallback)' or '.value'";
    else if (kind == TYPE_NUMBER)
        hint = "take a variable's address with '&'; no pointer is 'null'";
    return (CPassed){.value = refuse(context, value, to, hint)};
}

CPassed c_pass(Context *context, Node *value, const CDestination *to)
{
    if (type_is_bottom(value->type))
        return (CPassed){.value = value};
    if (to->shape->kind == C_POINTER)
        return pass_pointer(context, value, to);
    if (to->shape->kind == C_NUMBER)
        return (CPassed){.value = pass_number(context, value, to)};
    return (CPassed){.value = convert(context, value, to->shape->type, to->what)};
}

/* A function whose parameters all have written types. */
static const CShape *shape_of_function(Context *context, Node *value)
{
    Types *types = context->types;
    const Type *type = value->type->kind == TYPE_CALLABLE
                           ? callable_signature(context, value->type, value->span)
                           : value->type;
    if (!type || type->kind != TYPE_FUNCTION)
        return NULL;
    CShape *shape = c_shape_copy(types, &(CShape){.kind = C_FUNCTION});
    shape->target = type_is_unit(type->element) ? c_shape_named(types, "c_void")
                                                : c_shape_of_type(types, type->element);
    FOR_EACH (Type, parameter, type->parameters) {
        const CShape *own =
            parameter->kind == TYPE_FIXED ? NULL : c_shape_of_type(types, parameter);
        if (parameter->kind == TYPE_POINTER)
            own = c_shape_of_type(types, c_void_pointer(context));
        if (!own)
            return NULL;
        LIST_PUSH(context->program->arena, shape->parameters, own);
    }
    return shape->target && shape->target->kind != C_ARRAY ? c_shape_pointer(types, shape) : NULL;
}

static const CShape *shape_of_memory(Context *context, Type *type)
{
    Types *types = context->types;
    const CShape *target = c_shape_of_type(types, element_of(type, c_shape_named(types, "c_void")));
    if (target && target->type == types->numbers[NUMBER_U8])
        target = c_shape_named(types, "c_char");
    if (target && target->type == types->numbers[NUMBER_I32])
        target = c_shape_named(types, "c_int");
    if (target && type->kind != TYPE_POINTER)
        target = c_shape_const(types, target);
    return target ? c_shape_pointer(types, target) : NULL;
}

static const CShape *natural_shape(Context *context, Node *value)
{
    Types *types = context->types;
    const CShape *own = c_shape_given(value);
    Type *type = value->type;
    if (own && own->kind == C_NUMBER)
        return own;
    if (type_is_integer(type) && (value->flags & NODE_FLEXIBLE) &&
        can_convert(context, value, types->numbers[NUMBER_I32]))
        return c_shape_named(types, "c_int");
    if (is_null_literal(value))
        return c_shape_pointer(types, c_shape_named(types, "c_void"));
    if (type->kind == TYPE_STRING)
        return c_shape_pointer(types, c_shape_const(types, c_shape_named(types, "c_char")));
    if (type_is_function(type))
        return shape_of_function(context, value);
    if (type->kind == TYPE_POINTER || type_is_sequence(type))
        return shape_of_memory(context, type);
    return c_shape_of_type(types, type);
}

const CShape *c_shape_of_value(Context *context, Node *value)
{
    const CShape *shape = natural_shape(context, value);
    if (shape)
        return shape;
    Diagnostic *error =
        error_at(context, E_C_TYPE, value->span, "%s cannot cross the boundary to C",
                 type_name(context->types, value->type));
    if (type_is_function(value->type))
        diag_hint(context->unit, error, "write C's types for its parameters and its result");
    return NULL;
}
