#include "check/names/symbols.h"

#include "base/unicode.h"

#include <string.h>

Symbol *module_member(const Definition *module, const Name *name)
{
    return table_find(&module->last_member, &name->id, sizeof name->id);
}

Symbol *names_in_library(const Names *names, const Name *name)
{
    return table_find(&names->library, &name->id, sizeof name->id);
}

bool name_is_capitalised(const Name *name)
{
    return unicode_is_capital(unicode_decode(name->text, name->length).code);
}

bool symbol_is_callable(const Symbol *symbol)
{
    return symbol->kind == SYMBOL_FUNCTION || symbol->kind == SYMBOL_BUILTIN ||
           (symbol->kind == SYMBOL_TYPE && symbol->type && symbol->type->kind == TYPE_NUMBER);
}

bool symbol_is_extern(const Symbol *symbol)
{
    return symbol->definition && (symbol->definition->ast->flags & AST_EXTERN);
}

bool symbol_is_c_type(const Symbol *symbol)
{
    return symbol->kind == SYMBOL_TYPE &&
           (symbol->shape || symbol->makes == TYPE_C_POINTER || symbol->is_c_volatile ||
            symbol->is_c_place || symbol_is_extern(symbol));
}

static bool is_c_constant(const Symbol *symbol)
{
    return symbol && symbol->kind == SYMBOL_C_NAME && symbol->is_constant;
}

bool symbol_is_constant(const Symbol *symbol)
{
    Ast *declaration = symbol->is_top_level && symbol->is_constant ? symbol->declaration : NULL;
    bool names_c_constant = declaration && declaration->kind == AST_VAR && declaration->value &&
                            is_c_constant(symbol_named(declaration->value));
    return symbol->is_folded || is_c_constant(symbol) || names_c_constant;
}

bool definition_has_self(const Definition *definition)
{
    const AstList *parameters = &definition->ast->list;
    return definition->container && parameters->count > 0 && parameters->items[0]->name &&
           strcmp(parameters->items[0]->name->text, "self") == 0;
}

bool definition_is_generic(const Definition *definition)
{
    return definition->type_parameters.count > definition->inherited_types;
}

bool definition_is_typed(const Definition *definition)
{
    FOR_EACH (Ast, parameter, definition->ast->list)
        if (!parameter->type && !(parameter_at == 0 && definition_has_self(definition)))
            return false;
    return !definition_is_generic(definition);
}

Symbol *method_of(const Type *type, const Name *name)
{
    Symbol *found = NULL;
    if (type->definition)
        FOR_EACH (Symbol, method, type->definition->members)
            found = method->name == name ? method : found;
    return found;
}

Symbol *named_scope(Ast *ast)
{
    Symbol *symbol = ast->kind == AST_NAME ? ast->symbol : NULL;
    if (ast->kind == AST_MEMBER) {
        const Symbol *module = named_scope(ast->left);
        if (module && module->kind == SYMBOL_MODULE && ast->name->text[0] != '_')
            symbol = module_member(module->definition, ast->name);
    }
    bool is_scope = symbol && symbol->definition && (symbol->kind == SYMBOL_MODULE || symbol->type);
    return is_scope ? symbol : NULL;
}

Symbol *symbol_named(Ast *ast)
{
    if (ast->kind != AST_MEMBER)
        return ast->kind == AST_NAME ? ast->symbol : NULL;
    const Symbol *scope = named_scope(ast->left);
    return scope && scope->kind == SYMBOL_MODULE ? module_member(scope->definition, ast->name)
                                                 : NULL;
}

int32_t find_case(const Type *enumeration, const Name *name)
{
    return enumeration && enumeration->kind == TYPE_ENUM ? type_member_named(enumeration, name)
                                                         : -1;
}

static bool is_imported_constant(const Ast *member)
{
    const Symbol *symbol = symbol_named((Ast *)member);
    return symbol && symbol->is_folded;
}

static bool is_number_type(const Ast *ast)
{
    return ast->kind == AST_NAME && ast->symbol && ast->symbol->kind == SYMBOL_TYPE &&
           symbol_is_callable(ast->symbol);
}

bool ast_is_foldable(const Ast *ast)
{
    switch (ast->kind) {
    case AST_INTEGER:
    case AST_REAL:
    case AST_BOOL:
    case AST_STRING:
        return true;
    case AST_NAME:
        return ast->symbol && ast->symbol->is_folded;
    case AST_MEMBER:
        return is_imported_constant(ast) || is_number_type(ast->left);
    case AST_UNARY:
        return ast_is_foldable(ast->left);
    case AST_BINARY:
        return ast->op != OP_NONE && ast_is_foldable(ast->left) && ast_is_foldable(ast->right);
    case AST_CALL:
        return is_number_type(ast->left) && ast->list.count == 1 &&
               ast_is_foldable(ast->list.items[0]);
    default:
        return false;
    }
}

Symbol *case_named(const Names *names, const Name *name)
{
    return table_find(&names->cases, &name->id, sizeof name->id);
}

bool ast_stands_alone(const Ast *ast)
{
    switch (ast->kind) {
    case AST_NULL:
        return true;
    case AST_ARRAY:
    case AST_MAP:
        return ast->list.count == 0;
    case AST_NAME:
        return ast->symbol && (ast->symbol->kind == SYMBOL_CASE || ast->symbol->is_folded);
    case AST_MEMBER: {
        const Symbol *scope = named_scope(ast->left);
        return (scope && find_case(scope->type, ast->name) >= 0) || ast_is_foldable(ast);
    }
    default:
        return ast_is_foldable(ast);
    }
}

bool ast_mentions(const Ast *ast, const Name *name)
{
    if (!ast)
        return false;
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        if (ast_mentions(ast->child[i], name))
            return true;
    FOR_EACH (Ast, item, ast->list)
        if (ast_mentions(item, name))
            return true;
    return ast->kind == AST_NAME && ast->name == name;
}

bool ast_is_coalesce(const Ast *ast)
{
    return ast->kind == AST_BINARY && ast->op == OP_NONE && !ast->symbol &&
           strcmp(ast->name->text, "??") == 0;
}
