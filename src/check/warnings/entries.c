/* What looks like a way into a program and is none: a `main`, or an `export`. */
#include "check/warnings/mentions.h"

#include <string.h>

static void warn_of_main(const Survey *survey, const Ast *function)
{
    const Source *source = survey->main->source;
    Diagnostic *warning = diagnose(survey->unit, W_UNCALLED_MAIN, function->mark,
                                   "nothing calls 'main', so it never runs");
    diag_hint(survey->unit, warning, "a program is its top-level statements: add 'main()' to them");
    Position end = source->base + source->length;
    bool ends_line = source->text[source->length - 1] == '\n';
    if (function->list.count == 0)
        diag_fix(survey->unit, warning, (Span){end, end}, ends_line ? "main()\n" : "\nmain()");
}

/* A plain export has a name for the linker, even in a program, and may use exported types. */
static const Ast *first_ignored(const Survey *survey, const AstList *statements)
{
    FOR_EACH (const Ast, statement, *statements) {
        if (!(statement->flags & AST_EXPORT))
            continue;
        if (statement->kind == AST_FUNCTION ? !statement->declaration.c_name
                                            : survey->program->exports.count == 0)
            return statement;
    }
    return NULL;
}

/* One mistake is behind all that are ignored, so only the first draws a warning. */
static void warn_of_exports(const Survey *survey, const AstList *statements)
{
    const Ast *first = first_ignored(survey, statements);
    if (first)
        diag_hint(survey->unit,
                  diagnose(survey->unit, W_IGNORED_EXPORT, first->mark,
                           "a program ignores 'export', so C cannot use '%s'", first->name->text),
                  "'--header FILE' makes a library; a module's names need no 'export'");
}

void warn_of_entries(const Mentions *mentions)
{
    const Survey *survey = mentions->survey;
    const AstList *statements = &survey->main->body->list;
    FOR_EACH (const Ast, statement, *statements)
        if (statement->kind == AST_FUNCTION && strcmp(statement->name->text, "main") == 0 &&
            !(statement->flags & (AST_EXPORT | AST_EXTERN)) &&
            !is_mentioned(mentions, statement->name))
            warn_of_main(survey, statement);
    warn_of_exports(survey, statements);
}
