/* The types that a file leaves unwritten, and the parameters that its literals are given to. */
#include "workspace/entities.h"
#include "workspace/facts.h"
#include "workspace/query.h"

#include <string.h>

enum { MOST_HINTED_TYPES = 3 };

typedef struct {
    Index *index;
    Span span;
    InlayHints hints;
} Hinter;

static void add(Hinter *hinter, Position position, const char *label, bool names_parameter)
{
    if (position < hinter->span.start || position > hinter->span.end)
        return;
    InlayHint hint = {range_of(hinter->index->unit, (Span){position, position}).start, label,
                      names_parameter};
    /* A reader may declare a parameter again, as a variable. */
    for (uint32_t i = hinter->hints.count; i-- > 0 && i + 16 > hinter->hints.count;)
        if (point_compare(hinter->hints.items[i].point, hint.point) == 0)
            return;
    LIST_PUSH(hinter->index->arena, hinter->hints, hint);
}

static void add_types(Hinter *hinter, Position position, const char *before, TypeList types)
{
    const Index *index = hinter->index;
    FOR_EACH (Type, type, types)
        if (!type_is_settled(index, type) || type->kind == TYPE_CALLABLE || type_is_bottom(type))
            return;
    if (types.count > 0 && types.count <= MOST_HINTED_TYPES)
        add(hinter, position,
            arena_format(index->arena, "%s%s", before, describe_types(index, types)), false);
}

static void hint_variable(Hinter *hinter, const Ast *name)
{
    const char *written = span_text(hinter->index->unit, name->mark);
    if (name->name && strcmp(written, name->name->text) == 0 && strcmp(written, "self") != 0 &&
        strcmp(written, "_") != 0)
        add_types(hinter, name->mark.end, ": ", types_of_variable(hinter->index, name->mark));
}

static bool is_literal(const Ast *ast)
{
    return ast->kind == AST_INTEGER || ast->kind == AST_REAL || ast->kind == AST_BOOL ||
           ast->kind == AST_STRING || ast->kind == AST_NULL;
}

static bool shows_its_type(const Ast *value)
{
    if (value->kind == AST_NEW)
        return !value->type->symbol || value->type->symbol->arity == 0;
    return value->kind == AST_INTERPOLATION || (is_literal(value) && value->kind != AST_NULL);
}

/* It goes after the bracket that closes the parameters. */
static void hint_result(Hinter *hinter, const Ast *function)
{
    const Source *source = hinter->index->source;
    if (function->type || !function->body || (function->flags & (AST_ALIAS | AST_TEST)))
        return;
    TypeList results = {0};
    FunctionList versions = versions_of(hinter->index, function);
    FOR_EACH (Function, version, versions)
        if (!type_is_unit(version->result))
            types_add(hinter->index->arena, &results, version->result);
    Position at =
        function->list.count > 0 ? LIST_LAST(function->list)->span.end : function->mark.end;
    while (at < function->body->span.start && source->text[at - source->base] != ')')
        at++;
    if (at < function->body->span.start)
        add_types(hinter, at + 1, " -> ", results);
}

/* With one parameter, the function's name says enough; and so do the library's. */
static void hint_arguments(Hinter *hinter, const Ast *call)
{
    Index *index = hinter->index;
    EntityList callees = call->list.count > 1 ? callees_of(index, call) : (EntityList){0};
    const Ast *callee = callees.count == 1 ? callees.items[0]->ast : NULL;
    if (!callee || (callee->kind != AST_FUNCTION && callee->kind != AST_CASE) ||
        source_at(index->unit, callee->span.start)->is_library)
        return;
    uint32_t first = call->left->kind == AST_MEMBER && !named_scope(call->left->left);
    FOR_EACH (Ast, argument, call->list) {
        if (first + argument_at >= callee->list.count || !is_literal(argument))
            continue;
        const Name *name = callee->list.items[first + argument_at]->name;
        if (name)
            add(hinter, argument->span.start, arena_format(index->arena, "%s:", name->text), true);
    }
}

static bool has_its_type(const Ast *declaration)
{
    return declaration->annotation ||
           (declaration->value && declaration->pattern->kind == AST_NAME &&
            shows_its_type(declaration->value));
}

static void walk(Hinter *hinter, const Ast *ast)
{
    if (!ast || ast->span.end < hinter->span.start || ast->span.start > hinter->span.end ||
        ast->kind == AST_IMPORT || ast->kind == AST_TYPED)
        return;
    if (ast->kind == AST_VAR && has_its_type(ast)) {
        walk(hinter, ast->value);
        return;
    }
    if (ast->kind == AST_NAME || (ast->kind == AST_PARAMETER && !ast->type))
        hint_variable(hinter, ast);
    else if (ast->kind == AST_CALL)
        hint_arguments(hinter, ast);
    FOR_EACH (Ast, item, ast->list)
        walk(hinter, item);
    if (ast->kind == AST_FUNCTION)
        hint_result(hinter, ast);
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        walk(hinter, ast->child[i]);
}

InlayHints query_hints(Index *index, Span span)
{
    Hinter hinter = {.index = index, .span = span};
    if (index->module && !index->module->glossary)
        walk(&hinter, index->module->body);
    return hinter.hints;
}
