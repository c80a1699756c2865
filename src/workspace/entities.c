#include "workspace/entities.h"

#include "check/context.h"
#include "ir/c_shapes.h"
#include "workspace/facts.h"

#include <string.h>

enum { DEEPEST_ALIAS = 16 };

/* What is built in has no place, and is known by its name. */
Entity *entity_of_term(Index *index, Term term)
{
    const char *built_in =
        term.span.start ? NULL : arena_format(index->arena, "built in %s", term.name);
    const void *key = built_in ? (const void *)built_in : &term.span;
    size_t length = built_in ? strlen(built_in) : sizeof term.span;
    Entity *entity = table_find(&index->entities, key, length);
    if (!entity) {
        entity = ARENA_NEW(index->arena, Entity);
        entity->term = term;
        table_add(&index->entities, index->arena, key, length, entity);
    }
    return entity;
}

TermKind term_kind_of(const Ast *declaration, const Ast *owner)
{
    switch (declaration->kind) {
    case AST_FUNCTION:
        if (declaration->flags & AST_TEST)
            return TERM_TEST;
        return owner ? TERM_METHOD : TERM_FUNCTION;
    case AST_PARAMETER:
        return TERM_PARAMETER;
    case AST_FIELD:
        return TERM_FIELD;
    case AST_CASE:
        return TERM_CASE;
    case AST_CLASS:
    case AST_C_STRUCT:
        return TERM_CLASS;
    case AST_ENUM:
        return TERM_ENUM;
    case AST_INTERFACE:
        return TERM_INTERFACE;
    case AST_TYPE_ALIAS:
    case AST_C_TYPE:
        return TERM_TYPE;
    case AST_TYPE_PARAMETER:
        return TERM_TYPE_PARAMETER;
    default:
        return declaration->flags & AST_CONST ? TERM_CONSTANT : TERM_VARIABLE;
    }
}

Entity *entity_of_declaration(Index *index, const Ast *ast, const Ast *owner)
{
    Entity *entity = entity_of_term(
        index,
        (Term){.kind = term_kind_of(ast, owner), .name = ast->name->text, .span = ast->mark});
    entity->ast = ast;
    if (owner)
        entity->owner = owner;
    return entity;
}

Entity *entity_of_function(Index *index, const Definition *function)
{
    const Definition *container = function->container;
    return entity_of_declaration(index, function->ast, container ? container->ast : NULL);
}

static TermKind kind_of_symbol(const Symbol *symbol)
{
    switch (symbol->kind) {
    case SYMBOL_BUILTIN:
        return TERM_FUNCTION;
    case SYMBOL_TYPE:
        return TERM_TYPE;
    case SYMBOL_TYPE_PARAMETER:
        return TERM_TYPE_PARAMETER;
    case SYMBOL_MODULE:
        return TERM_MODULE;
    default: {
        const Ast *declaration = symbol->declaration;
        return declaration && (declaration->flags & AST_CONST) ? TERM_CONSTANT : TERM_VARIABLE;
    }
    }
}

static const Ast *member_named(const Ast *owner, const Name *name)
{
    FOR_EACH (Ast, member, owner->list)
        if (member->name == name)
            return member;
    return NULL;
}

Entity *entity_of_symbol(Index *index, const Symbol *symbol)
{
    const Definition *definition = symbol->definition;
    if (symbol->kind == SYMBOL_CASE)
        return entity_of_declaration(index, member_named(definition->ast, symbol->name),
                                     definition->ast);
    if (definition && symbol->kind != SYMBOL_MODULE)
        return entity_of_function(index, definition);
    Entity *entity = entity_of_term(
        index,
        (Term){.kind = kind_of_symbol(symbol), .name = symbol->name->text, .span = symbol->span});
    if (!entity->symbol)
        entity->symbol = symbol;
    if (!entity->ast)
        entity->ast = symbol->declaration;
    if (definition)
        entity->module = definition->ast->module;
    return entity;
}

void entities_add(Index *index, EntityList *list, Entity *entity)
{
    /* Only overloads and versions give one twice, and those come close together. */
    enum { FARTHEST_TWIN = 64 };
    for (uint32_t i = list->count; i-- > 0 && list->count - i <= FARTHEST_TWIN;)
        if (list->items[i] == entity)
            return;
    LIST_PUSH(index->arena, *list, entity);
}

/* Members */

static void add_declared(Index *index, EntityList *list, const Ast *owner, const Name *name)
{
    FOR_EACH (Ast, member, owner->list)
        if (member->name && (!name || member->name == name) && !(member->flags & AST_OPERATOR))
            entities_add(index, list, entity_of_declaration(index, member, owner));
}

void add_members_of_type(Index *index, EntityList *list, const Type *type, const Name *name)
{
    if (type->kind == TYPE_C_POINTER && type->shape->kind == C_STRUCT)
        type = type->shape->type;
    if (type->kind == TYPE_C_STRUCT)
        FOR_EACH (const Ast, declaration, type->c_declarations)
            add_declared(index, list, declaration, name);
    else if (type->definition && type->kind != TYPE_FRAME)
        add_declared(index, list, type->definition->ast, name);
}

void add_members_of_scope(Index *index, EntityList *list, const Symbol *scope, const Name *name)
{
    if (scope->kind != SYMBOL_MODULE) {
        add_members_of_type(index, list, scope->type, name);
    } else if (name) {
        const Symbol *last = module_member(scope->definition, name);
        for (const Symbol *other = last; other && other->scope == last->scope; other = other->outer)
            if (other == last || other->kind == SYMBOL_FUNCTION)
                entities_add(index, list, entity_of_symbol(index, other));
    } else {
        FOR_EACH (Symbol, member, scope->definition->members)
            entities_add(index, list, entity_of_symbol(index, member));
    }
}

static bool is_iterator(const Index *index, const Type *type)
{
    return type_is_keyed(type) || type_is_generator(type) ||
           method_of(type, unit_name(index->unit, "next"));
}

void add_companions(Index *index, EntityList *list, const Type *type, const Name *name)
{
    if (type->definition)
        FOR_EACH (Symbol, member, type->definition->module->members)
            if (member->kind == SYMBOL_FUNCTION && (!name || member->name == name) &&
                entity_fit(entity_of_symbol(index, member), type) == FIT_TYPED)
                entities_add(index, list, entity_of_symbol(index, member));
    if (!is_iterator(index, type) || index->module->rules->library_names)
        return;
    FOR_EACH (Module, module, index->analysis.library) {
        const Ast *functions = member_named(module->body, unit_name(index->unit, "_Iterators"));
        if (functions)
            add_declared(index, list, functions, name);
    }
}

/* A tested optional stands for its value, so both are receivers. */
TypeList receivers_of(const Index *index, const Ast *member)
{
    TypeList written = types_of_value(index, member->left), receivers = {0};
    FOR_EACH (Type, whole, written) {
        Type *type = whole->kind == TYPE_POINTER ? whole->element : whole;
        bool is_optional = type->kind == TYPE_OPTIONAL;
        if (type->kind != TYPE_UNKNOWN && !(is_optional && (member->flags & AST_OPTIONAL)))
            types_add(index->arena, &receivers, type);
        if (is_optional &&
            ((member->flags & AST_OPTIONAL) || strcmp(member->name->text, "value") != 0))
            types_add(index->arena, &receivers, type->element);
    }
    return receivers;
}

static const Ast *behind_aliases(const Ast *written)
{
    for (unsigned depth = 0; written && depth < DEEPEST_ALIAS; depth++) {
        const Symbol *symbol = written->kind == AST_TYPE_NAME ? written->symbol : NULL;
        if (!symbol || !symbol->definition || symbol->definition->ast->kind != AST_TYPE_ALIAS)
            return written;
        written = symbol->definition->ast->type;
    }
    return NULL;
}

TypeList types_made_by(const Index *index, const Ast *made)
{
    TypeList found = types_of_value(index, made), types = {0};
    FOR_EACH (Type, type, found)
        if (!type_is_bottom(type))
            types_add(index->arena, &types, type);
    const Ast *written = behind_aliases(made->type);
    const Symbol *symbol = written && written->kind == AST_TYPE_NAME ? written->symbol : NULL;
    if (types.count == 0 && symbol)
        types_add(index->arena, &types, symbol->shape ? symbol->shape->type : symbol->type);
    return types;
}

/* Fitting */

static bool has_methods_of(const Type *type, const Type *interface)
{
    FOR_EACH (Symbol, method, interface->definition->members)
        if (!method_of(type, method->name))
            return false;
    return true;
}

static bool is_named_by(const Symbol *symbol, const Type *type)
{
    const Type *named = symbol->shape ? symbol->shape->type : symbol->type;
    if (!named)
        return symbol->makes == type->kind ||
               (symbol->makes == TYPE_GENERATOR && type_is_generator(type));
    if (named->kind == TYPE_NUMBER && type->kind == TYPE_NUMBER)
        return type_widens(type, named) || (type_is_real(named) && type_is_integer(type));
    if (named->kind == TYPE_INTERFACE)
        return has_methods_of(type, named);
    return named == type || (named->definition && named->definition == type->definition);
}

/* Only shapes are compared, so that nothing needs to be checked again. */
static Fit written_fit(const Ast *written, const Type *type, unsigned depth)
{
    written = behind_aliases(written);
    if (!written || depth > DEEPEST_ALIAS || type->kind == TYPE_UNKNOWN)
        return FIT_UNTYPED;
    bool fits;
    switch (written->kind) {
    case AST_TYPE_POINTER:
        return written_fit(written->type, type, depth + 1);
    case AST_TYPE_ARRAY:
        fits = type_is_sequence(type) && written_fit(written->type, type->element, depth + 1);
        break;
    case AST_TYPE_OPTIONAL:
        fits = type->kind == TYPE_OPTIONAL && written_fit(written->type, type->element, depth + 1);
        break;
    case AST_TYPE_TUPLE:
        fits = type->kind == TYPE_TUPLE && type->fields.count == written->list.count;
        break;
    case AST_TYPE_FUNCTION:
        fits = type_is_function(type);
        break;
    default:
        if (written->kind != AST_TYPE_NAME || !written->symbol ||
            written->symbol->kind == SYMBOL_TYPE_PARAMETER)
            return FIT_UNTYPED;
        fits = is_named_by(written->symbol, type);
    }
    return fits ? FIT_TYPED : FIT_NONE;
}

#define KIND(name) (1U << TYPE_##name)

static Fit builtin_fit(const char *name, const Type *first)
{
    static const struct {
        const char *name;
        unsigned kinds;
    } receivers[] = {
        {"len", KIND(STRING) | KIND(ARRAY) | KIND(FIXED) | KIND(MAP) | KIND(SET)},
        {"set", KIND(ARRAY) | KIND(FIXED)},
        {"fold", KIND(ARRAY) | KIND(FIXED)},
        {"or", KIND(OPTIONAL)},
        {"get", KIND(MAP)},
        {"c_string", KIND(C_POINTER)},
        {"c_array", KIND(C_POINTER)},
    };
    for (size_t i = 0; i < COUNT_OF(receivers); i++)
        if (strcmp(receivers[i].name, name) == 0)
            return receivers[i].kinds & 1U << first->kind ? FIT_TYPED : FIT_NONE;
    return FIT_UNTYPED;
}

Fit entity_fit(const Entity *function, const Type *first)
{
    if (function->symbol && function->symbol->builtin)
        return builtin_fit(function->term.name, first);
    const Ast *ast = function->ast;
    if (!ast || ast->kind != AST_FUNCTION || ast->list.count == 0)
        return FIT_NONE;
    return written_fit(ast->list.items[0]->type, first, 0);
}

/* Meanings */

static bool may_hold_function(const Index *index, const Symbol *variable)
{
    TypeList types = types_of_variable(index, variable->span);
    FOR_EACH (Type, type, types)
        if (type_is_function(type) || type->kind == TYPE_C_POINTER ||
            (type->kind == TYPE_OPTIONAL && type_is_function(type->element)))
            return true;
    return types.count == 0 && !variable->is_folded;
}

/* `first` is the type of the receiver, or NULL. */
static void add_callable(Index *index, EntityList *list, const Symbol *symbol, const Type *first)
{
    if (symbol && !symbol_is_callable(symbol) &&
        (symbol->kind != SYMBOL_VARIABLE || may_hold_function(index, symbol) || !symbol->outer)) {
        entities_add(index, list, entity_of_symbol(index, symbol));
        return;
    }
    for (; symbol; symbol = symbol->outer) {
        Entity *entity = symbol_is_callable(symbol) ? entity_of_symbol(index, symbol) : NULL;
        if (entity && (!first || symbol->kind == SYMBOL_TYPE || entity_fit(entity, first)))
            entities_add(index, list, entity);
    }
}

static EntityList cases_at(Index *index, const Ast *name)
{
    EntityList cases = {0};
    TypeList enums = enums_at(index, name->mark);
    FOR_EACH (Type, type, enums)
        add_members_of_type(index, &cases, type, name->name);
    return cases;
}

static EntityList members_meant(Index *index, const Ast *member, bool is_called)
{
    EntityList list = {0};
    const Symbol *scope = named_scope(member->left);
    if (scope) {
        add_members_of_scope(index, &list, scope, member->name);
        return list;
    }
    TypeList receivers = receivers_of(index, member);
    FOR_EACH (Type, type, receivers) {
        EntityList own = {0};
        add_members_of_type(index, &own, type, member->name);
        if (own.count == 0 && is_called) {
            add_callable(index, &own, member->symbol, type);
            add_companions(index, &own, type, member->name);
        }
        FOR_EACH (Entity, entity, own)
            entities_add(index, &list, entity);
    }
    if (list.count == 0 && is_called)
        add_callable(index, &list, member->symbol, NULL);
    return list;
}

EntityList candidates_of(Index *index, const Ast *call)
{
    const Ast *callee = call->left;
    if (callee->kind != AST_NAME && callee->kind != AST_MEMBER)
        return (EntityList){0};
    EntityList list = cases_at(index, callee);
    if (list.count == 0 && callee->kind == AST_MEMBER)
        return members_meant(index, callee, true);
    if (list.count == 0)
        add_callable(index, &list, callee->symbol, NULL);
    return list;
}

static bool is_defined_here(const Entity *entity)
{
    return entity->ast && entity->ast->kind == AST_FUNCTION && !(entity->ast->flags & AST_EXTERN);
}

/* The checker notes each sound call of a function with a body, so any other is of something else.
 */
static Entity *likeliest(const Index *index, const Ast *call, const EntityList *candidates)
{
    bool is_sound = types_of_value(index, call).count > 0;
    uint32_t count =
        call->list.count + (call->left->kind == AST_MEMBER && !named_scope(call->left->left));
    FOR_EACH (Entity, entity, *candidates)
        if (is_sound && !is_defined_here(entity))
            return entity;
    FOR_EACH (Entity, entity, *candidates)
        if (!is_defined_here(entity) || entity->ast->list.count == count)
            return entity;
    return candidates->items[0];
}

EntityList callees_of(Index *index, const Ast *call)
{
    EntityList list = {0};
    FunctionList called = functions_called_at(index, call->left->mark);
    FOR_EACH (Function, function, called) {
        const Definition *definition = function->instance->definition;
        if (definition->ast->kind == AST_FUNCTION && definition->name == call->left->name)
            entities_add(index, &list, entity_of_function(index, definition));
    }
    EntityList candidates = candidates_of(index, call);
    FOR_EACH (Entity, entity, candidates)
        if (entity->term.kind == TERM_FIELD || entity->term.kind == TERM_CASE)
            entities_add(index, &list, entity);
    if (list.count == 0 && candidates.count > 0)
        entities_add(index, &list, likeliest(index, call, &candidates));
    return list;
}

EntityList meanings_of(Index *index, const Ast *ast)
{
    EntityList list = cases_at(index, ast);
    if (list.count > 0)
        return list;
    if (ast->kind == AST_MEMBER)
        return members_meant(index, ast, false);
    const Symbol *first = ast->symbol;
    for (const Symbol *symbol = first; symbol && symbol->scope == first->scope;
         symbol = symbol->outer)
        if (symbol == first || (first->kind == SYMBOL_FUNCTION && symbol->kind == SYMBOL_FUNCTION))
            entities_add(index, &list, entity_of_symbol(index, symbol));
    return list;
}
