/* Renaming. The rules of scope are the checker's, so a new name is judged by trying it. */
#include "base/diag.h"
#include "read/words.h"
#include "workspace/references.h"

#include <assert.h>
#include <string.h>

static bool is_named_in_c(const Entity *entity)
{
    const Ast *ast = entity->ast;
    bool is_field = entity->term.kind == TERM_FIELD && entity->owner->kind == AST_C_STRUCT;
    return (is_field || (ast->flags & AST_EXTERN)) &&
           !(ast->declaration.foreign && ast->declaration.foreign->c_name);
}

static const char *reason_against(const Index *index, const Entity *entity)
{
    const Source *home = source_at(index->unit, entity->term.span.start);
    const Ast *ast = entity->ast;
    const char *name = entity->term.name;
    if (!home)
        return "it is not defined by the script";
    if (home->is_bound)
        return "it belongs to a C header";
    if (home->is_library || project_is_library_file(home->path))
        return "it belongs to the library";
    if (entity->term.kind == TERM_MODULE)
        return ast && ast->mark.start > ast->value->span.start ? NULL : "it is named for its file";
    if (!ast)
        return NULL;
    if (ast->flags & AST_OPERATOR)
        return "it is an operator";
    if (is_named_in_c(entity))
        return "C knows it by that name";
    bool is_drop = entity->term.kind == TERM_METHOD && (entity->owner->flags & AST_RESOURCE) &&
                   strcmp(name, "drop") == 0;
    if (is_drop || (entity->term.kind == TERM_PARAMETER && strcmp(name, "self") == 0))
        return "the language gives that name its meaning";
    return NULL;
}

const char *rename_obstacle(const Index *index, Arena *arena, const Entity *entity)
{
    const char *reason = reason_against(index, entity);
    return reason ? arena_format(arena, "'%s' cannot be renamed: %s", entity->term.name, reason)
                  : NULL;
}

uint64_t index_bindings(const Index *index)
{
    uint64_t hash = 0xCBF29CE484222325U;
    FOR_EACH (Mention, mention, index->mentions)
        hash = (hash ^ mention->entity->number) * 0x100000001B3U;
    return hash;
}

/* An overload, or a variable that hides another, would do no harm, but is seldom what is meant. */
static const char *find_neighbour(const Index *index, Arena *arena, const Entity *entity,
                                  const char *name)
{
    FOR_EACH (Mention, mention, index->mentions) {
        const Entity *other = mention->entity;
        if (entity->scope && other->scope == entity->scope && other != entity &&
            strcmp(other->term.name, name) == 0)
            return arena_format(arena, "'%s' is already defined there, on line %u", name,
                                source_locate(index->unit, other->term.span.start).line);
    }
    return NULL;
}

static const char *text_for(Arena *arena, const Search *search, const Reference *reference,
                            const char *name)
{
    if (reference->spelling == SHORTHAND_FIELD)
        return arena_format(arena, "%s: %s", name, search->name);
    if (reference->spelling == SHORTHAND_VALUE)
        return arena_format(arena, "%s: %s", search->name, name);
    return arena_text(arena, name, strlen(name));
}

/* An import's path counts as a reference, and is not the name. */
static bool is_the_name(const Search *search, const Reference *reference)
{
    const char *path = reference->site.path;
    const Source *file = table_find(&search->texts, path, strlen(path));
    Range range = reference->site.range;
    size_t length = strlen(search->name);
    return strncmp(file->text + reference->offset, search->name, length) == 0 &&
           range.end.character - range.start.character == utf16_length(search->name, length);
}

/* Takes the references from `first` on that are in one file, and gives the position of the next. */
static uint32_t suppose_file(Project *project, Arena *arena, const Search *search, uint32_t first,
                             const char *name, Renaming *renaming)
{
    const ReferenceList *references = &search->references;
    const char *path = references->items[first]->site.path;
    const Source *file = table_find(&search->texts, path, strlen(path));
    Buffer text = {0};
    size_t copied = 0;
    uint32_t next = first;
    for (; next < references->count && strcmp(references->items[next]->site.path, path) == 0;
         next++) {
        const Reference *reference = references->items[next];
        if (reference->offset < copied || !is_the_name(search, reference))
            continue;
        Replacement replacement = {reference->site, text_for(arena, search, reference, name)};
        LIST_PUSH(arena, renaming->replacements, replacement);
        buffer_add(&text, file->text + copied, reference->offset - copied);
        buffer_put(&text, replacement.text);
        copied = reference->offset + strlen(search->name);
    }
    buffer_add(&text, file->text + copied, file->length - copied);
    project_suppose(project, path, &text);
    buffer_release(&text);
    return next;
}

static const char *describe_new_error(const Index *index, Arena *arena, const Visit *visit)
{
    const Diagnostic *error = NULL;
    FOR_EACH (Diagnostic, diagnostic, index->unit->diagnostics)
        if (!error && diagnostic->severity == SEVERITY_ERROR)
            error = diagnostic;
    assert(error);
    Location location = source_locate(index->unit, error->span.start);
    if (visit->errors > 0 || !location.source)
        return arena_format(arena, "that name would give %s a new error", visit->path);
    return arena_format(arena, "that name would give an error at %s:%u: %s", location.source->label,
                        location.line, error->message);
}

static const char *find_harm(Project *project, Arena *arena, const Visit *visit, const char *name)
{
    const Index *index = project_index(project, visit->path);
    if (!index)
        return arena_format(arena, "cannot read %s: %s", visit->path, project_problem(project));
    if (index->unit->error_count > visit->errors)
        return describe_new_error(index, arena, visit);
    if (index_bindings(index) != visit->bindings)
        return arena_format(arena, "'%s' would hide another name in %s, or be hidden by one", name,
                            index->source->label);
    return NULL;
}

static Renaming try_name(Project *project, Arena *arena, const Search *search, const char *name)
{
    Renaming renaming = {0};
    Paths files = {0};
    for (uint32_t next = 0; next < search->references.count;) {
        LIST_PUSH(arena, files, search->references.items[next]->site.path);
        next = suppose_file(project, arena, search, next, name, &renaming);
    }
    for (uint32_t i = 0; i < search->visits.count && !renaming.refusal; i++)
        renaming.refusal = find_harm(project, arena, &search->visits.items[i], name);
    FOR_EACH (const char, path, files)
        project_retract(project, path);
    return renaming;
}

static const char *refusal_here(const Index *index, Arena *arena, Position position,
                                const char *name)
{
    MentionList mentions = index_mentions_at(index, position);
    if (mentions.count == 0)
        return "there is no name here that can be renamed";
    const Entity *entity = LIST_LAST(mentions)->entity;
    const char *obstacle = rename_obstacle(index, arena, entity);
    if (obstacle)
        return obstacle;
    if (!language_takes_name(index->unit, index->language, name))
        return arena_format(arena, "'%s' cannot be a name", name);
    return strcmp(name, entity->term.name) == 0 ? NULL : find_neighbour(index, arena, entity, name);
}

Renaming rename_at(Project *project, Arena *arena, Index *index, Position position,
                   const char *name)
{
    const char *refusal = refusal_here(index, arena, position, name);
    if (refusal)
        return (Renaming){.refusal = refusal};
    Search search = references_find(project, arena, index, position);
    if (search.obstacle)
        return (Renaming){.refusal = search.obstacle};
    return try_name(project, arena, &search, name);
}
