/* The C of one function. Only what a program uses is translated, so a module's function is looked
   for in the programs that import it too, and then in the file as a library. */
#include "base/diag.h"
#include "workspace/query.h"

#include <string.h>

/* What is wanted: the functions whose names are between these offsets of a file. */
typedef struct {
    const char *identity;
    uint32_t start, end;
} Wanted;

/* A reader may give a function the span of its name alone. */
static Span extent_of(const Ast *function)
{
    Span extent = function->span;
    if (function->body && function->body->span.end > extent.end)
        extent.end = function->body->span.end;
    return extent;
}

const Ast *query_function_at(const Index *index, Position position)
{
    AstList path = index_path_to(index, position);
    for (uint32_t i = path.count; i-- > 0;)
        if (path.items[i]->kind == AST_FUNCTION)
            return path.items[i];
    const Ast *found = NULL;
    if (index->module && index->module->glossary)
        FOR_EACH (Ast, ast, index->module->body->list)
            if (ast->kind == AST_FUNCTION && extent_of(ast).start <= position &&
                position <= extent_of(ast).end)
                found = ast;
    return found;
}

static void add_excerpts(Buffer *out, Unit *unit, Wanted wanted)
{
    FOR_EACH (Source, source, unit->sources) {
        const char *identity = source_identity(unit, source);
        if (!identity || strcmp(identity, wanted.identity) != 0)
            continue;
        for (uint32_t i = 0; i < unit->excerpts.count; i++) {
            Excerpt excerpt = unit->excerpts.items[i];
            if (excerpt.position >= source->base + wanted.start &&
                excerpt.position <= source->base + wanted.end)
                buffer_put(out, excerpt.text + (out->length == 0 && excerpt.text[0] == '\n'));
        }
    }
}

static const char *why_none(Arena *arena, const Ast *function)
{
    if (!function)
        return "the top level of this file does nothing, so it has no C";
    if (function->flags & AST_TEST)
        return "a test is left out of the C";
    if (!function->body)
        return arena_format(arena, "'%s' has no body, so it has no C", function->name->text);
    return arena_format(arena, "'%s' has no C of its own: no program calls it, or it is inlined",
                        function->name->text);
}

const char *query_c(Project *project, Arena *arena, Index *index, Position position,
                    const char **problem)
{
    const Ast *function = query_function_at(index, position);
    const Source *source = index->source;
    Wanted wanted = {.identity = project_identity(project, arena, source->path)};
    if (function) {
        wanted.start = function->mark.start - source->base;
        wanted.end = extent_of(function).end - source->base;
    }
    *problem = why_none(arena, function);
    Paths programs = project_importers(project, arena, source->path);
    Buffer text = {0};
    FOR_EACH (const char, path, programs) {
        Unit *unit = project_translate(project, path, false);
        if (unit && !diag_failed(unit)) {
            add_excerpts(&text, unit, wanted);
        } else if (path_at == 0) {
            *problem = "there is no C while the program has errors";
            break;
        }
        if (text.length > 0)
            return buffer_finish(&text, arena);
    }
    Unit *library = project_translate(project, programs.items[0], true);
    if (library && !diag_failed(library))
        add_excerpts(&text, library, wanted);
    return text.length > 0 ? buffer_finish(&text, arena) : NULL;
}
