/* Declarations of variables, and the values that names have. */
#include "check/checker.h"

static Variable *variable_for(Context *context, const Symbol *symbol, Type *type)
{
    Variable *variable = variable_new(context->program, symbol->name, type, symbol->span);
    variable->is_constant = symbol->is_constant;
    variable->is_top_level = symbol->is_top_level;
    variable->is_element = symbol->declaration && symbol->declaration->kind == AST_FOR &&
                           symbol->declaration->value->kind != AST_RANGE;
    variable->depth = context->depth;
    return variable;
}

Variable *declare_variable(Context *context, Symbol *symbol, Type *type)
{
    if (!symbol->is_top_level)
        return context->slots[symbol->slot] = variable_for(context, symbol, type);
    if (!symbol->global) {
        symbol->global = variable_for(context, symbol, type);
        symbol->global->owner = symbol->owner->top_level;
    }
    return symbol->global;
}

/* A function may run, and so be checked, before a variable that it sees has been declared. */
static Variable *declare_early(Context *context, Symbol *symbol, Span span)
{
    Ast *declaration = symbol->declaration;
    if (!symbol->is_checking) {
        Context early = context_scratch(context->checker, symbol->owner);
        uint32_t lowest = context->checker->lowest;
        symbol->is_checking = true;
        if (declaration->annotation && declaration->pattern->kind == AST_NAME)
            declare_variable(&early, symbol,
                             annotation_type(context->checker, declaration->annotation, NULL));
        else
            check_var(&early, declaration);
        symbol->is_checking = false;
        context->checker->lowest = lowest;
    }
    if (symbol->global && symbol->global->type->kind != TYPE_NEVER)
        return symbol->global;
    Diagnostic *error = diagnose(context->unit, E_TYPE_CYCLE, symbol->span,
                                 "the type of '%s' depends on itself", symbol->name->text);
    diag_hint(context->unit, error, "write it: 'var %s: Type = ...'", symbol->name->text);
    diag_note(context->unit, error, span, "its first value needs this use of it");
    symbol->global = variable_for(context, symbol, context->types->error);
    return symbol->global;
}

static Node *global_value(Context *context, Symbol *symbol, Span span)
{
    Variable *variable = symbol->global ? symbol->global : declare_early(context, symbol, span);
    if (variable->type->kind == TYPE_POINTER && context->definition != symbol->owner) {
        Diagnostic *error =
            error_at(context, E_CAPTURED_POINTER, span,
                     "a function cannot see the top-level pointer '%s'", symbol->name->text);
        diag_hint(context->unit, error, "pass it as an argument, or use its target directly");
        return error_node(context, span);
    }
    return node_variable(context->program, variable, span);
}

static Node *local_value(Context *context, Symbol *symbol, Span span)
{
    Variable *variable = NULL;
    if (symbol->owner == context->definition) {
        variable = context->slots[symbol->slot];
        /* A function that is used above its definition is made at that use. */
        if (!variable && symbol->original)
            variable = context->slots[symbol->original->slot];
    } else if (context->definition) {
        FOR_EACH (Symbol, capture, context->definition->captures)
            if (capture == symbol)
                variable = context->function->parameters.items[capture_at];
    }
    if (variable && symbol->is_shared)
        return look_through(context, node_variable(context->program, variable, span));
    if (variable)
        return node_variable(context->program, variable, span);
    if (symbol->declaration) {
        Diagnostic *error = error_at(context, E_USED_BEFORE_DEFINITION, span,
                                     "this needs '%s', which has no value yet", symbol->name->text);
        diag_note(context->unit, error, symbol->span, "it is declared here");
    } else {
        Diagnostic *error =
            error_at(context, E_NOT_A_VALUE, span, "'%s' is not a value", symbol->name->text);
        diag_hint(context->unit, error, "put the name of its enum and a dot before a case");
    }
    return error_node(context, span);
}

Node *symbol_value(Context *context, Symbol *symbol, Span span)
{
    if (!symbol)
        return error_node(context, span);
    if (symbol->is_folded) {
        Node *value = node_clone(context->program, folded_constant(context->checker, symbol));
        value->span = span;
        return value;
    }
    if (symbol->kind == SYMBOL_VARIABLE)
        return symbol->is_top_level ? global_value(context, symbol, span)
                                    : local_value(context, symbol, span);
    if (symbol_is_callable(symbol))
        return callable_value(
            context, (Callable){.kind = CALLABLE_NAMED, .name = symbol->name, .symbol = symbol},
            span);
    const char *name = symbol->name->text;
    bool is_module = symbol->kind == SYMBOL_MODULE;
    Diagnostic *error = error_at(context, E_TYPE_AS_VALUE, span, "'%s' is a %s, not a value", name,
                                 is_module ? "module" : "type");
    if (symbol->type && symbol->type->kind == TYPE_CLASS)
        diag_hint(context->unit, error, "make one with 'new %s { ... }'", name);
    else if (!symbol->type && !is_module)
        diag_hint(context->unit, error, "an empty one is declared as 'var items: %s'",
                  name[0] == 'M' ? "Map<string, int>" : "Set<int>");
    else if (is_module || symbol->definition)
        diag_hint(context->unit, error, "name one of its members: '%s.name'", name);
    return error_node(context, span);
}

static bool is_empty_literal(const Node *value)
{
    return value->kind == NODE_ZERO || (value->kind == NODE_ARRAY && value->operands.count == 0);
}

static Type *declared_type(Context *context, const Ast *name, Type *type, const Node *value)
{
    if (context->rules->learns_types)
        return learnt_type(context, name->symbol, type);
    if (context->function->instance->has_gaps && !is_empty_literal(value))
        return gaps_filled(context, context->function, name->symbol->span, type);
    if (type->kind == TYPE_NUMBER || !type_find_kind(context->types, type, TYPE_UNKNOWN) ||
        context_is_library(context) || !name->symbol->declaration ||
        name->symbol->declaration->kind != AST_VAR)
        return type;
    Diagnostic *error = error_at(context, E_MISSING_TYPE, name->span,
                                 "the type of '%s' is not known: this value gives only %s",
                                 name->name->text, type_name(context->types, type));
    diag_hint(
        context->unit, error, "write it, as in 'var %s: %s = ...'", name->name->text,
        type_name(context->types, type_filled(context->types, type, context->types->integer)));
    /* The rest of the function may tell what a guess left open, and this error then goes. */
    bool is_written = value->kind == NODE_ZERO || value->kind == NODE_ARRAY;
    return is_guessing(context) && !is_written ? type : context->types->error;
}

/* `written` is the value as the source gives it, where `*value` only stands for it. */
static Variable *bind_name(Context *context, Ast *name, Node **value, const Node *written)
{
    Symbol *symbol = name->symbol;
    if (symbol->is_reassigned)
        *value = widen_callable(context, *value);
    Variable *variable =
        declare_variable(context, symbol, declared_type(context, name, (*value)->type, written));
    *value = convert(context, *value, variable->type, "the variable");
    return variable;
}

static bool has_shape(Context *context, const Ast *pattern, const Type *type, Span span)
{
    if (type->kind == TYPE_TUPLE && type->fields.count == pattern->list.count)
        return true;
    if (type->kind == TYPE_TUPLE)
        error_at(context, E_LENGTH_MISMATCH, span, "%u variables need %u values, but this has %u",
                 pattern->list.count, pattern->list.count, type->fields.count);
    else if (!type_is_bottom(type) && type->kind != TYPE_UNKNOWN)
        diag_hint(context->unit,
                  error_at(context, E_LENGTH_MISMATCH, span,
                           "%u variables need a tuple of %u values, but this is %s",
                           pattern->list.count, pattern->list.count,
                           type_name(context->types, type)),
                  "each variable needs a value of its own: 'var a, b = (1, 2)'");
    return false;
}

Node *subject_part(Context *context, const Node *whole, uint32_t index)
{
    Type *type = whole->type;
    return node_new(context->program, NODE_SUBJECT,
                    type->fields.count ? type->fields.items[index]->type : type, whole->span);
}

Node *check_binding(Context *context, Ast *ast, const Node *value)
{
    Program *program = context->program;
    Node *subject = node_new(program, NODE_SUBJECT, value->type, value->span);
    if (ast->kind == AST_WILDCARD)
        return node_new(program, NODE_WILDCARD, value->type, ast->span);
    if (ast->kind == AST_NAME) {
        Variable *variable = bind_name(context, ast, &subject, value);
        Node *target = node_unary(program, NODE_TARGET, value->type, ast->span, subject);
        target->variable = variable;
        return target;
    }
    Node *parts = node_new(program, NODE_PARTS, value->type, ast->span);
    bool fits = has_shape(context, ast, value->type, value->span);
    if (!fits && value->type->kind != TYPE_NEVER && value->type->kind != TYPE_UNKNOWN)
        subject->type = context->types->error;
    FOR_EACH (Ast, part, ast->list)
        node_add(program, parts,
                 check_binding(context, part,
                               fits && value->kind == NODE_MAKE
                                   ? OPERAND(value, part_at)
                                   : subject_part(context, subject, part_at)));
    return parts;
}

static Node *zero_value(Context *context, const Ast *ast, Type *type)
{
    const Ast *first = ast->pattern;
    while (first->kind == AST_TUPLE && first->list.count > 0)
        first = first->list.items[0];
    const char *name = first->name ? first->name->text : "_";
    if (type && type->kind != TYPE_POINTER && !(ast->flags & AST_CONST))
        return node_new(context->program, NODE_ZERO, type, ast->span);
    if (ast->flags & AST_CONST)
        error_at(context, E_MISSING_VALUE, first->span, "the constant '%s' needs a value", name);
    else if (type)
        diag_hint(context->unit,
                  error_at(context, E_MISSING_VALUE, first->span, "the pointer '%s' needs a target",
                           name),
                  "a pointer is never null: write '= &variable'");
    else
        diag_hint(
            context->unit,
            error_at(context, E_MISSING_TYPE, first->span, "'%s' needs a type or a value", name),
            "write 'var %s: int' or 'var %s = 0'", name, name);
    return error_node(context, ast->span);
}

Node *check_var(Context *context, Ast *ast)
{
    Symbol *single = ast->pattern->kind == AST_NAME ? ast->pattern->symbol : NULL;
    if (single && single->is_folded) {
        folded_constant(context->checker, single);
        return node_unit(context->program, ast->span);
    }
    Type *type = ast->annotation ? annotation_type(context->checker, ast->annotation,
                                                   context->function->instance->bindings)
                                 : NULL;
    if (type && ast->pattern->kind == AST_TUPLE && type->kind != TYPE_TUPLE &&
        !type_is_bottom(type)) {
        diag_hint(context->unit,
                  error_at(context, E_LENGTH_MISMATCH, ast->annotation->span,
                           "%u variables need %u types, but this is one", ast->pattern->list.count,
                           ast->pattern->list.count),
                  "each variable has a type of its own: 'var a, b: int, int'");
        type = context->types->error;
    }
    Node *value = ast->value ? check_value(context, ast->value) : zero_value(context, ast, type);
    if (type && ast->value)
        value = convert(context, value, type,
                        single ? arena_format(context->program->arena, "'%s'", single->name->text)
                               : "the declaration");
    /* The variables keep their written types, whatever became of the value. */
    Node *stand_in = type && value->type != type
                         ? node_new(context->program, NODE_SUBJECT, type, ast->span)
                         : NULL;
    if (single) {
        Variable *variable = bind_name(context, ast->pattern, stand_in ? &stand_in : &value, value);
        return node_let(context->program, variable, value);
    }
    Node *node =
        statement_new(context->program, NODE_DESTRUCTURE, ast->span,
                      check_binding(context, ast->pattern, stand_in ? stand_in : value), value);
    if (value->type->kind == TYPE_NEVER)
        node->type = value->type;
    return node;
}

Node *check_nested_function(Context *context, Ast *ast)
{
    Definition *function = ast->definition;
    Node *sequence = sequence_new(context->program, ast->span);
    FOR_EACH (Symbol, snapshot, function->snapshots) {
        Node *value = symbol_value(context, snapshot->original, ast->mark);
        Variable *copy = declare_variable(context, snapshot, value->type);
        copy->is_constant = true;
        sequence_add(context->program, sequence, node_let(context->program, copy, value));
    }
    if (context->depth > 0)
        check_uncalled(context, function);
    return sequence;
}
