/* Functions and types that nothing mentions, and that no other file can. */
#include "check/warnings/mentions.h"

#include <string.h>

/* The compiler finds `hash` by its name, as it does the prelude's private functions. entries.c
   speaks of `main`. */
static bool is_found_otherwise(const Ast *ast)
{
    const Definition *module = ast->definition->module;
    return (ast->flags & (AST_EXPORT | AST_EXTERN | AST_OPERATOR | AST_TEST)) ||
           (module->is_library && !module_is_standard(module)) ||
           strcmp(ast->name->text, "hash") == 0 || strcmp(ast->name->text, "main") == 0;
}

/* A public method may be there for an interface, a loop or the library. */
static bool is_needless(const Mentions *mentions, const Ast *ast, const Module *script)
{
    const Definition *definition = ast->definition;
    if (is_mentioned(mentions, ast->name) || definition->rules->warns != WARNS_OF_ALL ||
        is_found_otherwise(ast) || is_case_mentioned(mentions, ast))
        return false;
    bool is_in_script = definition->module->ast->module == script;
    if (definition->container)
        return ast->body && !is_in_script && must_be_used(ast->name, true);
    return must_be_used(ast->name, definition->parent == definition->module && !is_in_script);
}

void warn_of_unused_definitions(const Mentions *mentions, const Module *script)
{
    Unit *unit = mentions->survey->unit;
    FOR_EACH (const Ast, ast, mentions->definitions) {
        const char *name = ast->name->text;
        if (!is_needless(mentions, ast, script))
            continue;
        Diagnostic *warning =
            ast->kind == AST_FUNCTION
                ? diagnose(unit, W_UNUSED_FUNCTION, ast->mark, "nothing calls '%s'", name)
                : diagnose(unit, W_UNUSED_TYPE, ast->mark, "the type '%s' is never used", name);
        if (name[0] != '_')
            diag_hint(unit, warning, "if that is on purpose, call it '_%s'", name);
    }
}
