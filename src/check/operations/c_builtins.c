/* The built-in functions that copy out of C's memory, and the text of C's values. */
#include "check/infer/instances.h"
#include "check/operations/c_glue.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/parts.h"
#include "check/operations/show.h"

#include <string.h>

#define ARGUMENT(position) (call->arguments.items[position])

/* How many elements to copy: the count, which must be within an array, or else all of that. NULL
   means that there is neither. */
static Node *count_of(Context *context, const Call *call, Node *length)
{
    if (call->arguments.count == 1)
        return length;
    Node *count = convert_position(context, ARGUMENT(1), "the count");
    return length ? call_library(context, "_c_count", (Node *[]){count, length}, 2, call->span)
                  : count;
}

Node *check_c_string(Context *context, Call *call)
{
    Node *source = look_through(context, ARGUMENT(0));
    const Type *type = source->type;
    if ((type->kind == TYPE_ARRAY || (type->kind == TYPE_FIXED && type->length > 0)) &&
        type_is_integer(type->element) && number_bits(type->element->number) == 8) {
        ARGUMENT(0) = source;
        return call_library(context, "_c_text_in", call->arguments.items, call->arguments.count,
                            call->span);
    }
    if (type->kind != TYPE_C_POINTER ||
        (type->shape->kind != C_VOID && !c_shape_is_byte(type->shape)))
        return NULL;
    Node *count = count_of(context, call, c_bound(context, source));
    const char *name = call->arguments.count == 2 ? "_c_bytes" : "_c_text";
    return call_library(context, name, (Node *[]){source, count}, count ? 2 : 1, call->span);
}

Node *check_c_array(Context *context, Call *call)
{
    Node *source = ARGUMENT(0);
    if (source->type->kind != TYPE_C_POINTER)
        return NULL;
    Node *length =
        call->arguments.count == 1 ? c_length(context, source) : c_bound(context, source);
    Node *count = count_of(context, call, length);
    if (source->type->shape->kind == C_VOID)
        source = c_pointer_from(
            context, source,
            c_shape_pointer(context->types, c_shape_named(context->types, "c_uchar"))->type);
    const CShape *element = source->type->shape;
    if (!count || !element->type || element->kind == C_ARRAY)
        return NULL;
    Node *empty = node_new(context->program, NODE_ZERO, type_array(context->types, element->type),
                           call->span);
    return call_library(context, "_c_array", (Node *[]){source, count, empty}, 3, call->span);
}

Node *check_c_cast(Context *context, Call *call)
{
    Types *types = context->types;
    Node *value = ARGUMENT(0);
    const char *target = value->type->kind == TYPE_STRING ? "c_char" : "c_void";
    CDestination to = {
        .shape = c_shape_pointer(types, c_shape_const(types, c_shape_named(types, target))),
        .what = "'c_cast'",
        .has_length = true};
    if (type_is_integer(value->type)) {
        value = convert_number(context, value, types->numbers[NUMBER_U64]);
        return call_library(context, "tg_c_pointer_at", &value, 1, call->span);
    }
    if (type_is_function(value->type))
        to.shape = c_shape_of_value(context, value);
    if (!to.shape)
        return error_node(context, call->span);
    if (!context_is_library(context))
        value = c_pass(context, value, &to).value;
    return c_pointer_from(context, value, c_void_pointer(context));
}

Node *c_size_of(Context *context, const CShape *shape, Span span)
{
    if (!require_available(context, shape, "this type", span))
        return error_node(context, span);
    bool is_known = shape->kind == C_STRUCT ? shape->name && !c_struct_is_opaque(shape->type)
                                            : shape->type != NULL;
    if (is_known)
        return glue_call(context, (Glue){.action = GLUE_SIZE, .shape = shape},
                         shape->word ? shape->word : "value", context->types->integer, NULL, 0,
                         span);
    error_at(context, E_C_OPAQUE, span, "the size of %s is not known",
             c_shape_describe(context->program->arena, shape));
    return error_node(context, span);
}

Node *c_distance(Context *context, Node *to, Node *from, Span span)
{
    const CShape *element = to->type->shape;
    if (element->kind == C_VOID)
        element = c_shape_named(context->types, "c_char");
    return call_library(context, "_c_distance",
                        (Node *[]){to, from, c_size_of(context, element, span)}, 3, span);
}

Node *check_c_sizeof(Context *context, Call *call)
{
    Node *value = ARGUMENT(0), *length = c_length(context, value);
    if (length)
        return node_operator(context->program, OP_MUL, length,
                             c_size_of(context, value->type->shape, call->span));
    const CShape *shape =
        is_c_place(value) ? c_place_of(value)->shape : c_shape_of_type(context->types, value->type);
    return shape ? c_size_of(context, shape, call->span) : NULL;
}

static void show_text(Context *context, Node *steps, const char *text)
{
    Node *node = node_text(context->program, text, strlen(text), steps->span);
    sequence_add(context->program, steps,
                 show_value(context, built_parameter(context, 0, "out"), node, false));
}

/* An array of bytes is shown as its text. NULL means that the field cannot be shown. */
static Node *value_to_show(Context *context, Node *field)
{
    const CShape *shape = c_place_of(field)->shape;
    if (shape->kind != C_ARRAY)
        return shape->kind == C_STRUCT && !shape->name ? NULL : field;
    if (shape->length == 0 || (shape->target->kind == C_STRUCT && !shape->target->name))
        return NULL;
    Call call = call_new(context, NULL, &field, 1, field->span);
    return shape->target->is_char ? check_c_string(context, &call) : check_c_array(context, &call);
}

static Node *build_show_struct(Context *context)
{
    Program *program = context->program;
    const Type *type = built_parameter(context, 1, "value")->type;
    Node *steps = sequence_new(program, context->function->span);
    const char *before = arena_format(program->arena, "%s {", type->name->text);
    FOR_EACH (Ast, field, type->c_declarations.items[0]->list) {
        if (c_shape_declared(context->checker, field)->kind == C_UNAVAILABLE)
            continue;
        Node *value = value_to_show(context, c_member(context, built_parameter(context, 1, "value"),
                                                      field->name, steps->span));
        if (!value)
            continue;
        show_text(context, steps,
                  arena_format(program->arena, "%s %s: ", before, field->name->text));
        sequence_add(program, steps,
                     show_value(context, built_parameter(context, 0, "out"), value, true));
        before = ",";
    }
    show_text(context, steps,
              steps->operands.count > 0 ? " }" : arena_format(program->arena, "%s}", before));
    return steps;
}

Node *show_c_value(Context *context, Node *out, Node *value)
{
    Node *contents = c_length(context, value) ? value_to_show(context, value) : NULL;
    if (contents)
        return show_value(context, out, contents, false);
    Type *type = value->type;
    Node *arguments[] = {out, value};
    if (type->kind == TYPE_C_POINTER || c_struct_is_opaque(type))
        return call_library(context,
                            type->shape->kind == C_FUNCTION || type->kind != TYPE_C_POINTER
                                ? "_show_function"
                                : "_show_c_pointer",
                            arguments, 2, value->span);
    Function *show =
        instantiate_built(context, "show", build_show_struct, (Type *[]){out->type, type}, 2,
                          context->types->nothing, value->span);
    return node_call(context->program, show, arguments, 2, value->span);
}
