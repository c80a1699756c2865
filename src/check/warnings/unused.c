/* The names that nothing uses. Which of a file's top-level names that can be said of depends on
   whether it is a script or a module. */
#include "check/warnings/mentions.h"

#include <string.h>

/* A module may fill its tables, call its private functions and assert what it assumes. */
static bool is_action(const Ast *call)
{
    const Ast *callee = call->left;
    if (callee->kind == AST_MEMBER)
        return !callee->symbol || !callee->symbol->is_prelude || named_scope(callee->left);
    return callee->kind != AST_NAME ||
           (callee->name->text[0] != '_' && strcmp(callee->name->text, "assert") != 0);
}

static bool has_action(const Ast *statement)
{
    if (!statement)
        return false;
    switch (statement->kind) {
    case AST_CALL:
        return is_action(statement);
    case AST_IF:
        return has_action(statement->then) || has_action(statement->otherwise);
    case AST_BLOCK:
    case AST_MATCH:
    case AST_TRY:
        FOR_EACH (const Ast, item, statement->list)
            if (has_action(item))
                return true;
        return has_action(statement->body);
    case AST_ARM:
    case AST_CATCH:
    case AST_FOR:
    case AST_WHILE:
        return has_action(statement->body);
    default:
        return false;
    }
}

void warn_of_unused_names(Survey *survey)
{
    const Settings *settings = &survey->unit->settings;
    bool is_script = !settings->library && (settings->print_last || has_action(survey->main->body));
    const Module *script = is_script ? survey->main : NULL;
    Mentions mentions = mentions_gather(survey);
    warn_of_unused_variables(&mentions, script);
    warn_of_unused_definitions(&mentions, script);
    FOR_EACH (const Module, module, survey->modules)
        if (module->rules->warns == WARNS_OF_ALL)
            warn_of_unused_imports(&mentions, module);
    if (survey->main->rules->warns == WARNS_OF_ALL && !settings->library)
        warn_of_entries(&mentions);
}
