#include "check/operations/arguments.h"

#include "check/operations/calls.h"
#include "check/operations/overloads.h"
#include "check/types/annotations.h"
#include "check/types/unify.h"

static uint32_t position_of(const AstList *parameters, const Name *name)
{
    FOR_EACH (Ast, parameter, *parameters)
        if (parameter->name == name)
            return parameter_at;
    return UINT32_MAX;
}

static const char *callee_of(const Context *context, const Call *call)
{
    return call->name ? arena_format(context->program->arena, "'%s'", call->name->text)
                      : "this function";
}

static void report_unknown(Context *context, const AstList *parameters, const Call *call,
                           const Ast *argument)
{
    Suggestion suggestion = {.wanted = argument->name->text};
    FOR_EACH (Ast, parameter, *parameters)
        if (parameter->name)
            suggestion_offer(&suggestion, parameter->name->text);
    Diagnostic *error =
        error_at(context, E_NAMED_ARGUMENT, argument->mark, "%s has no parameter '%s'",
                 callee_of(context, call), argument->name->text);
    diag_suggest(context->unit, error, argument->mark, suggestion.best);
}

static bool place_named(Context *context, const AstList *parameters, const Call *call, Node **slots,
                        bool reports)
{
    uint32_t first = call->arguments.count - call->named.count;
    FOR_EACH (Ast, argument, call->named) {
        uint32_t position = position_of(parameters, argument->name);
        if (position != UINT32_MAX && !slots[position]) {
            slots[position] = call->arguments.items[first + argument_at];
            continue;
        }
        if (reports && position == UINT32_MAX)
            report_unknown(context, parameters, call, argument);
        else if (reports)
            error_at(context, E_NAMED_ARGUMENT, argument->mark, "the parameter '%s' is given twice",
                     argument->name->text);
        return false;
    }
    return true;
}

static bool has_default(const Ast *parameter)
{
    return parameter->kind == AST_PARAMETER && parameter->value;
}

static bool has_defaults(const AstList *parameters)
{
    FOR_EACH (Ast, parameter, *parameters)
        if (has_default(parameter))
            return true;
    return false;
}

bool arguments_arrange(Context *context, const AstList *parameters, const Call *call,
                       NodeList *arranged, bool reports)
{
    uint32_t count = parameters->count, positional = call->arguments.count - call->named.count;
    *arranged = call->arguments;
    if (positional > count ||
        (call->named.count == 0 && (positional == count || !has_defaults(parameters))))
        return reports ? require_argument_count(context, call, count) : positional == count;
    *arranged = (NodeList){ARENA_ARRAY(context->program->arena, Node *, count), count, count};
    for (uint32_t i = 0; i < positional; i++)
        arranged->items[i] = call->arguments.items[i];
    if (!place_named(context, parameters, call, arranged->items, reports))
        return false;
    FOR_EACH (Ast, parameter, *parameters) {
        if (arranged->items[parameter_at] || has_default(parameter))
            continue;
        if (reports)
            error_at(context, E_NAMED_ARGUMENT, call->mark, "%s needs an argument for '%s'",
                     callee_of(context, call), parameter->name ? parameter->name->text : "_");
        return false;
    }
    return true;
}

uint32_t *arguments_order(Context *context, const AstList *parameters, const Call *call)
{
    Arena *arena = context->program->arena;
    uint32_t *order = ARENA_ARRAY(arena, uint32_t, parameters->count), next = 0;
    bool *is_given = ARENA_ARRAY(arena, bool, parameters->count);
    for (; next < call->arguments.count - call->named.count; next++)
        is_given[order[next] = next] = true;
    FOR_EACH (Ast, argument, call->named)
        is_given[order[next++] = position_of(parameters, argument->name)] = true;
    for (uint32_t i = 0; i < parameters->count; i++)
        if (!is_given[i])
            order[next++] = i;
    return order;
}

bool require_positional(Context *context, const Call *call)
{
    if (call->named.count > 0)
        error_at(context, E_NAMED_ARGUMENT, call->named.items[0]->mark,
                 "%s takes its arguments without names", callee_of(context, call));
    return call->named.count == 0;
}

Node *default_argument(Context *context, const Definition *function, const Bindings *bindings,
                       const Call *call, const Node *node)
{
    uint32_t captures = function->captures.count, index = node->operands.count - captures;
    const Ast *parameter = function->ast->list.items[index];
    if (ast_stands_alone(parameter->value))
        return context->checker->walk.check_value(context, parameter->value);
    Call inner = call_new(context, parameter->name, NULL, 0, call->span);
    inner.closure = call->closure;
    inner.bindings = bindings;
    FOR_EACH (Ast, earlier, parameter->definition->ast->list) {
        uint32_t position = captures + position_of(&function->ast->list, earlier->name);
        Node *subject =
            node_new(context->program, NODE_SUBJECT, OPERAND(node, position)->type, call->span);
        subject->index = position;
        LIST_PUSH(context->program->arena, inner.arguments, subject);
    }
    Type *wanted = parameter_type(context->checker, function, index, bindings);
    inner.result = wanted && !type_has_gap(context->types, wanted) ? wanted : NULL;
    Node *value = call_definition(context, parameter->definition, &inner);
    if (value->type->kind != TYPE_NEVER || value->kind != NODE_CALL)
        return value;
    inner.result = context->types->nothing;
    return call_definition(context, parameter->definition, &inner);
}

Node *in_written_order(Context *context, const Definition *function, const Call *call, Node *node)
{
    uint32_t captures = function->captures.count, count = node->operands.count;
    if (call->named.count == 0 && captures + call->arguments.count == count)
        return node;
    const uint32_t *of_parameters = arguments_order(context, &function->ast->list, call);
    uint32_t *order = ARENA_ARRAY(context->program->arena, uint32_t, count), latest = 0;
    uint32_t given = captures + call->arguments.count;
    bool matters = false;
    for (uint32_t i = 0; i < count; i++) {
        order[i] = i < captures ? i : captures + of_parameters[i - captures];
        const Node *operand = OPERAND(node, order[i]);
        if (node_is_constant(operand))
            continue;
        matters |= order[i] < latest || (i >= given && node_holds(operand, NODE_SUBJECT));
        latest = order[i];
    }
    if (!matters)
        return node;
    Node *ordered = node_unary(context->program, NODE_ORDERED, node->type, node->span, node);
    ordered->order = order;
    ordered->index = given;
    return ordered;
}
