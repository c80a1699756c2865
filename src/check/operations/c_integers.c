/* A script's integers where C's may be narrower: alone, behind a pointer, and beside C's own. */
#include "check/operations/c_glue.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/operators.h"
#include "check/operations/parts.h"

#include <string.h>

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

const CShape *c_shape_given(const Node *value)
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
    if (!c_shape_given(*size))
        return NULL;
    *size = call_library(context, "_c_signed", size, 1, (*size)->span);
    return apply_binary(context, op, left, right, mark);
}

Node *operate_on_c_integer(Context *context, Op op, Node *left, Node *right, Span mark)
{
    Typing typing = operator_of(op)->typing;
    if (!type_is_integer(left->type) || !type_is_integer(right->type) ||
        (!c_shape_given(left) && !c_shape_given(right)))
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
    const CShape *own = c_shape_given(value);
    const CPlace *constant = c_constant_of(value);
    if (value->flags & NODE_LITERAL)
        return literal_fits(value, sure);
    if (constant && constant->value && !c_constant_overflows(value, sure))
        return true;
    return type_widens(value->type, sure) ||
           (own && own->name && strcmp(own->name, shape->name) == 0);
}

Node *c_pass_integer(Context *context, Node *value, const CDestination *to)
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

Type *c_type_to_keep(Context *context, const CShape *target)
{
    unsigned bits = c_shape_is_integer(target) ? bits_here(context, target) : 0;
    if (bits == 0)
        return target->type;
    NumberType number = number_is_signed(target->type->number) ? NUMBER_I8 : NUMBER_U8;
    while (number_bits(number) < bits && number != target->type->number)
        number++;
    return context->types->numbers[number];
}

bool c_can_repack(Context *context, const Node *value, const Type *element, const CDestination *to)
{
    const CShape *target = to->shape->target;
    if (!c_shape_is_integer(target) || !type_is_integer(element) || c_shape_is_byte(target))
        return false;
    if (!to->before)
        return element == c_type_to_keep(context, target);
    if (points_at_element(value, element))
        return element == target->type;
    return number_bits(element->number) >= number_bits(target->type->number);
}

static Node *sizes_differ(Context *context, const CShape *target, Type *element, Span span)
{
    Node *size = c_size_of(context, target, span);
    return node_operator(context->program, OP_NE, size,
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
        Node *differ = sizes_differ(context, target, target->type, pointer->span);
        sequence_add(program, to->before,
                     node_if(program, context->types->nothing, differ,
                             require_all(context, fits, target), NULL));
    }
    return (CPassed){pointer, .position = position, .length = length, .is_repacked = true};
}

Node *c_require_same_size(Context *context, Node *value, Type *element, const CShape *target)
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

CPassed c_repack(Context *context, Node *value, const CDestination *to)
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
