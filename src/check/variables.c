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
    Diagnostic *error = diag_error(context->unit, symbol->span,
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
        Diagnostic *error = error_at(
            context, span, "a function cannot see the top-level pointer '%s'", symbol->name->text);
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
        Diagnostic *error =
            error_at(context, span, "this needs '%s', which has no value yet", symbol->name->text);
        diag_note(context->unit, error, symbol->span, "it is declared here");
    } else {
        Diagnostic *error = error_at(context, span, "'%s' is not a value", symbol->name->text);
        diag_hint(context->unit, error, "put the name of its enum and a dot before a case");
    }
    return error_node(context, span);
}

Node *symbol_value(Context *context, Symbol *symbol, Span span)
{
    if (!symbol)
        return error_node(context, span);
    if (symbol->is_folded) {
        Node *value = again(context, folded_constant(context->checker, symbol));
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
    Diagnostic *error =
        error_at(context, span, "'%s' is a %s, not a value", name, is_module ? "module" : "type");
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

static Type *declared_type(Context *context, const Ast *name, const Node *value)
{
    Type *type = value->type;
    if (context->rules->learns_types)
        return learnt_type(context, name->symbol, type);
    if (context->function->instance->has_gaps && !is_empty_literal(value))
        return gaps_filled(context, context->function, name->symbol->span, type);
    if (type->kind == TYPE_NUMBER || !type_find_kind(context->types, type, TYPE_UNKNOWN) ||
        context_is_library(context) || !name->symbol->declaration ||
        name->symbol->declaration->kind != AST_VAR)
        return type;
    Diagnostic *error =
        error_at(context, name->span, "the type of '%s' is not known: this value gives only %s",
                 name->name->text, type_name(context->types, type));
    diag_hint(
        context->unit, error, "write it, as in 'var %s: %s = ...'", name->name->text,
        type_name(context->types, type_filled(context->types, type, context->types->integer)));
    /* The rest of the function may tell what a guess left open, and this error then goes. */
    bool is_written = value->kind == NODE_ZERO || value->kind == NODE_ARRAY;
    return is_guessing(context) && !is_written ? type : context->types->error;
}

static void bind_name(Context *context, Node *sequence, Ast *name, Node *value)
{
    Symbol *symbol = name->symbol;
    if (symbol->is_reassigned)
        value = widen_callable(context, value);
    Variable *variable = declare_variable(context, symbol, declared_type(context, name, value));
    value = convert(context, value, variable->type, "the variable");
    sequence_add(context, sequence, node_let(context->program, variable, value));
}

static bool has_shape(Context *context, const Ast *pattern, const Type *type, Span span)
{
    if (type->kind == TYPE_TUPLE && type->fields.count == pattern->list.count)
        return true;
    if (type->kind == TYPE_TUPLE)
        error_at(context, span, "%u variables need %u values, but this has %u", pattern->list.count,
                 pattern->list.count, type->fields.count);
    else if (!type_absorbs(type) && type->kind != TYPE_UNKNOWN)
        diag_hint(context->unit,
                  error_at(context, span, "%u variables need a tuple of %u values, but this is %s",
                           pattern->list.count, pattern->list.count,
                           type_name(context->types, type)),
                  "each variable needs a value of its own: 'var a, b = (1, 2)'");
    return false;
}

/* A call in a later part could reach a top-level variable that an earlier part has set. */
static bool may_see_new_variables(const Context *context, const Node *tuple)
{
    for (uint32_t i = 1; i < tuple->operands.count; i++)
        if (context->depth == 0 && context->function->kind == FUNCTION_TOP_LEVEL &&
            node_holds(OPERAND(tuple, i), NODE_CALL))
            return true;
    return false;
}

void bind_pattern(Context *context, Node *sequence, Ast *pattern, Node *value)
{
    if (pattern->kind == AST_NAME) {
        bind_name(context, sequence, pattern, value);
    } else if (pattern->kind == AST_WILDCARD) {
        sequence_add(context, sequence, value);
    } else if (!has_shape(context, pattern, value->type, value->span)) {
        bool never_runs = value->type->kind == TYPE_NEVER || value->type->kind == TYPE_UNKNOWN;
        Type *type = never_runs ? value->type : context->types->error;
        sequence_add(context, sequence, value);
        FOR_EACH (Ast, part, pattern->list)
            bind_pattern(context, sequence, part,
                         node_new(context->program, NODE_ZERO, type, part->span));
    } else if (value->kind == NODE_MAKE && !may_see_new_variables(context, value)) {
        FOR_EACH (Ast, part, pattern->list)
            bind_pattern(context, sequence, part, OPERAND(value, part_at));
    } else {
        Node *whole = sequence_name(context, sequence, value);
        FOR_EACH (Ast, part, pattern->list)
            bind_pattern(context, sequence, part,
                         node_field(context->program, again(context, whole), part_at));
    }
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
        error_at(context, first->span, "the constant '%s' needs a value", name);
    else if (type)
        diag_hint(context->unit,
                  error_at(context, first->span, "the pointer '%s' needs a target", name),
                  "a pointer is never null: write '= &variable'");
    else
        diag_hint(context->unit,
                  error_at(context, first->span, "'%s' needs a type or a value", name),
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
        !type_absorbs(type)) {
        diag_hint(context->unit,
                  error_at(context, ast->annotation->span,
                           "%u variables need %u types, but this is one", ast->pattern->list.count,
                           ast->pattern->list.count),
                  "each variable has a type of its own: 'var a, b: int, int'");
        type = context->types->error;
    }
    Node *value = ast->value ? check_value(context, ast->value) : zero_value(context, ast, type);
    Node *sequence = sequence_new(context, ast->span);
    if (type && ast->value)
        value = convert(context, value, type,
                        single ? arena_format(context->program->arena, "'%s'", single->name->text)
                               : "the declaration");
    if (type && value->type != type) {
        /* The variables keep their written types, whatever became of the value. */
        sequence_add(context, sequence, value);
        value = node_new(context->program, NODE_ZERO, type, ast->span);
    }
    bind_pattern(context, sequence, ast->pattern, value);
    if (sequence->operands.count == 1 && OPERAND(sequence, 0)->kind == NODE_LET)
        return OPERAND(sequence, 0);
    return sequence_add(context, sequence, node_unit(context->program, ast->span));
}

Node *check_nested_function(Context *context, Ast *ast)
{
    Definition *function = ast->definition;
    Node *sequence = sequence_new(context, ast->span);
    FOR_EACH (Symbol, snapshot, function->snapshots) {
        Node *value = symbol_value(context, snapshot->original, ast->mark);
        Variable *copy = declare_variable(context, snapshot, value->type);
        copy->is_constant = true;
        sequence_add(context, sequence, node_let(context->program, copy, value));
    }
    if (context->depth > 0)
        check_uncalled(context, function);
    return sequence;
}
