/* A script's value on its way to one of C's parameters, fields or variables. */
#include "check/operations/c_glue.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/operators.h"
#include "check/operations/parts.h"

#include <string.h>

bool is_null_literal(const Node *value)
{
    return value->kind == NODE_ZERO && value->type->kind == TYPE_OPTIONAL &&
           value->type->element->kind == TYPE_UNKNOWN;
}

static Node *text_node(Context *context, const char *text, Span span)
{
    return node_text(context->program, text, strlen(text), span);
}

Node *c_require_fit(Context *context, Node *fits, Node *value, const char *target)
{
    bool is_signed = number_is_signed(value->type->number);
    bool is_wide = number_bits(value->type->number) == 64;
    const char *piece = arena_format(context->program->arena, "tg_check_fit_%c%d",
                                     is_signed ? 'i' : 'u', is_wide ? 64 : 32);
    Node *arguments[] = {fits, value, text_node(context, target, value->span)};
    return call_library(context, piece, arguments, 3, value->span);
}

static Node *test_of_fit(Context *context, const Node *value, const CShape *shape)
{
    Node *copy = node_clone(context->program, value);
    return glue_call(context, (Glue){.action = GLUE_FITS, .shape = shape}, shape->name,
                     context->types->boolean, &copy, 1, value->span);
}

/* The shape in which C gave a value, or NULL. */
static const CShape *shape_from_c(const Node *value)
{
    const CPlace *constant = c_constant_of(value), *place = constant ? constant : c_place_of(value);
    if (place)
        return place->shape;
    return glue_of(value, GLUE_CALL) ? glue_of(value, GLUE_CALL)->shape : NULL;
}

/* `len(text) - strlen(text)` is signed. */
static Node *calculate_signed(Context *context, Op op, Node *left, Node *right, Span mark)
{
    Node **size = number_is_signed(left->type->number) ? &right : &left;
    if (!shape_from_c(*size))
        return NULL;
    *size = call_library(context, "_c_signed", size, 1, (*size)->span);
    return apply_binary(context, op, left, right, mark);
}

Node *operate_on_c_integer(Context *context, Op op, Node *left, Node *right, Span mark)
{
    Typing typing = operator_of(op)->typing;
    if (!type_is_integer(left->type) || !type_is_integer(right->type) ||
        (!shape_from_c(left) && !shape_from_c(right)))
        return NULL;
    if (typing != TYPING_EQUALITY && typing != TYPING_ORDER && typing != TYPING_COMPARE)
        return typing == TYPING_BITS ? NULL : calculate_signed(context, op, left, right, mark);
    Node *order = call_library(context, "_c_order", (Node *[]){left, right}, 2, left->span);
    if (typing == TYPING_COMPARE)
        return order;
    return node_operator(context->program, op, order,
                         node_integer(context->program, order->type, 0, left->span));
}

/* The type of the values that the shape holds on every target. */
static Type *surest_type(Context *context, const CShape *shape)
{
    NumberType number = number_is_signed(shape->type->number) ? NUMBER_I8 : NUMBER_U8;
    while (number_bits(number) < shape->least_bits)
        number++;
    return context->types->numbers[number];
}

static bool surely_fits(Context *context, const Node *value, const CShape *shape)
{
    const Type *sure = surest_type(context, shape);
    const CShape *own = shape_from_c(value);
    const CPlace *constant = c_constant_of(value);
    if (value->flags & NODE_LITERAL)
        return literal_fits(value, sure);
    if (constant && constant->value && !c_constant_overflows(value, sure))
        return true;
    return type_widens(value->type, sure) ||
           (own && own->name && strcmp(own->name, shape->name) == 0);
}

static Node *pass_integer(Context *context, Node *value, const CDestination *to)
{
    Program *program = context->program;
    const CShape *shape = to->shape;
    bool stays = (value->flags & NODE_LITERAL) ? literal_fits(value, value->type)
                                               : c_constant_of(value) != NULL;
    if (!type_is_integer(value->type) ||
        ((value->flags & NODE_FLEXIBLE) && !stays && can_convert(context, value, shape->type)))
        value = convert(context, value, shape->type, to->what);
    if (!type_is_integer(value->type) || !context->checks || surely_fits(context, value, shape))
        return value;
    Node *steps = sequence_new(program, value->span);
    value = sequence_hold(program, steps, value);
    const char *target = arena_format(program->arena, "C's %s", shape->name);
    sequence_add(program, steps,
                 c_require_fit(context, test_of_fit(context, value, shape),
                               node_clone(program, value), target));
    return sequence_add(program, steps, value);
}

static Node *pass_number(Context *context, Node *value, const CDestination *to)
{
    Type *type = to->shape->type;
    if (type_is_integer(type) && value->type->kind == TYPE_BOOL)
        return node_if(context->program, type, value,
                       node_integer(context->program, type, 1, value->span),
                       node_integer(context->program, type, 0, value->span));
    if (type_is_integer(type))
        return pass_integer(context, value, to);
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

/* `getopt` points into its strings from one call to the next, and puts them in another order. */
static Node *pass_strings(Context *context, Node *strings, const CDestination *to)
{
    Program *program = context->program;
    const char *hint;
    if (strings->kind == NODE_ADDRESS)
        strings = OPERAND(strings, 0);
    strings = look_through(context, strings);
    if (to->after && node_is_simple_place(strings) && strings->type->kind == TYPE_ARRAY &&
        !why_immutable(program, strings, &hint)) {
        Node *address = node_address(program, node_clone(program, strings));
        sequence_add(program, to->after,
                     call_library(context, "_c_reorder", &address, 1, strings->span));
    }
    Node *vector = call_library(context, "_c_vector", &strings, 1, strings->span);
    if (!to->after || type_is_bottom(vector->type))
        return vector;
    /* The pointer is wanted again after the call, so its variable is declared ahead. */
    Node *kept =
        c_keep(context, to->before, node_new(program, NODE_ZERO, vector->type, vector->span));
    Node *again = node_clone(program, kept);
    sequence_add(program, to->after,
                 call_library(context, "_c_release_vector", &again, 1, vector->span));
    Node *steps = sequence_new(program, vector->span);
    sequence_add(program, steps,
                 node_assign(program, node_clone(program, kept), vector, vector->span));
    return sequence_add(program, steps, kept);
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

static bool points_at_element(const Node *value, const Type *element)
{
    return value->kind == NODE_ADDRESS && OPERAND(value, 0)->kind == NODE_INDEX &&
           OPERAND(value, 0)->type == element;
}

/* Its width for the C compiler at hand, or 0 if no import has told that. */
static unsigned bits_here(const Context *context, const CShape *integer)
{
    CWidths widths = context->unit->headers ? context->unit->headers->widths : (CWidths){0};
    if (!c_shape_may_narrow(integer))
        return number_bits(integer->type->number);
    if (integer->is_size)
        return 8U * widths.pointer_bytes;
    return 8U * (integer->least_bits == 16 ? widths.int_bytes : widths.long_bytes);
}

/* The type of the integers behind a pointer that C keeps. */
static Type *type_to_keep(Context *context, const CShape *target)
{
    unsigned bits = c_shape_is_integer(target) ? bits_here(context, target) : 0;
    if (bits == 0)
        return target->type;
    NumberType number = number_is_signed(target->type->number) ? NUMBER_I8 : NUMBER_U8;
    while (number_bits(number) < bits && number != target->type->number)
        number++;
    return context->types->numbers[number];
}

/* An integer of the script's may be narrowed to C's for the length of a call. */
static bool can_repack(Context *context, const Node *value, const Type *element,
                       const CDestination *to)
{
    const CShape *target = to->shape->target;
    if (!c_shape_is_integer(target) || !type_is_integer(element) || c_shape_is_byte(target))
        return false;
    if (!to->before)
        return element == type_to_keep(context, target);
    if (points_at_element(value, element))
        return element == target->type;
    return number_bits(element->number) >= number_bits(target->type->number);
}

static Node *sizes_differ(Context *context, const CShape *target, Type *element, Span span)
{
    return node_operator(context->program, OP_NE, c_size_of(context, target, span),
                         c_size_of(context, c_shape_of_type(context->types, element), span));
}

static Node *require_all(Context *context, Node *fits, const CShape *shape)
{
    Node *arguments[] = {fits, text_node(context, shape->name, fits->span)};
    return call_library(context, "_c_require_each_fit", arguments, 2, fits->span);
}

static void require_each_fit(Context *context, Node *steps, const Node *place, const CShape *shape)
{
    Program *program = context->program;
    if (!context->checks)
        return;
    Node *fits = test_of_fit(context, place, shape);
    if (type_is_integer(place->type))
        sequence_add(program, steps,
                     c_require_fit(context, fits, node_clone(program, place),
                                   arena_format(program->arena, "C's %s", shape->name)));
    else
        sequence_add(program, steps, require_all(context, fits, shape));
}

/* C may go either way from an element, so its whole array is narrowed. The rows of a fixed array
   lie end to end, and count as one. */
static CPassed repack_around(Context *context, Node *pointer, const CDestination *to)
{
    Program *program = context->program;
    const CShape *target = to->shape->target;
    Type *integer = context->types->integer;
    Node *position = node_integer(program, integer, 0, pointer->span);
    Node *length = node_integer(program, integer, 1, pointer->span);
    const Node *part = OPERAND(pointer, 0);
    do {
        Node *index = convert_position(context, node_clone(program, OPERAND(part, 1)), "an index");
        position =
            node_operator(program, OP_ADD, position,
                          node_operator(program, OP_MUL, index, node_clone(program, length)));
        part = OPERAND(part, 0);
        length =
            node_operator(program, OP_MUL, length, node_length(program, node_clone(program, part)));
    } while (part->kind == NODE_INDEX && part->type->kind == TYPE_FIXED);
    position = sequence_hold(program, to->before, position);
    length = sequence_hold(program, to->before, length);
    if (context->checks) {
        Node *operands[] = {node_clone(program, pointer), node_clone(program, position),
                            node_clone(program, length)};
        Node *fits = glue_call(context, (Glue){.action = GLUE_FITS, .shape = target}, target->name,
                               context->types->boolean, operands, 3, pointer->span);
        sequence_add(program, to->before,
                     node_if(program, context->types->nothing,
                             sizes_differ(context, target, target->type, pointer->span),
                             require_all(context, fits, target), NULL));
    }
    return (CPassed){pointer, .position = position, .length = length, .is_repacked = true};
}

/* Nothing can convert what C keeps a pointer to, so on another target this is a run-time error. */
static Node *require_same_size(Context *context, Node *value, Type *element, const CShape *target)
{
    Program *program = context->program;
    const char *message = arena_format(
        program->arena, "C cannot keep a pointer to %s, since its %s has another size here",
        c_shape_of_type(context->types, element)->word, target->name);
    Node *steps = sequence_new(program, value->span);
    sequence_add(program, steps,
                 node_if(program, context->types->nothing,
                         sizes_differ(context, target, element, value->span),
                         node_panic(program, message, value->span), NULL));
    return sequence_add(program, steps, c_pointer_from(context, value, c_void_pointer(context)));
}

/* What C only reads is narrowed in a copy, which is made only on a target that needs it. */
static CPassed repack(Context *context, Node *value, const CDestination *to)
{
    Program *program = context->program;
    const CShape *target = to->shape->target;
    if (points_at_element(value, target->type))
        return repack_around(context, value, to);
    if (value->type->kind == TYPE_POINTER) {
        require_each_fit(
            context, to->before,
            value->kind == NODE_ADDRESS ? OPERAND(value, 0) : look_through(context, value), target);
        return (CPassed){value, .is_repacked = true};
    }
    value = sequence_pin(program, to->before, value);
    require_each_fit(context, to->before, value, target);
    Node *copy = node_clone(program, value);
    if (value->type->kind == TYPE_ARRAY) {
        Node *differs = sizes_differ(context, target, value->type->element, value->span);
        copy = node_if(program, value->type, differs, copy,
                       node_new(program, NODE_ZERO, value->type, value->span));
    }
    return (CPassed){value, node_address(program, c_keep(context, to->before, copy)),
                     .is_repacked = true};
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
    if (!is_rows && !can_repack(context, value, element, to) && !c_targets_agree(own, target))
        return own->kind != target->kind || !target->type
                   ? ""
                   : arena_format(context->program->arena,
                                  "declare it with %s; 'c_cast' turns off this check",
                                  type_name(context->types, to->before
                                                                ? target->type
                                                                : type_to_keep(context, target)));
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
    if (!can_repack(context, value, element, to) ||
        (element == target->type && !c_shape_may_narrow(target)))
        return (CPassed){.value = value};
    if (to->before)
        return repack(context, value, to);
    return (CPassed){.value = require_same_size(context, value, element, target)};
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
    const CShape *own = shape_from_c(value);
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
