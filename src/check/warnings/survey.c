#include "check/warnings/survey.h"

#include <string.h>

struct Finding {
    Diagnostic *warning;
    const Function *latest; /* to draw it */
    uint32_t count;         /* of the functions that have */
};

bool definition_is_open(const Definition *definition)
{
    for (; definition != definition->module; definition = definition->parent)
        if (!definition_is_typed(definition))
            return true;
    return false;
}

static uint32_t *versions_of(const Survey *survey, const Function *function)
{
    uintptr_t key = (uintptr_t)function->instance->definition;
    return table_find(&survey->versions, &key, sizeof key);
}

void survey_add_function(Survey *survey, Function *function)
{
    LIST_PUSH(survey->arena, survey->functions, function);
    uintptr_t key = (uintptr_t)function->instance->definition;
    if (!definition_is_open(function->instance->definition))
        return;
    if (!versions_of(survey, function))
        table_add(&survey->versions, survey->arena, &key, sizeof key,
                  ARENA_NEW(survey->arena, uint32_t));
    ++*versions_of(survey, function);
}

Diagnostic *warning_add(Survey *survey, const Function *function, DiagCode code, Span span,
                        const char *format, ...)
{
    uint32_t key[] = {code, span.start, span.end};
    Finding *finding = table_find(&survey->found, key, sizeof key);
    if (finding) {
        finding->count += finding->latest != function;
        finding->latest = function;
        return NULL;
    }
    va_list arguments;
    va_start(arguments, format);
    finding = ARENA_NEW(survey->arena, Finding);
    *finding = (Finding){diag_new(survey->unit, code, span, format, arguments), function, 1};
    va_end(arguments);
    table_add(&survey->found, survey->arena, key, sizeof key, finding);
    LIST_PUSH(survey->arena, survey->findings, finding);
    return finding->warning;
}

void survey_report(Survey *survey)
{
    FOR_EACH (const Finding, finding, survey->findings) {
        const uint32_t *versions = versions_of(survey, finding->latest);
        if (!versions || finding->count >= *versions)
            diag_report(survey->unit, finding->warning);
    }
}

const char *survey_text(const Survey *survey, Position position)
{
    const Source *source = source_at(survey->unit, position);
    return source ? source->text + (position - source->base) : "";
}

bool is_definition(const Ast *statement)
{
    switch (statement->kind) {
    case AST_FUNCTION:
    case AST_CLASS:
    case AST_ENUM:
    case AST_INTERFACE:
    case AST_TYPE_ALIAS:
    case AST_C_TYPE:
    case AST_C_STRUCT:
    case AST_C_NAME:
        return true;
    default:
        return statement->kind == AST_VAR && statement->pattern->kind == AST_NAME &&
               statement->pattern->symbol->is_folded;
    }
}

bool is_library_call(const Node *node, const char *name)
{
    return node->kind == NODE_CALL && node->function->is_library &&
           strcmp(node->function->name->text, name) == 0;
}

bool is_character(const Survey *survey, const Node *node)
{
    return node->kind == NODE_NUMBER && *survey_text(survey, node->span.start) == '\'';
}

bool node_changes_operand(const Node *node)
{
    if (node->kind == NODE_RECEIVER)
        return node->variable->type->kind == TYPE_POINTER;
    return node->kind == NODE_ASSIGN || node->kind == NODE_UPDATE || node->kind == NODE_ADDRESS;
}
