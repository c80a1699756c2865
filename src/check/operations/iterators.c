#include "check/operations/iterators.h"

#include "check/infer/dispatch.h"
#include "check/infer/instances.h"
#include "check/operations/calls.h"
#include "check/operations/overloads.h"
#include "check/operations/parts.h"
#include "check/types/annotations.h"

static Node *resume_case(Context *context, Node *frame, uint32_t index)
{
    (void)index;
    Node *pointer = node_address(context->program, frame);
    return node_call(context->program, frame->type->next, &pointer, 1, frame->span);
}

static Node *build_next(Context *context)
{
    Function *next = context->function;
    return dispatch(context, look_through(context, built_parameter(context, 0, "generator")),
                    resume_case, node_new(context->program, NODE_ZERO, next->result, next->span));
}

static Function *next_function(Context *context, Type *generator, Span span)
{
    if (generator->kind == TYPE_FRAME)
        return generator->next;
    Type *pointer = type_pointer(context->types, generator);
    Function *next = instantiate_built(context, "next", build_next, &pointer, 1,
                                       type_optional(context->types, generator->element), span);
    next->resumes = true;
    return next;
}

/* Lowering gives it the generator's body. */
static Function *next_of_frame(Context *context, Type *frame)
{
    Function *next = function_new(context->program, unit_name(context->unit, "next"), frame->span);
    next->resumes = true;
    next->result = type_optional(context->types, frame->element);
    function_add_parameter(context->program, next, unit_name(context->unit, "frame"),
                           type_pointer(context->types, frame));
    return next;
}

static void add_to_key(Buffer *key, const void *part)
{
    buffer_add(key, (const char *)&part, sizeof part);
}

/* A frame's type outlasts a trial of the program, and the function that the trial made. */
static Buffer frame_key(const Function *generator, const Type *element)
{
    const Instance *instance = generator->instance;
    Buffer key = {0};
    add_to_key(&key, instance->definition);
    add_to_key(&key, element);
    add_to_key(&key, instance->infers_result ? NULL : generator->result);
    FOR_EACH (Variable, parameter, generator->parameters)
        add_to_key(&key, parameter->type);
    for (uint32_t i = 0; instance->bindings && i < instance->definition->type_parameters.count; i++)
        add_to_key(&key, instance->bindings->of[i]);
    return key;
}

static Type *frame_new(Context *context, Type *element)
{
    const Function *generator = context->function;
    Type *frame = type_new(context->types, TYPE_FRAME);
    frame->element = element;
    type_count_in(frame, element);
    frame->name = generator->name;
    frame->span = generator->span;
    type_add_field(context->types, frame, unit_name(context->unit, "point"),
                   context->types->integer);
    FOR_EACH (Variable, parameter, generator->parameters)
        type_add_field(context->types, frame, parameter->name, parameter->type);
    frame->next = next_of_frame(context, frame);
    return frame;
}

Type *frame_type(Context *context, Type *element)
{
    Table *frames = &context->checker->callables;
    Buffer key = frame_key(context->function, element);
    Type *frame = table_find(frames, key.bytes, key.length);
    if (!frame) {
        frame = frame_new(context, element);
        table_add(frames, context->program->arena, key.bytes, key.length, frame);
    }
    buffer_release(&key);
    return frame;
}

Node *call_next(Context *context, Call *call)
{
    Program *program = context->program;
    Node *generator = call->arguments.items[0], *steps = sequence_new(program, call->span);
    if (!require_argument_count(context, call, 1))
        return error_node(context, call->span);
    if (!node_is_place(generator)) {
        generator = sequence_hold(program, steps, generator);
        generator->variable->is_constant = false;
    } else if (!require_mutable(context, generator, "let 'next' change")) {
        return error_node(context, call->span);
    }
    Node *pointer = node_address(program, generator);
    return sequence_end(program, steps,
                        node_call(program, next_function(context, generator->type, call->span),
                                  &pointer, 1, call->span));
}

/* The method `next(self)`, or NULL. */
static Definition *next_method(Context *context, const Type *type)
{
    if (!type->definition)
        return NULL;
    for (const Symbol *method = method_of(type, unit_name(context->unit, "next")); method;
         method = method->outer)
        if (definition_has_self(method->definition) && method->definition->ast->list.count == 1)
            return method->definition;
    return NULL;
}

static Type *item_of_method(Context *context, Type *type, Span span, Function **next)
{
    Definition *method = next_method(context, type);
    if (!method)
        return NULL;
    Node *self = node_new(context->program, NODE_ZERO, type, span);
    Call call = call_new(context, method->name, &self, 1, span);
    const Node *step = call_definition(context, method, &call);
    if (type_is_bottom(step->type))
        return context->types->error;
    if (step->type->kind != TYPE_OPTIONAL)
        return NULL;
    *next = step->function;
    return step->type->element;
}

Type *item_type(Context *context, Type *type, Span span, Function **next)
{
    Types *types = context->types;
    *next = NULL;
    switch (type->kind) {
    case TYPE_ARRAY:
    case TYPE_FIXED:
        return type->element;
    case TYPE_STRING:
        return types->numbers[NUMBER_U8];
    case TYPE_SET:
        return type->key;
    case TYPE_MAP:
        return type_tuple(types, (Type *[]){type->key, type->element}, 2);
    case TYPE_FRAME:
    case TYPE_GENERATOR:
        *next = next_function(context, type, span);
        return type->element;
    default:
        return type_is_bottom(type) ? type : item_of_method(context, type, span, next);
    }
}

Symbol *iterator_function(Context *context, const Symbol *symbol, Call *call)
{
    if (!symbol->is_prelude || call->arguments.count == 0)
        return NULL;
    Type *type = call->arguments.items[0]->type;
    type = type->kind == TYPE_POINTER ? type->element : type;
    /* A map or a set has a `contains` of its own, which walks nothing. */
    bool is_table = (type->kind == TYPE_SET || type->kind == TYPE_MAP) &&
                    !context->rules->library_names &&
                    symbol->name != unit_name(context->unit, "contains");
    if (!is_table && !type_is_generator(type) && !next_method(context, type))
        return NULL;
    const Symbol *functions =
        names_in_library(&context->checker->names, unit_name(context->unit, "_Iterators"));
    Symbol *function = method_of(functions->type, symbol->name);
    Function *next;
    if (!function || function == symbol || !item_type(context, type, call->span, &next))
        return NULL;
    call->arguments.items[0] = look_through(context, call->arguments.items[0]);
    return function;
}

Node *check_yield(Context *context, Call *call)
{
    /* A script's own `yield` makes no generator, whether or not it suits the arguments. */
    if (!context->function->is_generator || call->closure || call->has_receiver)
        return NULL;
    Node *value = call->arguments.count > 0 ? call->arguments.items[0]
                                            : node_unit(context->program, call->span);
    if (type_is_bottom(storable_type(context, value->type, value->span)))
        value = error_around(context, value);
    Node *yield = statement_new(context->program, NODE_YIELD, call->span, value, NULL);
    LIST_PUSH(context->program->arena, context->yields, yield);
    return yield;
}

/* What cannot be walked is reported by the caller's own loop. */
static Type *item_of_argument(Context *context, const Call *call)
{
    Function *next;
    Type *item = item_type(context, call->arguments.items[0]->type, call->span, &next);
    return item ? item : context->types->error;
}

Node *check_array_for(Context *context, Call *call)
{
    Type *array = type_array(context->types, item_of_argument(context, call));
    return node_new(context->program, NODE_ZERO, array, call->span);
}

Node *check_zero_sum(Context *context, Call *call)
{
    Type *item = item_of_argument(context, call), *integer = context->types->integer;
    bool is_narrow = type_widens(item, integer);
    return node_new(context->program, NODE_ZERO, is_narrow ? integer : item, call->span);
}
