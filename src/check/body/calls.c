/* Finds what a written call means: a function, a method, a case or a value. */
#include "check/operations/calls.h"
#include "check/body/body.h"
#include "check/operations/builtins.h"
#include "check/operations/c_glue.h"
#include "check/operations/cases.h"
#include "check/operations/coerce.h"
#include "check/operations/convert.h"
#include "check/operations/iterators.h"
#include "check/operations/narrowing.h"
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
    Type *bound = symbol->kind == SYMBOL_TYPE_PARAMETER ? type_named(context, symbol) : NULL;
    if (bound && bound->kind == TYPE_NUMBER && call->arguments.count == 1 && !call->named.count) {
        Node *instead = incomplete(context, call->arguments.items, 1, call->span);
        return instead ? instead : convert_explicitly(context, bound, call);
    }
    if (symbol->kind == SYMBOL_VARIABLE || symbol->kind == SYMBOL_C_NAME) {
        Node *value = symbol_value(context, symbol, call->mark);
        if (value->kind == NODE_BARE_CASE)
            return bare_case(context, symbol->name, call);
        if (type_is_function(value->type) || is_c_function_pointer(value->type) ||
            type_is_bottom(value->type) || !next_callable(symbol))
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
    if (field &&
        (type_is_function(field->type) || is_c_function_pointer(field->type) || !member->symbol))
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

/* A call as it is written, apart from its operands. */
typedef struct {
    const Ast *callee;
    Symbol *scope;
    bool has_first; /* the receiver, or the value that is called, is the first operand */
    Call call;
} CallSite;

static Node *call_at(Context *context, NodeList operands, const void *data)
{
    const CallSite *site = data;
    const Ast *callee = site->callee;
    Call call = site->call;
    for (uint32_t i = site->has_first; i < operands.count; i++)
        LIST_PUSH(context->program->arena, call.arguments, operands.items[i]);
    if (site->scope)
        return call_qualified(context, site->scope, callee, &call);
    if (!site->has_first)
        return call_name(context, callee->symbol, &call);
    return callee->kind == AST_MEMBER ? call_on(context, operands.items[0], callee, &call)
                                      : call_value(context, operands.items[0], &call);
}

/* A tested variable that holds a function is called as any other value is. */
static bool names_tested_function(Context *context, Ast *callee)
{
    if (!callee->symbol || !callee->symbol->is_tested)
        return false;
    const Type *type = check_name(context, callee)->type;
    return type->kind == TYPE_OPTIONAL && type_is_function(type->element) &&
           !next_callable(callee->symbol);
}

/* `c_sizeof(stat)` means the type, even beside a function. NULL means that this is no such call. */
static Node *size_of_type(Context *context, const Ast *call)
{
    const Symbol *callee = call->left->kind == AST_NAME ? call->left->symbol : NULL;
    if (!callee || !callee->builtin || callee->builtin->check != check_c_sizeof ||
        call->list.count != 1)
        return NULL;
    Ast *argument = call->list.items[0];
    Symbol *symbol = symbol_named(argument);
    while (symbol && symbol->kind == SYMBOL_FUNCTION)
        symbol = symbol->outer;
    if (!symbol || symbol->kind != SYMBOL_TYPE)
        return NULL;
    Ast type = {
        .kind = AST_TYPE_NAME, .span = argument->span, .name = symbol->name, .symbol = symbol};
    return c_size_of(context, c_shape_written(context->checker, &type, NULL), call->span);
}

Node *check_call(Context *context, Ast *ast)
{
    Node *size = size_of_type(context, ast);
    if (size)
        return size;
    if (is_telling_assert(context, ast))
        return check_telling_assert(context, ast);
    Arena *arena = context->program->arena;
    Ast *callee = ast->left;
    bool is_member = callee->kind == AST_MEMBER;
    CallSite site = {.callee = callee,
                     .scope = is_member ? named_scope(callee->left) : NULL,
                     .call = {.name = callee->name, .span = ast->span, .mark = callee->mark}};
    site.has_first =
        callee->kind == AST_NAME ? names_tested_function(context, callee) : !site.scope;
    NodeList operands = {0};
    Subscripts opened = {0};
    if (site.has_first) {
        Node *first = is_member ? check_receiver(context, callee) : check_value(context, callee);
        if (is_member && can_put_back(context, first))
            first = open_subscripts(context, &opened, first);
        LIST_PUSH(arena, operands, first);
    }
    FOR_EACH (Ast, argument, ast->list) {
        bool is_named = argument->kind == AST_ARGUMENT;
        Node *value = check_value(context, is_named ? argument->value : argument);
        if (is_named)
            LIST_PUSH(arena, site.call.named, argument);
        LIST_PUSH(arena, operands, value);
    }
    if (!narrow_operands(context, call_at, operands, &site) && site.has_first &&
        operands.count > 0 &&
        !(is_member && callee->symbol && callee->symbol->kind == SYMBOL_BUILTIN))
        operands.items[0] = narrow(context, operands.items[0]);
    Node *node = node_at(call_at(context, operands, &site), ast->span);
    node = close_subscripts(context, &opened, node);
    return context->rules->coerces ? coerce_result(context, node) : node;
}

bool has_effects(const Node *node)
{
    FOR_EACH (Node, operand, node->operands)
        if (has_effects(operand))
            return true;
    return node->kind == NODE_CALL || node->kind == NODE_ASSIGN || node->kind == NODE_UPDATE ||
           node->type->kind == TYPE_NEVER || (node->flags & NODE_CHECKED) ||
           node_branch_count(node) > 0;
}

/* The item is written first, though it is the second argument. */
static Node *item_first(Context *context, Node *node)
{
    Node *call = node->kind == NODE_ORDERED ? OPERAND(node, 0) : node;
    if (call->kind != NODE_CALL)
        return node;
    uint32_t first = 0,
             *order = ARENA_ARRAY(context->program->arena, uint32_t, call->operands.count);
    FOR_EACH (Variable, parameter, call->function->parameters) {
        first += parameter->is_capture;
        order[parameter_at] = parameter_at;
    }
    const Node *collection = OPERAND(call, first), *item = OPERAND(call, first + 1);
    if (node_is_constant(item) || (!has_effects(item) && !has_effects(collection)))
        return node;
    order[first] = first + 1;
    order[first + 1] = first;
    node = node_unary(context->program, NODE_ORDERED, call->type, call->span, call);
    node->order = order;
    node->index = first + 2;
    return node;
}

/* `x in xs` is `xs.contains(x)`. */
Node *check_in(Context *context, Ast *ast)
{
    Node *item = check_value(context, ast->left);
    Node *both[] = {look_through(context, check_value(context, ast->right)), item};
    Node *instead = incomplete(context, (Node *[]){item, both[0]}, 2, ast->span);
    if (instead)
        return instead;
    const Name *name = unit_name(context->unit, "contains");
    Ast member = {.kind = AST_MEMBER, .span = ast->span, .mark = ast->mark, .name = name};
    member.symbol = next_callable(ast->symbol);
    CallSite site = {&member, NULL, true, {.name = name, .span = ast->span, .mark = ast->mark}};
    NodeList operands = {both, 2, 2};
    narrow_operands(context, call_at, operands, &site);
    Instance *instance = context->function->instance;
    uint32_t errors = instance->errors.count;
    Node *node = item_first(context, call_at(context, operands, &site));
    if (instance->errors.count > errors)
        diag_hint(context->unit, instance->errors.items[errors],
                  "'x in xs' calls 'xs.contains(x)'");
    return convert(context, node_at(node, ast->span), context->types->boolean,
                   "the result of 'in'");
}
