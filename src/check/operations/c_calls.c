/* Calls of C's functions and macros, and through its pointers. */
#include "base/c_words.h"
#include "check/operations/arguments.h"
#include "check/operations/c_glue.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/parts.h"

#include <ctype.h>
#include <string.h>

/* One of C's arguments, while it is worked out. */
typedef struct {
    CParameter parameter;
    Node *given; /* NULL if the parameter is for another */
    CPassed passed;
    bool is_place,
        is_literal; /* as the parameter's shape said, before the argument gave it another */
} Slot;

typedef struct {
    Context *context;
    const Call *call;
    const char *name; /* in C */
    const CSignature *signature;
    Slot *slots;
    uint32_t count;
    Node *before, *after;
    bool gives_callback;
} Caller;

bool c_call_may_suit(Context *context, Definition *function, const Call *call)
{
    const CSignature *signature = c_signature_of(context->checker, function);
    uint32_t count = call->arguments.count;
    return count == signature->written_count ||
           (signature->is_variadic && count > signature->written_count);
}

uint32_t c_call_score(Context *context, Definition *function, const Call *call)
{
    const CSignature *signature = c_signature_of(context->checker, function);
    uint32_t score = 1, taken = 0;
    for (uint32_t i = 0; i < signature->parameters.count; i++) {
        const CParameter *parameter = &signature->parameters.items[i];
        if (parameter->partner >= 0)
            continue;
        const Type *given = call->arguments.items[taken++]->type, *wanted = parameter->shape->type;
        score += wanted && (given->kind == TYPE_NUMBER) == (wanted->kind == TYPE_NUMBER) &&
                 type_is_real(given) == type_is_real(wanted);
        score += given == wanted;
    }
    return score;
}

static bool ends_with(const char *text, const char *ending)
{
    size_t length = strlen(text), wanted = strlen(ending);
    return length >= wanted && strcmp(text + length - wanted, ending) == 0;
}

/* A header says so only by the type or the name. */
static bool looks_like_length(Arena *arena, const CParameter *parameter)
{
    static const char *const endings[] = {"len", "length", "size", "count", "byte", "bytes", "sz"};
    if (!c_shape_is_integer(parameter->shape))
        return false;
    if (parameter->shape->is_size || !parameter->name)
        return parameter->shape->is_size;
    char *name =
        arena_format(arena, "%s", parameter->name->text + strspn(parameter->name->text, "_"));
    for (char *at = name; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (ends_with(name, endings[i]))
            return true;
    return strcmp(name, "n") == 0;
}

static Slot *slot_for(const Caller *caller, uint32_t partner)
{
    for (uint32_t i = 0; i < caller->count; i++)
        if (caller->slots[i].parameter.partner == (int32_t)partner)
            return &caller->slots[i];
    return NULL;
}

static CDestination destination_of(const Caller *caller, uint32_t index)
{
    Arena *arena = caller->context->program->arena;
    const CParameter *parameter = &caller->slots[index].parameter;
    bool is_followed = index + 1 < caller->signature->parameters.count &&
                       looks_like_length(arena, &caller->slots[index + 1].parameter);
    const char *what = parameter->name
                           ? arena_format(arena, "the parameter '%s'", parameter->name->text)
                           : arena_format(arena, "parameter %u", index + 1);
    return (CDestination){parameter->shape,
                          what,
                          caller->before,
                          caller->after,
                          is_followed || slot_for(caller, index),
                          parameter->is_scoped};
}

static bool is_free_context(const Slot *slot)
{
    const CShape *shape = slot->parameter.shape;
    return slot->given && !slot->passed.value && is_null_literal(slot->given) &&
           shape->kind == C_POINTER && shape->target->kind == C_VOID && !shape->target->is_const;
}

/* Where none is declared, it is the nearest `null`, and one after the callback sooner. */
static Slot *context_for(const Caller *caller, uint32_t callback)
{
    if (slot_for(caller, callback))
        return slot_for(caller, callback);
    for (uint32_t i = callback + 1; i < caller->count; i++)
        if (is_free_context(&caller->slots[i]))
            return &caller->slots[i];
    for (uint32_t i = callback; i-- > 0;)
        if (is_free_context(&caller->slots[i]))
            return &caller->slots[i];
    return NULL;
}

static bool takes_function(const CShape *shape)
{
    return shape->kind == C_POINTER && shape->target->kind == C_FUNCTION;
}

static void pass_callbacks(Caller *caller)
{
    for (uint32_t i = 0; i < caller->count; i++) {
        Slot *slot = &caller->slots[i];
        if (!slot->given || !type_is_function(slot->given->type) ||
            !takes_function(slot->parameter.shape))
            continue;
        Slot *context =
            c_callback_needs_context(caller->context, slot->given) ? context_for(caller, i) : NULL;
        CDestination to = destination_of(caller, i);
        slot->passed.value =
            c_callback_with(caller->context, slot->given, &to, context ? &context->passed : NULL);
        caller->gives_callback = true;
    }
}

/* In elements, or in bytes where C's pointer does not say what they are. */
static Node *length_of(Context *context, const Slot *slot)
{
    Program *program = context->program;
    Node *given = node_clone(program, slot->given);
    Node *value = given->kind == NODE_ADDRESS ? OPERAND(given, 0) : look_through(context, given);
    Type *type = value->type, *integer = context->types->integer;
    Node *length = c_length(context, value);
    if (is_null_literal(value))
        return node_integer(program, integer, 0, value->span);
    if (!length && (type->kind == TYPE_C_POINTER ||
                    !(node_is_place(value) || is_c_place(value) || node_is_constant(value)))) {
        Diagnostic *error = error_at(
            context, E_INVALID_ARGUMENT, value->span,
            "this call passes the length of this argument, which has none that it can find");
        diag_hint(context->unit, error, "pass a string, an array, or the address of a variable");
        return error_node(context, value->span);
    }
    bool has_elements = type->kind == TYPE_STRING || type_is_sequence(type);
    if (!length)
        length = has_elements ? node_length(program, value)
                              : node_integer(program, integer, 1, value->span);
    const CShape *element =
        type->kind == TYPE_C_POINTER
            ? type->shape
            : c_shape_of_type(context->types, type_is_sequence(type) ? type->element : type);
    if (slot->parameter.shape->target->kind != C_VOID || !element || c_shape_is_byte(element))
        return length;
    return node_operator(program, OP_MUL, length, c_size_of(context, element, value->span));
}

static bool needs_order(const Caller *caller, const Slot *slot)
{
    const Type *type = slot->given->type;
    if (slot_for(caller, (uint32_t)(slot - caller->slots)) || type->kind == TYPE_FUNCTION)
        return true;
    bool is_indexed =
        slot->given->kind == NODE_ADDRESS && !node_is_simple_place(OPERAND(slot->given, 0));
    return (type_is_sequence(type) || is_indexed) && slot->parameter.shape->kind == C_POINTER &&
           c_shape_is_integer(slot->parameter.shape->target) &&
           !c_shape_is_byte(slot->parameter.shape->target);
}

static bool can_wait(const Node *value)
{
    return (value->flags & NODE_FLEXIBLE && value->operands.count == 0) ||
           node_is_constant(value) || c_constant_of(value) || value->type->kind == TYPE_POINTER ||
           value->type->kind == TYPE_CALLABLE ||
           (is_c_place(value) && c_place_of(value)->shape->kind == C_ARRAY);
}

/* An argument that is used twice is evaluated ahead of the call, and so are those before it. */
static void pin_arguments(Caller *caller)
{
    Program *program = caller->context->program;
    uint32_t end = caller->count;
    while (end > 0 &&
           !(caller->slots[end - 1].given && needs_order(caller, &caller->slots[end - 1])))
        end--;
    for (uint32_t i = 0; i < end; i++) {
        Slot *slot = &caller->slots[i];
        if (slot->given && slot->given->kind == NODE_ADDRESS)
            c_pin_indexes(program, caller->before, OPERAND(slot->given, 0));
        if (!slot->given || slot->passed.value || can_wait(slot->given))
            continue;
        if (slot->parameter.shape->kind == C_POINTER)
            slot->given = c_typed_list(caller->context, slot->given, slot->parameter.shape->target);
        slot->given = i + 1 == end || slot->given->type->kind == TYPE_C_STRUCT
                          ? sequence_pin(program, caller->before, slot->given)
                          : sequence_hold(program, caller->before, slot->given);
    }
}

static void pass_arguments(Caller *caller)
{
    Context *context = caller->context;
    pin_arguments(caller);
    pass_callbacks(caller);
    for (uint32_t i = 0; i < caller->count; i++) {
        Slot *slot = &caller->slots[i];
        if (slot->parameter.partner >= 0 && !slot->passed.value)
            slot->given = slot->parameter.shape->kind == C_POINTER
                              ? node_new(context->program, NODE_ZERO, slot->parameter.shape->type,
                                         caller->call->span)
                              : length_of(context, &caller->slots[slot->parameter.partner]);
    }
    for (uint32_t i = 0; i < caller->count; i++) {
        CDestination to = destination_of(caller, i);
        if (!caller->slots[i].passed.value)
            caller->slots[i].passed = c_pass(context, caller->slots[i].given, &to);
    }
}

static bool suits_macro(Context *context, Slot *slot)
{
    Node *given = slot->given;
    slot->is_place = slot->parameter.shape->is_place;
    slot->is_literal = slot->parameter.shape->is_literal;
    if (slot->is_literal && !((given->flags & NODE_LITERAL) && type_is_integer(given->type))) {
        error_at(context, E_NOT_CONSTANT, given->span,
                 "this macro pastes its argument, which must be an integer that is written out");
        return false;
    }
    if (slot->is_literal) {
        NumberType wide =
            literal_fits(given, context->types->numbers[NUMBER_I64]) ? NUMBER_I64 : NUMBER_U64;
        slot->passed.value = convert(context, given, context->types->numbers[wide], "the macro");
    } else if (slot->is_place && (is_c_place(given) || glue_of(given, GLUE_ADDRESS))) {
        slot->passed.value = is_c_place(given) ? c_lend_place(context, given) : given;
        slot->passed.place = slot->passed.value->function->glue->place;
    } else if (slot->is_place && given->type->kind != TYPE_POINTER) {
        diag_hint(context->unit,
                  error_at(context, E_INVALID_ARGUMENT, given->span,
                           "this macro changes its argument, or takes its address"),
                  "pass a variable with '&'");
        return false;
    }
    return true;
}

/* Gives each of C's parameters its argument and its shape. False means that one has none. */
static bool fill_slots(Caller *caller, const char *name)
{
    Context *context = caller->context;
    const CSignature *signature = caller->signature;
    const NodeList *arguments = &caller->call->arguments;
    caller->count = signature->parameters.count + arguments->count - signature->written_count;
    caller->slots = ARENA_ARRAY(context->program->arena, Slot, caller->count);
    const CShape **rest = c_shapes_of_rest(context, name, arguments, signature->written_count);
    for (uint32_t i = 0, taken = 0; i < caller->count; i++) {
        Slot *slot = &caller->slots[i];
        slot->parameter = i < signature->parameters.count
                              ? signature->parameters.items[i]
                              : (CParameter){.shape = *rest++, .partner = -1};
        if (slot->parameter.partner < 0)
            slot->given = arguments->items[taken++];
        if (slot->parameter.shape && slot->given && !suits_macro(context, slot))
            return false;
        if (!slot->parameter.shape || slot->parameter.shape->kind == C_ANY)
            slot->parameter.shape = c_shape_of_value(context, slot->given);
        if (!slot->parameter.shape ||
            !require_available(context, slot->parameter.shape, name, caller->call->mark))
            return false;
    }
    return require_available(context, signature->result, name, caller->call->mark);
}

static const CShape *result_of(const Caller *caller)
{
    Types *types = caller->context->types;
    const CShape *result = caller->signature->result;
    if (result->kind == C_STRING)
        return c_shape_pointer(types, result->target);
    if (result->kind != C_ANY)
        return result;
    FOR_EACH (Node, argument, caller->call->arguments)
        if (type_is_real(argument->type))
            return c_shape_of_type(types, types->numbers[NUMBER_DOUBLE]);
    return c_shape_of_type(types, types->integer);
}

/* `pointer` is what a call through one calls. */
static Node *make_call(Caller *caller, Node *pointer)
{
    Context *context = caller->context;
    Arena *arena = context->program->arena;
    NodeList operands = {0};
    Glue glue = {.action = GLUE_CALL,
                 .shape = result_of(caller),
                 .fixed_count = caller->signature->parameters.count,
                 .is_variadic = caller->signature->is_variadic,
                 .callee = pointer ? pointer->type->shape : NULL};
    pass_arguments(caller);
    glue.gives_callback = caller->gives_callback;
    if (pointer)
        LIST_PUSH(arena, operands, pointer);
    for (uint32_t i = 0; i < caller->count; i++) {
        const Slot *slot = &caller->slots[i];
        const CPassed *passed = &slot->passed;
        LIST_PUSH(arena, glue.arguments,
                  ((CArgument){slot->parameter.shape, operands.count, passed->is_repacked,
                               passed->spare != NULL, passed->position != NULL, passed->place,
                               slot->is_place, slot->is_literal}));
        if (passed->place)
            FOR_EACH (Node, operand, passed->value->operands)
                LIST_PUSH(arena, operands, operand);
        else
            LIST_PUSH(arena, operands, passed->value);
        if (passed->spare)
            LIST_PUSH(arena, operands, passed->spare);
        if (passed->position) {
            LIST_PUSH(arena, operands, passed->position);
            LIST_PUSH(arena, operands, passed->length);
        }
    }
    Type *result = glue.shape->type ? glue.shape->type : context->types->nothing;
    return glue_call(context, glue, caller->name, result, operands.items, operands.count,
                     caller->call->span);
}

static void describe_callee(Node *call, const Ast *declaration, bool gives_callback)
{
    if (call->kind != NODE_CALL)
        return;
    const char *header = declaration ? declaration->declaration.header : NULL;
    call->function->header = header;
    call->function->calls_back = gives_callback || !header || !c_is_standard_header(header);
    if (declaration)
        call->function->span = declaration->mark;
}

static Node *release(Context *context, const Ast *declaration, const Node *text)
{
    Program *program = context->program;
    Node *pointer = node_clone(program, text);
    Glue glue = {.action = GLUE_CALL, .shape = c_shape_named(context->types, "c_void")};
    LIST_PUSH(program->arena, glue.arguments,
              ((CArgument){.shape = c_shape_pointer(context->types, text->type->shape)}));
    Node *call = glue_call(context, glue, declaration->declaration.foreign->release,
                           context->types->nothing, &pointer, 1, text->span);
    describe_callee(call, declaration, false);
    Node *is_set = node_operator(program, OP_NE, node_clone(program, text),
                                 node_new(program, NODE_ZERO, text->type, text->span));
    return node_if(program, context->types->nothing, is_set, call, NULL);
}

/* Copies a string at once, and runs what must follow the call. */
static Node *finish_call(Caller *caller, Node *call, const Ast *declaration)
{
    Context *context = caller->context;
    Program *program = context->program;
    const CShape *result = caller->signature->result;
    if (type_is_bottom(call->type))
        return sequence_end(program, caller->before, call);
    if (result->kind == C_STRING) {
        const Foreign *foreign = declaration->declaration.foreign;
        if (foreign && foreign->release) {
            call = sequence_hold(program, caller->before, call);
            sequence_add(program, caller->after, release(context, declaration, call));
        }
        call = call_library(
            context, result->type->kind == TYPE_STRING ? "_c_text_or_empty" : "_c_text_or_null",
            &call, 1, call->span);
    }
    if (caller->after->operands.count > 0) {
        call = sequence_hold(program, caller->before, call);
        sequence_add(program, caller->before, caller->after);
    }
    return sequence_end(program, caller->before, call);
}

static Node *call_with(Context *context, Call *call, const CSignature *signature,
                       const Ast *declaration, Node *pointer)
{
    Program *program = context->program;
    const char *name = declaration ? declaration->name->text : "the function";
    Node *instead = incomplete(context, call->arguments.items, call->arguments.count, call->span);
    if (instead)
        return instead;
    bool has_more = signature->is_variadic && call->arguments.count > signature->written_count;
    Caller caller = {.context = context,
                     .call = call,
                     .name = declaration ? c_spelling(declaration) : "pointer",
                     .signature = signature,
                     .before = sequence_new(program, call->span),
                     .after = sequence_new(program, call->span)};
    if (!require_positional(context, call) ||
        (!has_more && !require_argument_count(context, call, signature->written_count)) ||
        !fill_slots(&caller, name))
        return error_node(context, call->span);
    if (pointer)
        pointer = sequence_hold(program, caller.before, pointer);
    Node *node = make_call(&caller, pointer);
    describe_callee(node, declaration, caller.gives_callback);
    return finish_call(&caller, node, declaration);
}

Node *call_c_function(Context *context, Definition *function, Call *call)
{
    const Ast *ast = function->ast;
    if (!c_reason(ast))
        return call_with(context, call, c_signature_of(context->checker, function), ast, NULL);
    require_available(context, c_shape_unavailable(context->types, c_reason(ast)), ast->name->text,
                      call->mark);
    return error_node(context, call->span);
}

bool is_c_function_pointer(const Type *type)
{
    return type->kind == TYPE_C_POINTER && type->shape->kind == C_FUNCTION;
}

Node *call_c_pointer(Context *context, Node *pointer, Call *call)
{
    const CSignature *signature = c_signature_of_shape(context->checker, pointer->type->shape);
    if (context->checks)
        pointer = call_library(context, "_c_not_null", &pointer, 1, pointer->span);
    return call_with(context, call, signature, NULL, pointer);
}
