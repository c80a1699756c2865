/* The bodies of functions. */
#include "check/body/body.h"
#include "check/infer/instances.h"
#include "check/operations/arguments.h"
#include "check/operations/callables.h"
#include "check/operations/calls.h"
#include "check/operations/cases.h"
#include "check/operations/convert.h"
#include "check/operations/interfaces.h"
#include "check/operations/join.h"
#include "check/operations/values.h"
#include "check/types/annotations.h"

static void report_missing_result(Context *context, const Ast *ast, Type *result)
{
    Diagnostic *error = error_at(context, E_MISSING_RETURN, ast->mark,
                                 "'%s' can reach its end without returning %s",
                                 context->function->name->text, type_name(context->types, result));
    diag_hint(context->unit, error, "%s",
              ast->flags & AST_YIELDS
                  ? "end the body with a value or a 'return', and give a last 'if' an 'else'"
                  : "add a 'return', or write '=' before the body so that its value is the result");
}

static void fall_off(Context *context, Node *body)
{
    const char *text =
        arena_format(context->program->arena, "'%s' reached its end without returning a value",
                     context->function->name->text);
    Span end = {body->span.end - 1, body->span.end};
    sequence_add(context->program, body, node_panic(context->program, text, end));
}

static Type *infer_result(Context *context, Node *last)
{
    NodeList values = {0};
    FOR_EACH (Node, leave, context->returns)
        if (leave != last || !type_is_unit(OPERAND(last, 0)->type) || values.count == 0)
            LIST_PUSH(context->program->arena, values, OPERAND(leave, 0));
    Type *result = common_type(context, values.items, values.count);
    if (!result)
        return join_values(context, values.items, values.count, "results");
    if (type_find_kind(context->types, result, TYPE_BARE_CASE)) {
        FOR_EACH (Node, value, values)
            require_enums_known(context, value);
        return context->types->error;
    }
    if (result->kind == TYPE_NEVER)
        return type_is_unit(OPERAND(last, 0)->type) ? context->types->nothing : result;
    if (result->kind != TYPE_POINTER)
        return result;
    Node *first = OPERAND(context->returns.items[0], 0);
    Diagnostic *error =
        error_at(context, E_DANGLING_POINTER, first->span, "a pointer cannot be returned");
    diag_hint(context->unit, error, "return its target with '*', or let the caller pass it in");
    return context->types->error;
}

static Node *check_function_body(Context *context)
{
    Function *function = context->function;
    Ast *ast = context->definition->ast;
    uint32_t captures = context->definition->captures.count;
    FOR_EACH (Ast, parameter, ast->list)
        context->slots[parameter->symbol->slot] =
            function->parameters.items[captures + parameter_at];

    if (function->is_generator)
        return check_generator(context, ast->body);

    bool infers = function->instance->infers_result;
    bool yields = (ast->flags & AST_YIELDS) && (infers || !type_is_unit(function->result));
    Node *body = check_node(context, ast->body, yields);
    if (!yields && body->type->kind != TYPE_NEVER) {
        body = sequence_add(context->program, sequence_new(context->program, body->span), body);
        sequence_add(context->program, body, node_unit(context->program, body->span));
    }
    Node *last = node_unary(context->program, NODE_RETURN, context->types->never, body->span, body);
    LIST_PUSH(context->program->arena, context->returns, last);
    if (infers)
        function->result = infer_result(context, last);
    if (context->rules->may_fall_off && type_is_unit(body->type) && !type_is_unit(function->result))
        fall_off(context, body);
    FOR_EACH (Node, leave, context->returns) {
        if (leave == last && type_is_unit(body->type) &&
            !can_convert(context, body, function->result))
            report_missing_result(context, ast, function->result);
        else
            OPERAND(leave, 0) = convert(context, OPERAND(leave, 0), function->result, "the result");
    }
    return last;
}

Node *check_body(Context *context)
{
    const Function *function = context->function;
    Node *body;
    BodyBuilder *builder = is_interface_method(context->definition) ? build_interface_method
                                                                    : function->instance->builder;
    if (builder) {
        Node *value = builder(context);
        body = node_unary(context->program, NODE_RETURN, context->types->never, value->span, value);
    } else if (function->kind == FUNCTION_TOP_LEVEL) {
        body = check_module_body(context);
    } else {
        body = check_function_body(context);
    }
    finish_body(context, body);
    return body;
}

static void check_default_arguments(Context *context, const Definition *function,
                                    const TypeList *types)
{
    Node *node = node_new(context->program, NODE_CALL, NULL, function->ast->mark);
    Call call = call_new(context, function->name, NULL, 0, node->span);
    uint32_t captures = function->captures.count;
    FOR_EACH (Type, type, *types) {
        if (type_at >= captures && function->ast->list.items[type_at - captures]->value)
            convert(context,
                    default_argument(context, function, context->function->instance->bindings,
                                     &call, node),
                    type, "the default");
        node_add(context->program, node, node_new(context->program, NODE_ZERO, type, node->span));
    }
}

Function *check_uncalled(Context *context, Definition *definition)
{
    if (!definition_is_typed(definition))
        return NULL;
    const Bindings *bindings = context->function->instance->bindings;
    TypeList parameters = {0};
    Span span = definition->ast->mark;
    /* A capture that has no value yet is an error only where the function is used. */
    uint32_t errors = context->function->instance->errors.count;
    FOR_EACH (Symbol, capture, definition->captures)
        LIST_PUSH(context->program->arena, parameters,
                  lend_capture(context, capture, symbol_value(context, capture, span))->type);
    context->function->instance->errors.count = errors;
    for (uint32_t i = 0; i < definition->ast->list.count; i++)
        LIST_PUSH(context->program->arena, parameters,
                  parameter_type(context->checker, definition, i, bindings));
    FOR_EACH (Type, type, parameters)
        if (type_is_bottom(type))
            return NULL;
    check_default_arguments(context, definition, &parameters);
    return instantiate(context, definition, &parameters, bindings, NULL, span);
}

Node *check_nested_function(Context *context, Ast *ast)
{
    Definition *function = ast->definition;
    Node *sequence = sequence_new(context->program, ast->span);
    FOR_EACH (Symbol, snapshot, function->snapshots) {
        Node *value = symbol_value(context, snapshot->original, ast->mark);
        Variable *copy = declare_variable(context, snapshot, value->type);
        copy->is_constant = copy->is_bound = true;
        sequence_add(context->program, sequence, node_let(context->program, copy, value));
    }
    if (context->depth > 0)
        check_uncalled(context, function);
    return sequence;
}
