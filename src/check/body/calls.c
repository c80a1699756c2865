/* Finds what a written call means: a function, a method, a case or a value. */
#include "check/operations/calls.h"
#include "check/body/body.h"
#include "check/operations/cases.h"
#include "check/operations/coerce.h"
#include "check/operations/iterators.h"
#include "check/operations/overloads.h"
#include "check/operations/parts.h"
#include "check/operations/values.h"
#include "check/types/containers.h"

static Symbol *next_callable(Symbol *symbol)
{
    while (symbol && !symbol_is_callable(symbol))
        symbol = symbol->outer;
    return symbol;
}

/* A variable that holds no function does not hide one: `var len = 2` leaves `len(xs)` alone. */
static Node *call_name(Context *context, Symbol *symbol, Call *call)
{
    if (!symbol)
        return error_node(context, call->span);
    if (symbol->kind == SYMBOL_CASE)
        return bare_case(context, symbol->name, call);
    if (symbol->kind == SYMBOL_VARIABLE) {
        Node *value = symbol_value(context, symbol, call->mark);
        if (value->kind == NODE_BARE_CASE)
            return bare_case(context, symbol->name, call);
        if (type_is_function(value->type) || type_is_bottom(value->type) || !next_callable(symbol))
            return call_value(context, value, call);
    } else if (!next_callable(symbol)) {
        return symbol_value(context, symbol, call->mark);
    }
    return call_symbol(context, next_callable(symbol), call);
}

static Node *call_qualified(Context *context, Symbol *scope, const Ast *member, Call *call)
{
    int32_t index = find_case(scope->type, member->name);
    if (index >= 0)
        return make_case(context, scope->type, (uint32_t)index, call);
    Bindings bindings = scope->type ? container_arguments(scope->type) : (Bindings){0};
    Call with_type = *call;
    with_type.bindings = &bindings;
    return call_name(context, scope_member(context, scope, member), &with_type);
}

static Node *call_on(Context *context, Node *receiver, const Ast *member, Call *call)
{
    Node *field = select_field(context, receiver, member->name, member->span);
    if (field && (type_is_function(field->type) || !member->symbol))
        return call_value(context, field, call);
    Symbol *method = method_of(receiver->type, member->name);
    arguments_prepend(context, &call->arguments, receiver);
    call->has_receiver = true;
    if (type_is_bottom(receiver->type))
        return incomplete(context, call->arguments.items, call->arguments.count, call->span);
    if (type_is_generator(receiver->type) && member->name == unit_name(context->unit, "next"))
        return call_next(context, call);
    if (method && !definition_has_self(method->definition)) {
        Diagnostic *error = error_at(context, E_NOT_A_METHOD, member->mark,
                                     "'%s' has no 'self' parameter", member->name->text);
        diag_hint(context->unit, error, "add one, or call it as '%s.%s(...)'",
                  receiver->type->name->text, member->name->text);
        return error_node(context, call->span);
    }
    Symbol *symbol = method ? method : member->symbol;
    /* A function from the module that defines the receiver's type comes along with the type. */
    if ((!symbol || symbol->is_prelude) && receiver->type->definition &&
        !context_is_library(context) && member->name->text[0] != '_') {
        Symbol *own =
            next_callable(module_member(receiver->type->definition->module, member->name));
        symbol = own ? own : symbol;
    }
    if (symbol && (symbol->kind == SYMBOL_VARIABLE || next_callable(symbol)))
        return call_name(context, symbol, call);
    report_no_member(context, receiver->type, member, true);
    return error_node(context, call->span);
}

Node *check_call(Context *context, Ast *ast)
{
    Ast *callee = ast->left;
    bool is_member = callee->kind == AST_MEMBER;
    Symbol *scope = is_member ? named_scope(callee->left) : NULL;
    Node *first = NULL;
    if (!scope && callee->kind != AST_NAME)
        first = check_value(context, is_member ? callee->left : callee);
    Subscripts opened = {0};
    if (first && is_member && can_put_back(context, first))
        first = open_subscripts(context, &opened, first);
    Call call = {.name = callee->name, .span = ast->span, .mark = callee->mark};
    FOR_EACH (Ast, argument, ast->list) {
        bool is_named = argument->kind == AST_ARGUMENT;
        Node *value = check_value(context, is_named ? argument->value : argument);
        if (is_named)
            LIST_PUSH(context->program->arena, call.named, argument);
        LIST_PUSH(context->program->arena, call.arguments, value);
    }
    Node *node = scope       ? call_qualified(context, scope, callee, &call)
                 : is_member ? call_on(context, look_through(context, first), callee, &call)
                 : first     ? call_value(context, first, &call)
                             : call_name(context, callee->symbol, &call);
    node->span = ast->span;
    node = close_subscripts(context, &opened, node);
    return context->rules->coerces ? coerce_result(context, node) : node;
}
