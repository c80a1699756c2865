/* A script's function as a pointer that C calls. What it captured, and a library's state, travel
   through the `void *` that C hands back. */
#include "check/infer/instances.h"
#include "check/operations/c_glue.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"

uint32_t c_context_position(const CShape *function)
{
    uint32_t position = UINT32_MAX, count = 0;
    FOR_EACH (const CShape, parameter, function->parameters) {
        if (parameter->is_context)
            return parameter_at;
        if (parameter->kind == C_POINTER && parameter->target->kind == C_VOID &&
            !parameter->target->is_const) {
            position = parameter_at;
            count++;
        }
    }
    return count == 1 ? position : UINT32_MAX;
}

static bool captures(const Node *function)
{
    return function->type->kind == TYPE_FUNCTION || function->type->fields.count > 0;
}

bool c_callback_needs_context(const Context *context, const Node *function)
{
    return captures(function) || context->unit->settings.library;
}

static bool crosses_as_it_is(const Type *type, const CShape *shape)
{
    if (type->kind != TYPE_C_POINTER)
        return shape->kind == C_NUMBER && type == shape->type;
    return shape->kind == C_POINTER && type->shape->kind != C_FUNCTION &&
           c_targets_agree(type->shape, shape->target);
}

static bool export_suits(const Type *signature, const CShape *shape)
{
    bool suits =
        signature && signature->parameters.count == shape->parameters.count &&
        (shape->target->kind == C_VOID || crosses_as_it_is(signature->element, shape->target));
    for (uint32_t i = 0; suits && i < shape->parameters.count; i++)
        suits = crosses_as_it_is(signature->parameters.items[i], shape->parameters.items[i]);
    return suits;
}

static const char *describe_function(Context *context, const CShape *shape)
{
    CShape unnamed = {.kind = C_FUNCTION, .target = shape->target, .parameters = shape->parameters};
    return c_shape_describe(context->program->arena, &unnamed);
}

/* A library's plain export needs no state, so C need hand it nothing. */
static Node *export_pointer(Context *context, const Node *function, const CShape *pointer)
{
    Span span = function->span;
    if (export_suits(callable_signature(context, function->type, span), pointer->target))
        return glue_call(context, (Glue){.action = GLUE_EXPORT, .shape = pointer->target},
                         callable_c_name(function->type), pointer->type, NULL, 0, span);
    Diagnostic *error =
        error_at(context, E_C_TYPE, span, "C calls this as %s, which it does not suit",
                 describe_function(context, pointer->target));
    diag_hint(context->unit, error,
              "a library's plain export must take and give C's own numbers and CPtrs");
    return error_node(context, span);
}

static Node *build_entry(Context *context)
{
    Program *program = context->program;
    Function *entry = context->function;
    const CShape *result = entry->instance->c_result;
    Call call = call_new(context, NULL, NULL, 0, entry->span);
    for (uint32_t i = 1; i < entry->parameters.count; i++)
        LIST_PUSH(program->arena, call.arguments, built_parameter(context, i, "argument"));
    Node *value = call_value(context, built_parameter(context, 0, "captured"), &call);
    if (result->kind == C_VOID) {
        Node *steps = sequence_add(program, sequence_new(program, value->span), value);
        return sequence_add(program, steps, node_unit(program, value->span));
    }
    const char *what = "the callback's result";
    if (result->kind == C_NUMBER)
        value = c_pass(context, value, &(CDestination){.shape = result, .what = what}).value;
    return type_is_integer(value->type) && type_is_integer(entry->result)
               ? convert_number(context, value, entry->result)
               : convert(context, value, entry->result, what);
}

static bool takes(const Type *function, uint32_t count)
{
    if (function->kind == TYPE_FUNCTION)
        return function->parameters.count == count;
    return callable_may_suit(function, &(Type){.parameters.count = count});
}

/* The function may leave out the `void *`. */
static Function *entry_for(Context *context, const Node *function, const Callback *callback)
{
    const CShape *shape = callback->shape;
    uint32_t count = shape->parameters.count;
    bool leaves_out = callback->context_at != UINT32_MAX && !takes(function->type, count);
    if (!takes(function->type, count - leaves_out)) {
        error_at(context, E_ARGUMENT_COUNT, function->span,
                 "C calls this as %s, but it takes another number of arguments",
                 describe_function(context, shape));
        return NULL;
    }
    TypeList types = {0};
    LIST_PUSH(context->program->arena, types, function->type);
    FOR_EACH (const CShape, parameter, shape->parameters)
        if (!leaves_out || parameter_at != callback->context_at)
            LIST_PUSH(context->program->arena, types, parameter->type);
    Type *result = shape->target->type ? shape->target->type : context->types->nothing;
    Function *entry = instantiate_built(context, "callback", build_entry, types.items, types.count,
                                        result, function->span);
    entry->instance->c_result = shape->target;
    return entry;
}

/* The variable in which all the cells of one type are kept. */
static Node *shelf_for(Context *context, Type *cell, Span span)
{
    Program *program = context->program;
    Variable *shelf = table_find(&context->checker->c_shelves, &cell->id, sizeof cell->id);
    if (!shelf) {
        shelf =
            variable_new(program, unit_name(context->unit, "kept_for_c"),
                         type_array(context->types, type_array(context->types, cell)), (Span){0});
        shelf->is_top_level = true;
        table_add(&context->checker->c_shelves, program->arena, &cell->id, sizeof cell->id, shelf);
    }
    return node_variable(program, shelf, span);
}

static Node *make_context(Context *context, Node *function, Callback *callback, Node *steps,
                          bool is_scoped)
{
    Program *program = context->program;
    Span span = function->span;
    Type *pointer = c_void_pointer(context);
    Node *state = context->unit->settings.library ? glue_call(context, (Glue){.action = GLUE_STATE},
                                                              "state", pointer, NULL, 0, span)
                                                  : node_new(program, NODE_ZERO, pointer, span);
    callback->context = captures(function) ? CONTEXT_CELL : CONTEXT_STATE;
    if (callback->context == CONTEXT_STATE)
        return state;
    callback->cell = type_tuple(context->types, (Type *[]){pointer, function->type}, 2);
    Node *cell = node_binary(program, NODE_MAKE, callback->cell, span, state, function);
    if (is_scoped)
        return c_pointer_from(context, node_address(program, c_keep(context, steps, cell)),
                              pointer);
    Node *shelf = node_address(program, shelf_for(context, callback->cell, span));
    return call_library(context, "_c_keep", (Node *[]){shelf, cell}, 2, span);
}

static Node *report_no_context(Context *context, const Node *function, const CShape *shape)
{
    Diagnostic *error =
        error_at(context, E_C_TYPE, function->span, "%s, so C must hand it back a 'void *'",
                 captures(function) ? "this function holds values of its own"
                                    : "this is a library's function");
    if (c_context_position(shape) != UINT32_MAX)
        diag_hint(context->unit, error, "pass 'null' for the 'void *' that goes with it");
    else if (captures(function) && !context->unit->settings.library)
        diag_hint(context->unit, error,
                  "C offers no single one here: use top-level variables, which are not captured, "
                  "or declare which it is with 'c_context'");
    else
        diag_hint(context->unit, error, "C offers no single one here; 'c_context' declares which");
    if (!captures(function))
        diag_hint(context->unit, error, "a plain export, 'export \"name\" fun', needs none");
    return error_node(context, function->span);
}

Node *c_callback(Context *context, Node *function, const CDestination *to, Node **cell,
                 bool is_scoped)
{
    Program *program = context->program;
    Callback *callback = ARENA_NEW(program->arena, Callback);
    callback->shape = to->shape->target;
    callback->context_at = c_context_position(callback->shape);
    if (c_callback_needs_context(context, function) &&
        (!cell || callback->context_at == UINT32_MAX))
        return callable_c_name(function->type)
                   ? export_pointer(context, function, to->shape)
                   : report_no_context(context, function, callback->shape);
    callback->entry = callback->guarded = entry_for(context, function, callback);
    if (!callback->entry)
        return error_node(context, function->span);
    Node *steps = sequence_new(program, function->span);
    if (cell && c_callback_needs_context(context, function))
        *cell = make_context(context, function, callback, to->before, is_scoped);
    if (!captures(function) && function->kind != NODE_ZERO)
        sequence_add(program, steps, function);
    const Name *name = function->type->name;
    return sequence_end(program, steps,
                        glue_call(context, (Glue){.action = GLUE_CALLBACK, .callback = callback},
                                  name ? name->text : "lambda", to->shape->type, NULL, 0,
                                  function->span));
}
