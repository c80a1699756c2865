/* The names of C's types, and of what `extern` declares. */
#include "base/diag.h"
#include "check/names/resolver.h"
#include "ir/c_shapes.h"

static Symbol *declare_built_in(Resolver *resolver, const char *name)
{
    return scope_declare(resolver, SYMBOL_TYPE, unit_name(resolver->unit, name), (Span){0});
}

void declare_c_types(Resolver *resolver)
{
    const CShape *shape;
    for (size_t i = 0; (shape = c_shape_built_in(&resolver->program->types, i)); i++) {
        Symbol *symbol = declare_built_in(resolver, shape->word);
        symbol->shape = shape;
        symbol->type = shape->type;
    }
    Symbol *pointer = declare_built_in(resolver, "CPtr");
    pointer->makes = TYPE_C_POINTER;
    pointer->arity = 1;
    Symbol *changing = declare_built_in(resolver, "c_volatile");
    changing->is_c_volatile = true;
    changing->arity = 1;
    Symbol *place = declare_built_in(resolver, "c_place");
    place->is_c_place = true;
    place->arity = 1;
}

static void declare(Resolver *resolver, Ast *ast, SymbolKind kind)
{
    const Symbol *other = scope_find(resolver, ast->name);
    for (; other && other->scope == resolver->scope; other = other->outer)
        if (other->kind == kind)
            report_twice(resolver, ast, other->span);
    Symbol *symbol = scope_declare(resolver, kind, ast->name, ast->mark);
    symbol->definition = definition_new(resolver, ast);
    symbol->is_constant = ast->flags & AST_CONST;
}

/* Types come first, so that a function or a variable of the same name is the innermost. */
void declare_c_names(Resolver *resolver, const AstList *statements)
{
    FOR_EACH (Ast, statement, *statements)
        if (statement->kind == AST_C_TYPE || statement->kind == AST_C_STRUCT)
            declare(resolver, statement, SYMBOL_TYPE);
    FOR_EACH (Ast, statement, *statements)
        if (statement->kind == AST_C_NAME)
            declare(resolver, statement, SYMBOL_C_NAME);
}

bool annotation_names_c_type(const Ast *type)
{
    /* Aliases may form a cycle, which is reported when they get their types. */
    enum { LONGEST_CHAIN = 100 };
    for (unsigned i = 0; i < LONGEST_CHAIN && type && type->kind == AST_TYPE_NAME; i++) {
        const Symbol *symbol = type->symbol;
        if (symbol && symbol_is_c_type(symbol))
            return true;
        if (!symbol || symbol->kind != SYMBOL_TYPE || symbol->arity > 0 || !symbol->definition ||
            symbol->definition->ast->kind != AST_TYPE_ALIAS)
            return false;
        type = symbol->definition->ast->type;
    }
    return false;
}

enum { SAYS_C = 1, SAYS_EXPORTED = 2 };

static unsigned what_type_says(const Ast *type)
{
    if (!type)
        return 0;
    if (type->kind != AST_TYPE_NAME)
        return what_type_says(type->type) | (type->kind == AST_TYPE_FUNCTION ? SAYS_C : 0);
    if (!type->symbol)
        return 0;
    if (annotation_names_c_type(type))
        return SAYS_C;
    return type->symbol->definition ? SAYS_EXPORTED : 0;
}

static bool gives_optional_string(const Resolver *resolver, const Ast *function)
{
    const Ast *type = function->type;
    return type && type->kind == AST_TYPE_OPTIONAL && type->type->kind == AST_TYPE_NAME &&
           type->type->symbol && type->type->symbol->type == resolver->program->types.string;
}

static unsigned what_it_says(const Resolver *resolver, const Ast *ast)
{
    if (ast->kind != AST_FUNCTION || ast->declaration.foreign || (ast->flags & AST_VARIADIC) ||
        gives_optional_string(resolver, ast))
        return SAYS_C;
    unsigned says = what_type_says(ast->type);
    FOR_EACH (Ast, parameter, ast->list)
        says |= what_type_says(parameter->type) |
                (parameter->body || (parameter->flags & AST_SCOPED) ? SAYS_C : 0);
    return says;
}

/* A function speaks in C's terms if it uses one. So does one with a header in a file that does,
   unless it passes exported types. Those are checked where they are used, and not with the rest. */
void settle_c_functions(Resolver *resolver, const AstList *statements)
{
    bool speaks_c = false;
    FOR_EACH (Ast, statement, *statements)
        speaks_c |= (statement->flags & AST_EXTERN) && (what_it_says(resolver, statement) & SAYS_C);
    if (!speaks_c)
        return;
    FOR_EACH (Ast, statement, *statements) {
        if (statement->kind != AST_FUNCTION || !(statement->flags & AST_EXTERN))
            continue;
        unsigned says = what_it_says(resolver, statement);
        statement->definition->speaks_c =
            (says & SAYS_C) || (statement->declaration.header && says == 0);
    }
    DefinitionList *functions = &resolver->names->functions;
    uint32_t kept = 0;
    FOR_EACH (Definition, function, *functions)
        if (!function->speaks_c)
            functions->items[kept++] = function;
    functions->count = kept;
}
