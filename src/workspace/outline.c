/* What a file defines, from its syntax alone. */
#include "workspace/entities.h"
#include "workspace/query.h"

#include <string.h>

/* An editor wants the name inside the whole, which a repair need not leave it. */
static OutlineItem *add(Unit *unit, Outline *outline, Term term)
{
    Span extent = term.extent;
    if (extent.start > term.span.start)
        extent.start = term.span.start;
    if (extent.end < term.span.end)
        extent.end = term.span.end;
    OutlineItem *item = ARENA_NEW(&unit->arena, OutlineItem);
    *item = (OutlineItem){.kind = term.kind,
                          .name = term.name,
                          .range = range_of(unit, term.span),
                          .extent = range_of(unit, extent)};
    if (strcmp(term.name, MISSING_NAME) != 0)
        LIST_PUSH(&unit->arena, *outline, item);
    return item;
}

static void add_pattern(Unit *unit, Outline *outline, const Ast *pattern, const Ast *declaration)
{
    if (pattern->kind == AST_NAME)
        add(unit, outline,
            (Term){.kind = term_kind_of(declaration, NULL),
                   .name = pattern->name->text,
                   .span = pattern->span,
                   .extent = declaration->span});
    FOR_EACH (Ast, part, pattern->list)
        add_pattern(unit, outline, part, declaration);
}

static bool is_definition(const Ast *ast)
{
    return ast->name && (ast->kind == AST_C_NAME || term_kind_of(ast, NULL) > TERM_PARAMETER);
}

static void add_definitions(Unit *unit, Outline *outline, const AstList *list, const Ast *owner)
{
    FOR_EACH (Ast, ast, *list) {
        if (!is_definition(ast))
            continue;
        Term term = {.kind = term_kind_of(ast, owner),
                     .name = ast->name->text,
                     .span = ast->mark,
                     .extent = ast->span};
        OutlineItem *item = add(unit, outline, term);
        if (ast->kind != AST_FUNCTION)
            add_definitions(unit, &item->members, &ast->list, ast);
        else if (ast->body && ast->body->kind == AST_BLOCK)
            add_definitions(unit, &item->members, &ast->body->list, NULL);
    }
}

Outline query_outline(Project *project, const char *path)
{
    Outline outline = {0};
    ModuleList modules = {0};
    Unit *unit = project_read(project, path, &modules);
    if (modules.count == 0)
        return outline;
    const Module *module = LIST_LAST(modules);
    for (uint32_t i = 0; module->glossary && i < module->glossary->count; i++) {
        const Gloss *gloss = &module->glossary->items[i];
        if (gloss->term.extent.start && gloss->span.start == gloss->term.span.start)
            add(unit, &outline, gloss->term);
    }
    FOR_EACH (Ast, statement, module->body->list) {
        if (module->glossary)
            break;
        if (statement->kind == AST_VAR)
            add_pattern(unit, &outline, statement->pattern, statement);
        else
            add_definitions(unit, &outline, &(AstList){&statement, 1, 1}, NULL);
    }
    return outline;
}
