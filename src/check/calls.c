/* Calls in all their forms, and the making of class and enum values. */
#include "check/checker.h"

#include <assert.h>

Call call_new(Context *context, const Name *name, Node *const *arguments, uint32_t count, Span span)
{
    Call call = {.name = name, .span = span, .mark = span};
    for (uint32_t i = 0; i < count; i++)
        LIST_PUSH(context->program->arena, call.arguments, arguments[i]);
    return call;
}

Node *call_library(Context *context, const char *name, Node *const *arguments, uint32_t count,
                   Span span)
{
    Call call = call_new(context, unit_name(context->unit, name), arguments, count, span);
    Symbol *symbol = names_in_library(&context->checker->names, call.name);
    assert(symbol);
    return call_symbol(context, symbol, &call);
}

Function *library_function(Context *context, const char *name, Type *const *types, uint32_t count,
                           Span span)
{
    Node *arguments[3];
    assert(count <= COUNT_OF(arguments));
    for (uint32_t i = 0; i < count; i++)
        arguments[i] = node_new(context->program, NODE_ZERO, types[i], span);
    const Node *call = call_library(context, name, arguments, count, span);
    return call->kind == NODE_CALL ? call->function : NULL;
}

Node *with_function(Context *context, Node *node, Function *function)
{
    node->function = function;
    return function ? node : error_node(context, node->span);
}

bool require_argument_count(Context *context, const Call *call, uint32_t wanted)
{
    uint32_t skipped = call->has_receiver && wanted > 0;
    if (call->arguments.count == wanted)
        return true;
    error_at(context, E_ARGUMENT_COUNT, call->mark, "%s%s%s takes %u argument%s, but is given %u",
             call->name ? "'" : "", call->name ? call->name->text : "this function",
             call->name ? "'" : "", wanted - skipped, wanted - skipped == 1 ? "" : "s",
             call->arguments.count - skipped);
    return false;
}

static const char *named(Context *context, const char *what, const Name *name)
{
    return arena_format(context->program->arena, "%s '%s'", what, name->text);
}

static const char *the_field(const Context *context)
{
    const Wording *wording = context->types->wording;
    return wording && wording->the_field ? wording->the_field : "the field";
}

Node *make_case(Context *context, Type *enumeration, uint32_t index, Call *call)
{
    Type *payload = enumeration->cases.items[index]->payload;
    if (!require_argument_count(context, call, payload->fields.count))
        return error_node(context, call->span);
    Node *made = node_new(context->program, NODE_MAKE, payload, call->span);
    FOR_EACH (Field, field, payload->fields)
        node_add(context->program, made,
                 convert(context, call->arguments.items[field_at], field->type,
                         named(context, the_field(context), field->name)));
    Node *instead = incomplete(context, made->operands.items, made->operands.count, call->span);
    return instead ? instead : node_wrap(context->program, enumeration, index, made);
}

static Node *call_function_value(Context *context, Node *callee, Call *call)
{
    const Type *type = callee->type;
    if (!require_argument_count(context, call, type->parameters.count))
        return error_node(context, call->span);
    Node *node =
        node_call(context->program, dispatcher_of(context, callee->type), &callee, 1, call->span);
    FOR_EACH (Node, argument, call->arguments)
        node_add(context->program, node,
                 convert(context, argument, type->parameters.items[argument_at], "the argument"));
    Node *instead = incomplete(context, node->operands.items, node->operands.count, call->span);
    return instead ? instead : node;
}

static Node *call_operator(Context *context, Op op, Call *call)
{
    Node **operands = call->arguments.items;
    op = operator_with_arity(op, call->arguments.count);
    if (!require_argument_count(context, call, operator_of(op)->arity))
        return error_node(context, call->span);
    /* Only a section that is called where it is written can skip its second argument. */
    if ((op == OP_AND || op == OP_OR) && call->closure->kind != NODE_ZERO) {
        for (size_t i = 0; i < 2; i++)
            operands[i] = convert(context, operands[i], context->types->boolean, "the argument");
        op = op == OP_AND ? OP_BIT_AND : OP_BIT_OR;
    }
    /* The section is the script's, even where the library calls it. */
    uint16_t checks = context->checks;
    context->checks = program_checks(context->program);
    Node *result = call->arguments.count == 2
                       ? apply_binary(context, op, operands[0], operands[1], call->span)
                       : apply_unary(context, op, operands[0], call->span);
    context->checks = checks;
    return result;
}

static Node *call_callable(Context *context, const Callable *callable, Call *call)
{
    if (callable->name)
        call->name = callable->name;
    switch (callable->kind) {
    case CALLABLE_LAMBDA:
        return call_definition(context, callable->lambda, call);
    case CALLABLE_NAMED:
        return call_symbol(context, callable->symbol, call);
    case CALLABLE_OPERATOR:
        return call_operator(context, callable->op, call);
    default:
        return make_case(context, callable->enumeration, callable->index, call);
    }
}

static void prepend(Context *context, NodeList *list, Node *first)
{
    LIST_PUSH(context->program->arena, *list, first);
    for (uint32_t i = list->count - 1; i > 0; i--)
        list->items[i] = list->items[i - 1];
    list->items[0] = first;
}

Node *call_value(Context *context, Node *callee, Call *call)
{
    callee = look_through(context, callee);
    if (type_is_bottom(callee->type)) {
        prepend(context, &call->arguments, callee);
        return incomplete(context, call->arguments.items, call->arguments.count, call->span);
    }
    if (callee->type->kind == TYPE_FUNCTION)
        return call_function_value(context, callee, call);
    if (callee->type->kind != TYPE_CALLABLE) {
        Diagnostic *error =
            error_at(context, E_NOT_CALLABLE, callee->span, "this is %s, which cannot be called",
                     type_name(context->types, callee->type));
        if (callee->type->kind == TYPE_OPTIONAL)
            hint_at_conversion(context, error, callee->type, callee->type->element);
        else if (type_is_sequence(callee->type) || callee->type->kind == TYPE_MAP)
            diag_common_hint(context->unit, error, "index it with '[...]'");
        return error_node(context, call->span);
    }
    /* The library's call for an element of `[]` is never made. */
    FOR_EACH (Node, argument, call->arguments)
        if (argument->type->kind == TYPE_UNKNOWN && !context->rules->learns_types)
            return node_new(context->program, NODE_ZERO, argument->type, call->span);
    Variable *held = NULL;
    call->closure = callee;
    if (!node_is_constant(callee) && !node_is_simple_place(callee)) {
        held = variable_new(context->program, NULL, callee->type, callee->span);
        held->is_constant = true;
        call->closure = node_variable(context->program, held, callee->span);
    }
    Node *result = call_callable(context, callee->type->callable, call);
    Node *node =
        node_binary(context->program, NODE_APPLY, result->type, call->span, callee, result);
    node->variable = held;
    inherit_flexibility(node);
    return node;
}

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
    if (symbol->kind == SYMBOL_VARIABLE) {
        Node *value = symbol_value(context, symbol, call->mark);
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
    return call_name(context, scope_member(context, scope, member), call);
}

static Node *call_on(Context *context, Node *receiver, const Ast *member, Call *call)
{
    Node *field = select_field(context, receiver, member->name, member->span);
    if (field && (type_is_function(field->type) || !member->symbol))
        return call_value(context, field, call);
    Symbol *method = method_of(receiver->type, member->name);
    prepend(context, &call->arguments, receiver);
    call->has_receiver = true;
    if (type_is_bottom(receiver->type))
        return incomplete(context, call->arguments.items, call->arguments.count, call->span);
    if (method && !definition_has_self(method->definition)) {
        Diagnostic *error = error_at(context, E_NOT_A_METHOD, member->mark,
                                     "'%s' has no 'self' parameter", member->name->text);
        diag_hint(context->unit, error, "add one, or call it as '%s.%s(...)'",
                  receiver->type->name->text, member->name->text);
        return error_node(context, call->span);
    }
    Symbol *symbol = method ? method : member->symbol;
    /* A function from the module that defines the receiver's type comes along with the type. */
    if ((!symbol || symbol->is_library) && receiver->type->definition &&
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
    Call call = {.name = callee->name, .span = ast->span, .mark = callee->mark};
    FOR_EACH (Ast, argument, ast->list) {
        Node *value = check_value(context, argument);
        LIST_PUSH(context->program->arena, call.arguments, value);
    }
    Node *node = scope       ? call_qualified(context, scope, callee, &call)
                 : is_member ? call_on(context, look_through(context, first), callee, &call)
                 : first     ? call_value(context, first, &call)
                             : call_name(context, callee->symbol, &call);
    node->span = ast->span;
    return context->rules->coerces ? coerce_result(context, node) : node;
}

static Ast *field_declaration(const Type *made_type, const Name *name)
{
    FOR_EACH (Ast, member, made_type->definition->ast->list)
        if (member->name == name)
            return member;
    return NULL;
}

static bool is_plain_literal(const Ast *ast)
{
    return ast_is_foldable(ast) || ast->kind == AST_NULL ||
           ((ast->kind == AST_ARRAY || ast->kind == AST_MAP) && ast->list.count == 0);
}

static Node *default_value(Context *context, const Type *made_type, const Field *field,
                           const Ast *at)
{
    Ast *declaration = field_declaration(made_type, field->name);
    if (!declaration->value) {
        Diagnostic *error =
            error_at(context, E_MISSING_FIELD, at->type->span, "the field '%s' of %s needs a value",
                     field->name->text, made_type->name->text);
        diag_note(context->unit, error, declaration->mark, "it has no default");
        return error_node(context, at->span);
    }
    if (is_plain_literal(declaration->value))
        return convert(context, check_value(context, declaration->value), field->type,
                       "the result");
    Call call = call_new(context, field->name, NULL, 0, at->span);
    return call_definition(context, declaration->definition, &call);
}

static bool give_field(Context *context, Node *made, const Ast *given, uint32_t *order,
                       bool *is_given)
{
    Node *value = check_value(context, given->value);
    Node whole = {.kind = NODE_ZERO, .type = made->type};
    const Node *field = select_field(context, &whole, given->name, given->span);
    if (!field) {
        report_no_member(context, made->type, given, false);
        return false;
    }
    if (is_given[field->index]) {
        error_at(context, E_DUPLICATE_FIELD, given->mark, "the field '%s' is given twice",
                 given->name->text);
        return false;
    }
    is_given[field->index] = true;
    order[made->operands.count] = field->index;
    node_add(context->program, made,
             convert(context, value, field->type, named(context, the_field(context), given->name)));
    return true;
}

Node *check_new(Context *context, Ast *ast)
{
    Arena *arena = context->program->arena;
    Type *made_type = annotation_type(context->checker, ast->type, NULL);
    if (made_type->kind != TYPE_CLASS) {
        if (made_type->kind != TYPE_ERROR)
            error_at(context, E_INVALID_TYPE, ast->type->span,
                     "'new' needs a class, but this is %s", type_name(context->types, made_type));
        return error_node(context, ast->span);
    }
    uint32_t *order = ARENA_ARRAY(arena, uint32_t, made_type->fields.count);
    bool *is_given = ARENA_ARRAY(arena, bool, made_type->fields.count);
    Node *made = node_new(context->program, NODE_MAKE, made_type, ast->span);
    bool is_sound = true;
    made->order = order;
    FOR_EACH (Ast, given, ast->list)
        is_sound &= give_field(context, made, given, order, is_given);
    if (!is_sound)
        return error_node(context, ast->span);
    FOR_EACH (Field, field, made_type->fields) {
        if (is_given[field_at])
            continue;
        order[made->operands.count] = field_at;
        node_add(context->program, made, default_value(context, made_type, field, ast));
    }
    Node *instead = incomplete(context, made->operands.items, made->operands.count, ast->span);
    return instead ? instead : made;
}
