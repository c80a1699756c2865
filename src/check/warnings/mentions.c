#include "check/warnings/mentions.h"

#include <string.h>

/* `is_used` tells whether anything wants the value. */
static void walk(Mentions *mentions, Ast *ast, bool is_used);

static void walk_list(Mentions *mentions, const AstList *list)
{
    FOR_EACH (Ast, item, *list)
        walk(mentions, item, true);
}

static void walk_parts(Mentions *mentions, Ast *ast)
{
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        if (ast->child[i])
            walk(mentions, ast->child[i], true);
    walk_list(mentions, &ast->list);
}

static void mention(Mentions *mentions, const Name *name, unsigned how)
{
    if (mentions->inside[name->id] == 0)
        how |= NAME_MENTIONED;
    mentions->names[name->id] |= (uint8_t)how;
}

static Symbol *variable_of(const Ast *name)
{
    return name->symbol && name->symbol->kind == SYMBOL_VARIABLE ? name->symbol : NULL;
}

static void use_name(Mentions *mentions, const Ast *name, unsigned how)
{
    Symbol *variable = variable_of(name);
    if (variable && variable->span.start == name->mark.start && name->kind == AST_NAME)
        LIST_PUSH(mentions->survey->arena, mentions->declared, variable);
    else if (variable)
        mentions->variables[variable->span.start] |= VARIABLE_READ;
    /* A variable hides no function from a call, and a name in a pattern may be a case. */
    if (!variable || how != NAME_AS_VALUE || !variable->declaration)
        mention(mentions, name->name, how);
    uintptr_t key[] = {(uintptr_t)mentions->module, name->name->id};
    if ((!name->symbol || name->symbol->kind == SYMBOL_MODULE) &&
        !table_find(&mentions->qualifiers, key, sizeof key))
        table_add(&mentions->qualifiers, mentions->survey->arena, key, sizeof key,
                  mentions->survey);
}

/* Walks a place that is changed, and not read. */
static void store(Mentions *mentions, Ast *place, unsigned how)
{
    unsigned in_part = how == VARIABLE_WRITTEN ? VARIABLE_PART_WRITTEN : how;
    bool has_overloads = mentions->survey->checker->names.overloads[OP_STORE].count > 0;
    if (place->kind == AST_NAME && variable_of(place)) {
        mentions->variables[place->symbol->span.start] |= (uint8_t)how;
    } else if (place->kind == AST_TUPLE) {
        FOR_EACH (Ast, part, place->list)
            store(mentions, part, how);
    } else if (place->kind == AST_MEMBER || place->kind == AST_ELEMENT) {
        store(mentions, place->left, in_part);
    } else if (place->kind == AST_INDEX && !has_overloads) {
        store(mentions, place->left, in_part);
        walk(mentions, place->right, true);
    } else {
        walk(mentions, place, true);
    }
}

static void walk_call(Mentions *mentions, Ast *call, bool is_used)
{
    Ast *callee = call->left;
    bool is_method = callee->kind == AST_MEMBER;
    if (is_method || callee->kind == AST_NAME)
        use_name(mentions, callee, 0);
    if (is_method && !is_used && strcmp(callee->name->text, "push") == 0)
        store(mentions, callee->left, VARIABLE_PUSHED);
    else if (callee->kind != AST_NAME)
        walk(mentions, is_method ? callee->left : callee, true);
    walk_list(mentions, &call->list);
}

/* The parameters that an alias passes on have no place of their own in the source. */
static void walk_function(Mentions *mentions, Ast *function)
{
    uint32_t declared = mentions->declared.count;
    walk(mentions, function->type, true);
    walk_list(mentions, &function->list);
    walk(mentions, function->body, function->flags & AST_YIELDS);
    if (function->flags & AST_ALIAS)
        mentions->declared.count = declared;
}

static void walk_definition(Mentions *mentions, Ast *ast)
{
    uint8_t *name = &mentions->names[ast->name->id];
    *name |= *name & NAME_DEFINED ? NAME_DEFINED_TWICE : NAME_DEFINED;
    LIST_PUSH(mentions->survey->arena, mentions->definitions, ast);
    mentions->inside[ast->name->id]++;
    if (ast->kind == AST_FUNCTION)
        walk_function(mentions, ast);
    else
        walk_parts(mentions, ast);
    mentions->inside[ast->name->id]--;
}

static void walk_control(Mentions *mentions, Ast *ast, bool is_used)
{
    bool has_arms = ast->kind == AST_MATCH || ast->kind == AST_TRY;
    bool is_loop = ast->kind == AST_FOR || ast->kind == AST_WHILE;
    /* A clause cannot name a type without naming a variable. */
    if (ast->kind == AST_CATCH && ast->name && !ast->type)
        LIST_PUSH(mentions->survey->arena, mentions->declared, ast->symbol);
    walk(mentions, ast->child[0], true);
    walk(mentions, ast->child[1], ast->kind != AST_IF || is_used);
    FOR_EACH (Ast, item, ast->list)
        walk(mentions, item, !has_arms || is_used);
    walk(mentions, ast->body, is_used && !is_loop);
}

static void walk(Mentions *mentions, Ast *ast, bool is_used)
{
    if (!ast)
        return;
    switch (ast->kind) {
    case AST_NAME:
        use_name(mentions, ast, NAME_AS_VALUE);
        return;
    case AST_INTEGER:
    case AST_STRING:
    case AST_IMPORT:
        return;
    case AST_BLOCK:
        FOR_EACH (Ast, statement, ast->list)
            walk(mentions, statement, is_used && statement_at + 1 == ast->list.count);
        return;
    case AST_IF:
    case AST_WHILE:
    case AST_FOR:
    case AST_MATCH:
    case AST_ARM:
    case AST_TRY:
    case AST_CATCH:
        walk_control(mentions, ast, is_used);
        return;
    case AST_ASSIGN:
    case AST_COMPOUND:
    case AST_INCREMENT:
        if (is_used)
            break;
        store(mentions, ast->left, VARIABLE_WRITTEN);
        walk(mentions, ast->right, true);
        return;
    case AST_CALL:
        walk_call(mentions, ast, is_used);
        return;
    case AST_LAMBDA:
        walk_function(mentions, ast);
        return;
    case AST_FUNCTION:
    case AST_CLASS:
    case AST_ENUM:
    case AST_INTERFACE:
    case AST_TYPE_ALIAS:
        walk_definition(mentions, ast);
        return;
    case AST_ARGUMENT:
        mentions->names[ast->name->id] |= NAME_AS_LABEL;
        break;
    case AST_MEMBER:
    case AST_TYPE_NAME:
        mention(mentions, ast->name, NAME_AS_VALUE);
        break;
    case AST_IN:
        if (ast->symbol)
            mention(mentions, ast->symbol->name, 0);
        break;
    default:
        break;
    }
    walk_parts(mentions, ast);
}

Mentions mentions_gather(Survey *survey)
{
    const Unit *unit = survey->unit;
    const Source *last = LIST_LAST(unit->sources);
    Mentions mentions = {
        .survey = survey,
        .names = ARENA_ARRAY(survey->arena, uint8_t, unit->names.count),
        .inside = ARENA_ARRAY(survey->arena, uint32_t, unit->names.count),
        .variables = ARENA_ARRAY(survey->arena, uint8_t, (size_t)last->base + last->length + 1)};
    FOR_EACH (const Module, module, survey->modules) {
        mentions.module = module;
        walk(&mentions, module->body, module == survey->main && unit->settings.print_last);
    }
    return mentions;
}

bool is_mentioned(const Mentions *mentions, const Name *name)
{
    return mentions->names[name->id] & NAME_MENTIONED;
}

bool is_qualifier(const Mentions *mentions, const Module *module, const Name *name)
{
    uintptr_t key[] = {(uintptr_t)module, name->id};
    return table_find(&mentions->qualifiers, key, sizeof key) != NULL;
}

bool is_case_mentioned(const Mentions *mentions, const Ast *type)
{
    FOR_EACH (const Ast, member, type->list)
        if (member->kind == AST_CASE && is_mentioned(mentions, member->name))
            return true;
    return false;
}

bool must_be_used(const Name *name, bool is_in_module_scope)
{
    return (name->text[0] == '_') == is_in_module_scope;
}
