#include "check/unimplemented.h"

#include "base/diag.h"

#include <string.h>

static bool has_array_pattern(const AstList *patterns)
{
    FOR_EACH (const Ast, pattern, *patterns)
        if (pattern->kind == AST_ARRAY || has_array_pattern(&pattern->list))
            return true;
    return false;
}

/* The form's name, in the plural; or NULL if the checker knows it. */
static const char *unimplemented_form(const Ast *ast)
{

    if (ast->kind == AST_ARM && ast->condition)
        return "guards";

    if (ast->kind == AST_ARM && has_array_pattern(&ast->list))
        return "array patterns";

    if (ast->name && (ast->kind == AST_WHILE || ast->kind == AST_FOR || ast->kind == AST_BREAK ||
                      ast->kind == AST_CONTINUE))
        return "labelled loops";

    if (ast->flags & AST_OPTIONAL)
        return "chains with '?.'";

    if (ast->kind == AST_RANGE && (!ast->left || !ast->right))
        return "open slices";

    if (ast->kind == AST_IN)
        return "tests with 'in'";

    return NULL;
}

static bool refuse_in(Unit *unit, const Ast *ast)
{
    if (!ast)
        return false;
    const char *form = unimplemented_form(ast);
    if (form)
        diagnose(unit, E_MISPLACED, ast->mark, "%s are not implemented", form);
    bool found = form != NULL;
    for (size_t i = 0; i < COUNT_OF(ast->child); i++)
        found |= refuse_in(unit, ast->child[i]);
    FOR_EACH (const Ast, item, ast->list)
        found |= refuse_in(unit, item);
    return found;
}

bool refuse_unimplemented(Unit *unit, const ModuleList *modules)
{
    bool found = false;
    FOR_EACH (const Module, module, *modules)
        found |= refuse_in(unit, module->body);
    return found;
}
