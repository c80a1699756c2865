/* The names in written types, and the type parameters that definitions declare. */
#include "base/diag.h"
#include "check/names/module_hints.h"
#include "check/names/resolver.h"

static void inherit(Resolver *resolver, Definition *definition, const Definition *from)
{
    FOR_EACH (Symbol, parameter, from->type_parameters)
        LIST_PUSH(&resolver->unit->arena, definition->type_parameters, parameter);
}

void declare_type_parameters(Resolver *resolver, Definition *definition)
{
    const Ast *ast = definition->ast;
    if (definition->container) {
        inherit(resolver, definition, definition->container);
    } else if (ast->kind == AST_FUNCTION || ast->kind == AST_LAMBDA) {
        inherit(resolver, definition, definition->parent);
        definition->inherited_types = definition->type_parameters.count;
    }
    if (!ast->generics)
        return;
    require_distinct(resolver, &ast->generics->list);
    if (ast->flags & (AST_EXPORT | AST_EXTERN))
        diag_hint(resolver->unit,
                  diagnose(resolver->unit, E_C_TYPE, ast->generics->span,
                           "C has no generics, so '%s' cannot cross to it", ast->name->text),
                  "write one for the types that C needs");
    FOR_EACH (Ast, parameter, ast->generics->list) {
        Symbol *symbol =
            scope_declare(resolver, SYMBOL_TYPE_PARAMETER, parameter->name, parameter->mark);
        symbol->slot = definition->type_parameters.count;
        parameter->symbol = symbol;
        if (symbol->slot < MOST_TYPE_PARAMETERS)
            LIST_PUSH(&resolver->unit->arena, definition->type_parameters, symbol);
        else
            diagnose(resolver->unit, E_LIMIT_EXCEEDED, parameter->mark,
                     "at most %d type parameters can be in scope", MOST_TYPE_PARAMETERS);
    }
}

static bool is_type(const Symbol *symbol)
{
    return symbol->kind == SYMBOL_TYPE || symbol->kind == SYMBOL_TYPE_PARAMETER;
}

static Symbol *first_type(Symbol *symbol)
{
    while (symbol && !is_type(symbol))
        symbol = symbol->outer;
    return symbol;
}

/* A class or an alias is one type, however many versions the function around it has. */
static Symbol *if_within_reach(Resolver *resolver, const Ast *ast, Symbol *symbol)
{
    const SymbolList *visible = &resolver->generic->type_parameters;
    if (symbol->kind != SYMBOL_TYPE_PARAMETER ||
        (symbol->slot < visible->count && visible->items[symbol->slot] == symbol))
        return symbol;
    if (symbol->slot < MOST_TYPE_PARAMETERS)
        diag_hint(
            resolver->unit,
            diagnose(
                resolver->unit, E_INVALID_TYPE, ast->mark,
                "a type that is defined here cannot use the type parameter '%s' from outside it",
                ast->name->text),
            "give it a type parameter of its own");
    return NULL;
}

static void report_no_module(Resolver *resolver, const Ast *ast)
{
    const char *name = ast->left->name->text;
    const Symbol *type = first_type(scope_find(resolver, ast->left->name));
    if (type && type->definition && type->definition->ast->kind == AST_ENUM)
        diag_hint(resolver->unit,
                  diagnose(resolver->unit, E_INVALID_TYPE, ast->span,
                           "a case of %s is a value, not a type", name),
                  "write '%s', and tell its cases apart with 'match'", name);
    else
        hint_at_import(resolver->unit,
                       diagnose(resolver->unit, E_UNKNOWN_MODULE, ast->left->span,
                                "'%s' is not an imported module", name),
                       ast->left->name);
}

static Symbol *find_qualified_type(Resolver *resolver, const Ast *ast)
{
    const Symbol *module = scope_find(resolver, ast->left->name);
    while (module && module->kind != SYMBOL_MODULE)
        module = module->outer;
    if (!module) {
        report_no_module(resolver, ast);
        return NULL;
    }
    Symbol *symbol = first_type(module_member(module->definition, ast->name));
    if (symbol && ast->name->text[0] == '_' && !symbol_is_extern(symbol)) {
        diagnose(resolver->unit, E_PRIVATE_NAME, ast->mark, "'%s' is private to the module %s",
                 ast->name->text, module->name->text);
    } else if (!symbol || symbol->is_prelude) {
        diagnose(resolver->unit, E_UNKNOWN_MEMBER, ast->mark, "the module %s has no type '%s'",
                 module->name->text, ast->name->text);
        return NULL;
    }
    return symbol;
}

void resolve_type_name(Resolver *resolver, Ast *ast)
{
    if (ast->left) {
        ast->symbol = find_qualified_type(resolver, ast);
        return;
    }
    Symbol *symbol =
        first_type(ast->flags & AST_LIBRARY ? names_in_library(resolver->names, ast->name)
                                            : scope_find(resolver, ast->name));
    if (symbol)
        ast->symbol = if_within_reach(resolver, ast, symbol);
    else
        scope_report_unknown(resolver, ast, true);
}
