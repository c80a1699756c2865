#include "check/operations/callables.h"

#include "check/infer/dispatch.h"
#include "check/infer/instances.h"
#include "check/operations/calls.h"
#include "check/operations/convert.h"
#include "check/operations/values.h"
#include "check/types/annotations.h"
#include "check/types/unify.h"

static void add_captures(Context *context, Callable *callable, const Definition *function)
{
    FOR_EACH (Symbol, capture, function->captures) {
        bool is_known = false;
        FOR_EACH (Symbol, known, callable->captures)
            is_known |= known == capture;
        if (!is_known)
            LIST_PUSH(context->program->arena, callable->captures, capture);
    }
}

static Type *callable_type(Context *context, const Callable *callable, const NodeList *captured)
{
    Arena *arena = context->program->arena;
    const uintptr_t identity[] = {(uintptr_t)callable->lambda,
                                  (uintptr_t)callable->symbol,
                                  (uintptr_t)callable->enumeration,
                                  callable->op,
                                  callable->index,
                                  (uintptr_t)callable->bindings};
    Buffer key = {0};
    buffer_add(&key, (const char *)identity, sizeof identity);
    FOR_EACH (Node, value, *captured)
        buffer_add(&key, (const char *)&value->type->id, sizeof value->type->id);
    Type *type = table_find(&context->checker->callables, key.bytes, key.length);
    if (!type) {
        Callable *kept = ARENA_NEW(arena, Callable);
        *kept = *callable;
        type = type_new(context->types, TYPE_CALLABLE);
        type->callable = kept;
        if (callable->lambda)
            type->span = callable->lambda->ast->mark;
        type->name = callable->op != OP_NONE
                         ? unit_name(context->unit, operator_of(callable->op)->word)
                         : callable->name;
        FOR_EACH (Node, value, *captured)
            type_add_field(context->types, type, callable->captures.items[value_at]->name,
                           value->type);
        table_add(&context->checker->callables, arena, key.bytes, key.length, type);
    }
    buffer_release(&key);
    return type;
}

/* A pattern's name that turned out to be a case has no value to hold. */
static Node *held_for(Context *context, Node *value)
{
    return value->kind == NODE_BARE_CASE
               ? node_new(context->program, NODE_ZERO, context->types->unknown, value->span)
               : value;
}

static Node *capture(Context *context, Symbol *symbol, Span span)
{
    Node *value = symbol_value(context, symbol, span);
    if (value->type->kind != TYPE_POINTER)
        return held_for(context, value);
    const char *name = symbol->name->text;
    Diagnostic *error =
        error_at(context, E_CAPTURED_POINTER, span, "the pointer '%s' cannot be captured", name);
    diag_hint(context->unit, error, "pass it as an argument, or capture a copy: 'var copy = *%s'",
              name);
    return error_node(context, span);
}

Node *callable_value(Context *context, Callable callable, Span span)
{
    if (callable.lambda)
        add_captures(context, &callable, callable.lambda);
    for (const Symbol *symbol = callable.symbol; symbol; symbol = symbol->outer)
        if (symbol->kind == SYMBOL_FUNCTION)
            add_captures(context, &callable, symbol->definition);
    if (callable.lambda || (callable.symbol && !callable.symbol->is_top_level))
        callable.bindings = context->function->instance->bindings;
    NodeList captured = {0};
    FOR_EACH (Symbol, symbol, callable.captures)
        LIST_PUSH(context->program->arena, captured, capture(context, symbol, span));
    Node *instead = incomplete(context, captured.items, captured.count, span);
    if (instead)
        return instead;
    Node *node = node_new(context->program, captured.count ? NODE_MAKE : NODE_ZERO,
                          callable_type(context, &callable, &captured), span);
    node->operands = captured;
    return node;
}

Node *lend_capture(Context *context, const Symbol *symbol, Node *value)
{
    if (symbol->is_shared && !type_is_bottom(value->type))
        return node_address(context->program, value);
    return held_for(context, value);
}

Node *captured_value(Context *context, const Call *call, Symbol *symbol)
{
    if (call->closure)
        FOR_EACH (Symbol, held, call->closure->type->callable->captures)
            if (held == symbol)
                return node_field(context->program, node_clone(context->program, call->closure),
                                  held_at);
    return lend_capture(context, symbol, capture(context, symbol, call->mark));
}

/* The one function that a callable can mean, or NULL. */
static Definition *sole_definition(const Callable *callable)
{
    const Symbol *symbol = callable->symbol;
    if (!symbol)
        return callable->lambda;
    bool is_overloaded =
        symbol->outer && symbol->outer->scope == symbol->scope && symbol_is_callable(symbol->outer);
    return symbol->kind == SYMBOL_FUNCTION && !symbol->definition->speaks_c &&
                   !symbol->is_prelude && !is_overloaded
               ? symbol->definition
               : NULL;
}

const char *callable_c_name(const Type *type)
{
    bool is_named = type->kind == TYPE_CALLABLE && type->callable->symbol;
    const Definition *function = is_named ? sole_definition(type->callable) : NULL;
    return function ? function->ast->declaration.c_name : NULL;
}

Type *callable_signature(Context *context, Type *type, Span span)
{
    Program *program = context->program;
    const Callable *callable = type->callable;
    const Definition *function = sole_definition(callable);
    TypeList parameters = {0};
    if (callable->kind == CALLABLE_CASE && !type_has_gap(context->types, callable->enumeration))
        FOR_EACH (Field, field,
                  callable->enumeration->cases.items[callable->index]->payload->fields)
            LIST_PUSH(program->arena, parameters, field->type);
    else if (function && definition_is_typed(function))
        for (uint32_t i = 0; i < function->ast->list.count; i++)
            LIST_PUSH(program->arena, parameters,
                      parameter_type(context->checker, function, i, callable->bindings));
    else
        return NULL;
    Call call = call_new(context, callable->name, NULL, 0, span);
    FOR_EACH (Type, parameter, parameters)
        LIST_PUSH(program->arena, call.arguments, node_new(program, NODE_ZERO, parameter, span));
    Type *result = call_value(context, node_new(program, NODE_ZERO, type, span), &call)->type;
    return type_function(context->types, parameters.items, parameters.count,
                         result->kind == TYPE_NEVER ? context->types->nothing : result);
}

Type *callable_parameter(Context *context, const Type *type, uint32_t position)
{
    if (type->kind == TYPE_FUNCTION)
        return position < type->parameters.count ? type->parameters.items[position] : NULL;
    const Definition *function = sole_definition(type->callable);
    if (!function || position >= function->ast->list.count)
        return NULL;
    return parameter_type(context->checker, function, position, type->callable->bindings);
}

bool callable_may_suit(const Type *callable, const Type *function)
{
    const Definition *definition = sole_definition(callable->callable);
    uint32_t count = function->parameters.count;
    if (callable->callable->kind == CALLABLE_OPERATOR)
        return operator_of(operator_with_arity(callable->callable->op, count))->arity == count;
    if (!definition)
        return true;
    FOR_EACH (Ast, parameter, definition->ast->list)
        if (parameter_at >= count && !parameter->value)
            return false;
    return count <= definition->ast->list.count;
}

bool callable_takes_just(Context *context, const Type *callable, const Type *function)
{
    const Definition *definition = sole_definition(callable->callable);
    bool is_same = definition && definition->ast->list.count == function->parameters.count;
    for (uint32_t i = 0; is_same && i < function->parameters.count; i++)
        is_same = parameter_type(context->checker, definition, i, callable->callable->bindings) ==
                  function->parameters.items[i];
    return is_same;
}

static Node *build_adapter(Context *context)
{
    Function *adapter = context->function;
    Call call = call_new(context, NULL, NULL, 0, adapter->span);
    for (uint32_t i = 1; i < adapter->parameters.count; i++)
        LIST_PUSH(context->program->arena, call.arguments, built_parameter(context, i, "argument"));
    Node *callee = built_parameter(context, 0, "captured");
    const Definition *lambda = callee->type->callable->lambda;
    if (lambda && !lambda->ast->type && !type_is_unit(adapter->result))
        call.result = adapter->result;
    Node *result = call_value(context, callee, &call);
    if (!type_is_unit(adapter->result))
        return convert(context, result, adapter->result, "the function's result");
    Node *sequence =
        sequence_add(context->program, sequence_new(context->program, result->span), result);
    return sequence_add(context->program, sequence, node_unit(context->program, result->span));
}

/* The function that takes a `callee`, and then is called as the function type is. */
static Function *instantiate_call(Context *context, const char *name, BodyBuilder *builder,
                                  Type *callee, const Type *function, Span span)
{
    TypeList parameters = {0};
    LIST_PUSH(context->program->arena, parameters, callee);
    FOR_EACH (Type, parameter, function->parameters)
        LIST_PUSH(context->program->arena, parameters, parameter);
    return instantiate_built(context, name, builder, parameters.items, parameters.count,
                             function->element, span);
}

Node *convert_callable(Context *context, Node *value, Type *function)
{
    Node *node = node_unary(context->program, NODE_WRAP, function, value->span, value);
    node->function =
        instantiate_call(context, "adapter", build_adapter, value->type, function, value->span);
    return node;
}

Node *widen_callable(Context *context, Node *value)
{
    Type *signature = value->type->kind == TYPE_CALLABLE
                          ? callable_signature(context, value->type, value->span)
                          : NULL;
    return signature ? convert(context, value, signature, "the value") : value;
}

/* The adapter's body, for the dispatcher's own parameters. */
static Node *call_adapter(Context *context, Node *held, uint32_t index)
{
    const VariableList *own = &context->function->parameters;
    const Function *adapter = own->items[0]->type->cases.items[index]->adapter;
    FOR_EACH (Variable, parameter, adapter->parameters)
        parameter->replacement =
            parameter_at == 0
                ? held
                : node_variable(context->program, own->items[parameter_at], adapter->span);
    Node *body = node_clone(context->program, OPERAND(adapter->body, 0));
    FOR_EACH (Variable, parameter, adapter->parameters)
        parameter->replacement = NULL;
    return body;
}

static Node *build_dispatcher(Context *context)
{
    Program *program = context->program;
    for (uint32_t i = 1; i < context->function->parameters.count; i++)
        built_parameter(context, i, arena_format(program->arena, "arg%u", i));
    return dispatch(context, built_parameter(context, 0, "function"), call_adapter,
                    node_panic(program, "call of a function value that was never set", (Span){0}));
}

Function *dispatcher_of(Context *context, Type *function)
{
    Function *dispatcher =
        instantiate_call(context, "call", build_dispatcher, function, function, (Span){0});
    dispatcher->kind = FUNCTION_DISPATCHER;
    dispatcher->is_specialised = false;
    dispatcher->origin = (Span){0};
    return dispatcher;
}
