/* Imports that could be taken out with no change to the program. */
#include "check/warnings/mentions.h"

#include <string.h>

static bool has_call(const Ast *ast)
{
    if (!ast || ast->kind == AST_LAMBDA)
        return false;
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        if (has_call(ast->child[i]))
            return true;
    FOR_EACH (const Ast, item, ast->list)
        if (has_call(item))
            return true;
    return ast->kind == AST_CALL;
}

static bool may_act(const Ast *statement)
{
    if (statement->kind == AST_IMPORT)
        return statement->value->kind != AST_NAME;
    if (statement->kind == AST_VAR)
        return has_call(statement->value);
    return !is_definition(statement) || (statement->flags & AST_EXPORT);
}

/* Its operators and its cases need no prefix, and its top level runs. */
static bool serves_unnamed(const Mentions *mentions, const Module *module)
{
    bool is_standard = module->source->is_library;
    FOR_EACH (const Ast, statement, module->body->list) {
        if (!is_standard && ((statement->flags & AST_OPERATOR) || may_act(statement)))
            return true;
        if (statement->kind == AST_ENUM && is_case_mentioned(mentions, statement))
            return true;
    }
    return false;
}

/* With its line, if it has that to itself. */
static void offer_removal(const Survey *survey, Diagnostic *warning, Span span)
{
    const char *start = survey_text(survey, span.start), *end = survey_text(survey, span.end);
    if (source_line_at(source_at(survey->unit, span.start), span.start) == start && *end == '\n')
        span.end++;
    else
        span.end += (uint32_t)strspn(end, "; ");
    diag_fix(survey->unit, warning, span, "");
}

void warn_of_unused_imports(const Mentions *mentions, const Module *module)
{
    const Survey *survey = mentions->survey;
    FOR_EACH (const Ast, import, module->body->list) {
        if (import->kind != AST_IMPORT || import->libraries || import->packages ||
            is_qualifier(mentions, module, import->name) ||
            serves_unnamed(mentions, import->module))
            continue;
        offer_removal(survey,
                      diagnose(survey->unit, W_UNUSED_IMPORT, import->span,
                               "nothing here uses the module '%s'", import->name->text),
                      import->span);
    }
}
