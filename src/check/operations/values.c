#include "check/operations/values.h"

#include "check/operations/c_glue.h"
#include "check/operations/callables.h"
#include "check/operations/cases.h"
#include "check/operations/parts.h"
#include "check/types/annotations.h"

static Variable *variable_for(Context *context, const Symbol *symbol, Type *type)
{
    Variable *variable = variable_new(context->program, symbol->name, type, symbol->span);
    variable->is_constant = symbol->is_constant;
    const Ast *declaration = symbol->original ? NULL : symbol->declaration;
    if (declaration && declaration->kind == AST_VAR) {
        variable->is_volatile = declaration->flags & AST_VOLATILE;
        context->program->has_volatiles |= variable->is_volatile;
        variable->is_declared_constant =
            symbol->is_constant && declaration->pattern->kind == AST_NAME;
    }
    variable->is_top_level = symbol->is_top_level;
    variable->is_element = symbol->declaration && symbol->declaration->kind == AST_FOR &&
                           symbol->declaration->value->kind != AST_RANGE;
    variable->depth = context->depth;
    return variable;
}

Variable *declare_variable(Context *context, Symbol *symbol, Type *type)
{
    context_sight(context, (Sighting){.kind = SIGHT_VARIABLE, .span = symbol->span, .type = type});
    if (!symbol->is_top_level)
        return context->slots[symbol->slot] = variable_for(context, symbol, type);
    if (!symbol->global) {
        symbol->global = variable_for(context, symbol, type);
        symbol->global->owner = symbol->owner->module->top_level;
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
            context->checker->walk.check_value(&early, declaration);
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
    /* In its arm, a pattern that turned out to be a case is that case. */
    bool is_bound = variable && !(variable->is_capture && variable->type->kind == TYPE_UNKNOWN);
    if (!is_bound && !symbol->declaration && case_named(&context->checker->names, symbol->name))
        return bare_case(context, symbol->name, &(Call){.span = span, .mark = span});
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

Node *folded_constant(Checker *checker, Symbol *symbol)
{
    const Ast *declaration = symbol->declaration;
    if (!symbol->value)
        symbol->value = checker->walk.constant_value(
            checker, declaration->value,
            declaration->annotation ? annotation_type(checker, declaration->annotation, NULL)
                                    : NULL);
    return symbol->value;
}

Node *symbol_value(Context *context, Symbol *symbol, Span span)
{
    if (!symbol)
        return error_node(context, span);
    if (symbol->kind == SYMBOL_C_NAME)
        return c_name_value(context, symbol, span);
    if (symbol->is_folded) {
        Node *value = node_clone(context->program, folded_constant(context->checker, symbol));
        value->span = span;
        return value;
    }
    if (symbol->kind == SYMBOL_CASE)
        return bare_case(context, symbol->name, &(Call){.span = span, .mark = span});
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
    if (symbol_is_c_type(symbol))
        diag_hint(context->unit, error, "it can follow the ':' of a variable");
    else if (symbol->type && symbol->type->kind == TYPE_CLASS)
        diag_hint(context->unit, error, "make one with 'new %s { ... }'", name);
    else if (symbol->makes == TYPE_GENERATOR)
        diag_hint(context->unit, error, "make one by calling a function that calls 'yield'");
    else if (symbol->arity > 0 && !symbol->definition)
        diag_hint(context->unit, error, "an empty one is declared as 'var items: %s'",
                  symbol->arity == 2 ? "Map<string, int>" : "Set<int>");
    else if (is_module || (symbol->type && symbol->type->definition))
        diag_hint(context->unit, error, "name one of its members: '%s.name'", name);
    return error_node(context, span);
}
