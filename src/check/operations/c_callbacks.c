/* A script's function as a pointer that C calls. What it captured, and a library's state, travel
   through the `void *` that C hands back. */
#include "check/infer/budgets.h"
#include "check/infer/instances.h"
#include "check/operations/c_glue.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/parts.h"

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

/* The parameter that is written as a script's pointer, and so takes a shared value; or UINT32_MAX.
 */
static uint32_t shared_position(Context *context, const Type *function, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++) {
        const Type *written = callable_parameter(context, function, i);
        if (written && written->kind == TYPE_POINTER)
            return i;
    }
    return UINT32_MAX;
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
        error_at(context, E_C_CALLBACK, span, "C calls this as %s, which it does not suit",
                 describe_function(context, pointer->target));
    diag_hint(context->unit, error,
              "a library's plain export must take and give C's own numbers and CPtrs");
    return error_node(context, span);
}

/* The shared value with this pointer, on loan to the end of the entry. */
static Node *borrow_shared(Context *context, Node *steps, Node *pointer, Type *type)
{
    Program *program = context->program;
    Node *none = node_new(program, NODE_ZERO, type_array(context->types, type), pointer->span);
    Node *loan =
        c_keep(context, steps,
               call_library(context, "_c_borrow", (Node *[]){pointer, none}, 2, pointer->span));
    if (type_is_bottom(loan->type))
        return loan;
    Node *held = select_field(context, loan, unit_name(context->unit, "held"), loan->span);
    Node *first = node_integer(program, context->types->integer, 0, loan->span);
    return node_address(program, node_index(program, held, first));
}

static Node *call_callback(Context *context, uint32_t count)
{
    Program *program = context->program;
    Span span = context->function->span;
    Node *steps = sequence_new(program, span), *callee = built_parameter(context, 0, "captured");
    Call call = call_new(context, NULL, NULL, 0, span);
    for (uint32_t i = 0; i < count; i++)
        LIST_PUSH(program->arena, call.arguments, built_parameter(context, i + 1, "argument"));
    uint32_t shared = shared_position(context, callee->type, count);
    if (shared != UINT32_MAX)
        call.arguments.items[shared] =
            borrow_shared(context, steps, call.arguments.items[shared],
                          callable_parameter(context, callee->type, shared)->element);
    return sequence_end(program, steps, call_value(context, callee, &call));
}

static Node *result_for_c(Context *context, Node *value)
{
    Program *program = context->program;
    Function *entry = context->function;
    const CShape *result = entry->instance->c_result;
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

static Node *build_entry(Context *context)
{
    return result_for_c(context, call_callback(context, context->function->parameters.count - 1));
}

static bool takes(const Type *function, uint32_t count)
{
    if (function->kind == TYPE_FUNCTION)
        return function->parameters.count == count;
    return callable_may_suit(function, &(Type){.parameters.count = count});
}

/* The function may leave out the `void *`. */
static Function *entry_for(Context *context, const Node *function, Callback *callback)
{
    const CShape *shape = callback->shape;
    uint32_t count = shape->parameters.count;
    bool leaves_out = callback->context != CONTEXT_SHARED && callback->context_at != UINT32_MAX &&
                      !takes(function->type, count);
    callback->leaves_out_context = leaves_out;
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

/* The address of the one top-level variable that the library has for this type. */
static Node *shelf_for(Context *context, Type *type, Span span)
{
    Program *program = context->program;
    Variable *shelf = table_find(&context->checker->c_shelves, &type->id, sizeof type->id);
    if (!shelf) {
        shelf = variable_new(program, unit_name(context->unit, "kept_for_c"), type, (Span){0});
        shelf->is_top_level = true;
        table_add(&context->checker->c_shelves, program->arena, &type->id, sizeof type->id, shelf);
    }
    return node_address(program, node_variable(program, shelf, span));
}

Node *check_c_shelf(Context *context, Call *call)
{
    return shelf_for(context, call->arguments.items[0]->type, call->span);
}

static Node *state_pointer(Context *context, Span span)
{
    Type *pointer = c_void_pointer(context);
    if (!context->unit->settings.library)
        return node_new(context->program, NODE_ZERO, pointer, span);
    return glue_call(context, (Glue){.action = GLUE_STATE}, "state", pointer, NULL, 0, span);
}

Node *check_c_state(Context *context, Call *call)
{
    return state_pointer(context, call->span);
}

/* Nothing tells when C is done with a cell, so it stays for as long as the script's variables. */
static Node *keep_cell(Context *context, Node *cell)
{
    Type *type = type_array(context->types, type_array(context->types, cell->type));
    Node *arguments[] = {shelf_for(context, type, cell->span), cell};
    return call_library(context, "_c_keep", arguments, 2, cell->span);
}

static Node *make_context(Context *context, Node *function, Callback *callback, Node *steps)
{
    Program *program = context->program;
    Span span = function->span;
    Node *state = state_pointer(context, span);
    if (callback->context == CONTEXT_STATE)
        return state;
    callback->cell = type_tuple(context->types, (Type *[]){state->type, function->type}, 2);
    Node *cell = node_of(program, NODE_MAKE, callback->cell, span, (Node *[]){state, function}, 2);
    if (!callback->is_scoped)
        return keep_cell(context, cell);
    return c_pointer_from(context, node_address(program, c_keep(context, steps, cell)),
                          state->type);
}

static bool is_void_pointer(const CShape *shape)
{
    return shape->kind == C_POINTER && shape->target->kind == C_VOID;
}

static bool has_void_pointer(const CShape *function)
{
    FOR_EACH (const CShape, parameter, function->parameters)
        if (is_void_pointer(parameter))
            return true;
    return false;
}

static Node *report_no_context(Context *context, const Node *function, const CShape *shape)
{
    Diagnostic *error =
        error_at(context, E_C_CALLBACK, function->span, "%s, so C must hand it back a 'void *'",
                 captures(function) ? "this function holds values of its own"
                                    : "this is a library's function");
    if (c_context_position(shape) != UINT32_MAX)
        diag_hint(context->unit, error,
                  "if this call takes that 'void *' too, pass 'null' for it; it serves one lambda");
    if (has_void_pointer(shape))
        diag_hint(context->unit, error,
                  "if another call registers it, register 'c_share(state).pointer', and write the "
                  "parameter as in 'fun(state: State*)'");
    else if (!context->unit->settings.library)
        diag_hint(context->unit, error,
                  "C offers none here: use top-level variables, which are not captured; or "
                  "'c_share' and 'c_borrow', if a call of C's gives a 'void *' back");
    if (!captures(function))
        diag_hint(context->unit, error, "a plain export, 'export \"name\" fun', needs none");
    return error_node(context, function->span);
}

static bool can_share(Context *context, const Node *function, const CShape *parameter)
{
    const char *fault = NULL, *hint = NULL;
    if (!is_void_pointer(parameter)) {
        fault = "has a script's pointer where C passes no 'void *'";
        hint = "write C's own pointers as 'CPtr<T>'";
    } else if (captures(function)) {
        fault = "takes a shared value, so it can hold no values of its own";
        hint = "move what it captures into the shared value";
    } else if (!names_in_library(&context->checker->names, unit_name(context->unit, "c_share"))) {
        fault = "takes a shared value, but the program shares none";
        hint = "give C 'c_share(value).pointer', or write the parameter as 'CPtr<T>'";
    }
    if (fault)
        diag_hint(context->unit,
                  error_at(context, E_C_CALLBACK, function->span, "this callback %s", fault), "%s",
                  hint);
    return !fault;
}

Node *c_callback(Context *context, Node *function, const CDestination *to)
{
    return c_callback_with(context, function, to, NULL);
}

Node *c_callback_with(Context *context, Node *function, const CDestination *to, CPassed *cell)
{
    Program *program = context->program;
    budget_callback(context->checker, function->span);
    Callback *callback = ARENA_NEW(program->arena, Callback);
    const CShape *shape = callback->shape = to->shape->target;
    callback->is_scoped = to->is_scoped;
    uint32_t shared = shared_position(context, function->type, shape->parameters.count);
    callback->context_at = shared != UINT32_MAX ? shared : c_context_position(shape);
    if (shared != UINT32_MAX) {
        if (!can_share(context, function, shape->parameters.items[shared]))
            return error_node(context, function->span);
        callback->context = CONTEXT_SHARED;
    } else if (c_callback_needs_context(context, function)) {
        if (!cell || callback->context_at == UINT32_MAX)
            return callable_c_name(function->type) ? export_pointer(context, function, to->shape)
                                                   : report_no_context(context, function, shape);
        callback->context = captures(function) ? CONTEXT_CELL : CONTEXT_STATE;
    }
    callback->entry = callback->guarded = entry_for(context, function, callback);
    if (!callback->entry)
        return error_node(context, function->span);
    if (cell && (callback->context == CONTEXT_CELL || callback->context == CONTEXT_STATE))
        *cell = (CPassed){.value = make_context(context, function, callback, to->before)};
    Node *steps = sequence_new(program, function->span);
    if (!captures(function) && function->kind != NODE_ZERO)
        sequence_add(program, steps, function);
    const Name *name = function->type->name;
    return sequence_end(program, steps,
                        glue_call(context, (Glue){.action = GLUE_CALLBACK, .callback = callback},
                                  name ? name->text : "lambda", to->shape->type, NULL, 0,
                                  function->span));
}
