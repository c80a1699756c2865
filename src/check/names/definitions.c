/* Declares the functions, types and imports of a block, which are visible throughout it. */
#include "base/diag.h"
#include "check/names/resolver.h"

Definition *definition_new(Resolver *resolver, Ast *ast)
{
    Definition *definition = ARENA_NEW(&resolver->unit->arena, Definition);
    definition->ast = ast;
    definition->name = ast->name;
    definition->parent = resolver->function;
    definition->module = resolver->module;
    definition->rules = resolver->module ? resolver->module->rules : NULL;
    definition->is_library = resolver->module && resolver->module->is_library;
    definition->is_unchecked = definition->parent && definition->parent->is_unchecked;
    if (definition->is_library && ast->kind == AST_FUNCTION && !definition->rules->is_made_up)
        read_attributes(resolver->unit, definition);
    ast->definition = definition;
    return definition;
}

void report_twice(Resolver *resolver, const Ast *ast, Span earlier)
{
    Diagnostic *error = diagnose(resolver->unit, E_DUPLICATE_DEFINITION, ast->mark,
                                 "'%s' is defined twice", ast->name->text);
    diag_note(resolver->unit, error, earlier, "the first one is here");
}

void require_distinct(Resolver *resolver, const AstList *items)
{
    Table seen = {0};
    FOR_EACH (Ast, item, *items) {
        if (!item->name)
            continue;
        const Ast *first = table_find(&seen, &item->name->id, sizeof item->name->id);
        if (!first)
            table_add(&seen, &resolver->unit->arena, &item->name->id, sizeof item->name->id, item);
        else if (item->kind != AST_FUNCTION || first->kind != AST_FUNCTION)
            report_twice(resolver, item, first->mark);
    }
}

static Symbol *declare_function(Resolver *resolver, Definition *function)
{
    const Ast *ast = function->ast;
    if (ast->op != OP_NONE) {
        if (resolver->scope != resolver->top_scope && !function->container)
            diagnose(resolver->unit, E_MISPLACED, ast->mark,
                     "the built-in operator '%s' can be overloaded only at the top level",
                     ast->name->text);
        LIST_PUSH(&resolver->unit->arena, resolver->names->overloads[ast->op], function);
        return NULL;
    }
    Symbol *symbol = scope_declare(resolver, SYMBOL_FUNCTION, ast->name, ast->mark);
    symbol->definition = function;
    return symbol;
}

/* `latest` holds, by name, where the container's last method of that name is noted. */
static void declare_method(Resolver *resolver, Definition *container, Table *latest, Ast *ast)
{
    Definition *method = definition_new(resolver, ast);
    method->container = container;
    if (ast->flags & AST_OPERATOR) {
        declare_function(resolver, method);
        return;
    }
    Symbol *symbol = symbol_new(resolver, SYMBOL_FUNCTION, ast->name, ast->mark);
    symbol->definition = method;
    Symbol **last = table_find(latest, &ast->name->id, sizeof ast->name->id);
    if (!last) {
        last = ARENA_NEW(&resolver->unit->arena, Symbol *);
        table_add(latest, &resolver->unit->arena, &ast->name->id, sizeof ast->name->id, last);
    }
    symbol->outer = *last;
    *last = symbol;
    LIST_PUSH(&resolver->unit->arena, container->members, symbol);
}

static uint32_t type_parameter_count(const Ast *ast)
{
    return ast->generics ? ast->generics->list.count : 0;
}

static TypeKind declared_kind(const Ast *container)
{
    if (container->kind == AST_INTERFACE)
        return TYPE_INTERFACE;
    return container->kind == AST_CLASS ? TYPE_CLASS : TYPE_ENUM;
}

static void require_new_type(Resolver *resolver, const Ast *ast)
{
    const Symbol *other = scope_find(resolver, ast->name);
    while (other && other->scope == resolver->scope && other->kind != SYMBOL_TYPE)
        other = other->outer;
    if (other && other->scope == resolver->scope)
        report_twice(resolver, ast, other->span);
}

static void declare_alias(Resolver *resolver, Ast *ast)
{
    require_new_type(resolver, ast);
    Symbol *symbol = scope_declare(resolver, SYMBOL_TYPE, ast->name, ast->mark);
    symbol->definition = definition_new(resolver, ast);
    symbol->arity = type_parameter_count(ast);
    LIST_PUSH(&resolver->unit->arena, resolver->names->aliases, symbol);
}

static void declare_case(Resolver *resolver, Definition *enumeration, const Ast *ast)
{
    bool is_hidden = resolver->is_in_prelude && enumeration->name->text[0] == '_';
    if (is_hidden || case_named(resolver->names, ast->name))
        return;
    Symbol *symbol = symbol_new(resolver, SYMBOL_CASE, ast->name, ast->mark);
    symbol->definition = enumeration;
    table_add(&resolver->names->cases, &resolver->unit->arena, &ast->name->id, sizeof ast->name->id,
              symbol);
}

static void declare_container(Resolver *resolver, Ast *ast)
{
    require_new_type(resolver, ast);
    Definition *container = definition_new(resolver, ast);
    Type *type = type_new(&resolver->program->types, declared_kind(ast));
    type->name = ast->name;
    type->span = ast->mark;
    type->comment = ast->declaration.comment;
    type->definition = container;
    type->is_exported = ast->flags & AST_EXPORT;
    type->is_resource = ast->flags & AST_RESOURCE;
    resolver->program->has_resources |= type->is_resource;
    container->type = type;
    Symbol *symbol = scope_declare(resolver, SYMBOL_TYPE, ast->name, ast->mark);
    symbol->definition = container;
    symbol->type = type;
    symbol->arity = type_parameter_count(ast);
    for (uint32_t i = 0; i < symbol->arity; i++)
        LIST_PUSH(&resolver->unit->arena, type->parameters, resolver->program->types.unknown);
    LIST_PUSH(&resolver->unit->arena, resolver->names->containers, container);
    Table latest = {0};
    FOR_EACH (Ast, member, ast->list)
        if (member->kind == AST_FUNCTION)
            declare_method(resolver, container, &latest, member);
        else if (member->kind == AST_CASE)
            declare_case(resolver, container, member);
}

static void declare_import(Resolver *resolver, Ast *ast)
{
    Definition *module = ast->module->body->definition;
    Symbol *earlier = scope_find(resolver, ast->name);
    bool is_named = !(ast->flags & AST_CONTESTED) && !(earlier && (ast->flags & AST_WEAK_NAME));
    if (is_named && earlier && earlier->kind == SYMBOL_MODULE) {
        if (earlier->definition != module)
            report_twice(resolver, ast, earlier->span);
        return;
    }
    if (is_named)
        scope_declare(resolver, SYMBOL_MODULE, ast->name, ast->mark)->definition = module;
    FOR_EACH (Symbol, member, module->members) {
        Definition *function = member->definition;
        if (member->kind != SYMBOL_FUNCTION || !(function->ast->flags & AST_OPERATOR))
            continue;
        bool known = false;
        for (Symbol *other = scope_find(resolver, member->name); other; other = other->outer)
            known |= other->definition == function;
        /* An imported operator yields to the importer's own, so it gets a scope to itself. */
        if (!known)
            declare_function(resolver, function)->scope = member->scope;
    }
}

/* It stays out of the scope, so that it is neither a member of its module nor a suggestion. */
static void declare_test(Resolver *resolver, Ast *test)
{
    definition_new(resolver, test);
    if (resolver->scope != resolver->top_scope)
        diagnose(resolver->unit, E_MISPLACED, test->mark, "a test belongs at the top level");
}

void declare_definitions(Resolver *resolver, const AstList *statements)
{
    FOR_EACH (Ast, statement, *statements)
        if (statement->flags & AST_UNQUALIFIED)
            scope_import_unqualified(resolver, statement);
        else if (statement->kind == AST_IMPORT && !(statement->flags & AST_UNNAMED))
            declare_import(resolver, statement);
    declare_c_names(resolver, statements);
    FOR_EACH (Ast, statement, *statements) {
        if (statement->flags & AST_TEST)
            declare_test(resolver, statement);
        else if (statement->kind == AST_FUNCTION)
            declare_function(resolver, definition_new(resolver, statement));
        else if (statement->kind == AST_CLASS || statement->kind == AST_ENUM ||
                 statement->kind == AST_INTERFACE)
            declare_container(resolver, statement);
        else if (statement->kind == AST_TYPE_ALIAS)
            declare_alias(resolver, statement);
        if ((statement->flags & (AST_EXPORT | AST_EXTERN)) &&
            resolver->scope != resolver->top_scope)
            diagnose(resolver->unit, E_MISPLACED, statement->mark,
                     "'export' and 'extern' belong at the top level");
    }
}
