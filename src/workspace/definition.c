/* Where what a name stands for is defined: in a script, in the library or in a C header. */
#include "base/text.h"
#include "read/c/origins.h"
#include "workspace/query.h"

#include <ctype.h>

static bool is_in_c_word(char byte)
{
    return isalnum((unsigned char)byte) || byte == '_';
}

/* The preprocessor tells only the line. */
static Range find_word(const char *text, size_t length, uint32_t line, const char *word)
{
    size_t start = point_offset(text, length, (Point){line, 0});
    size_t end = point_offset(text, length, (Point){line, UINT32_MAX}), size = strlen(word);
    for (size_t at = start; size > 0 && at + size <= end; at++) {
        if (!text_starts_with(text + at, word) || is_in_c_word(text[at + size]) ||
            (at > start && is_in_c_word(text[at - 1])))
            continue;
        uint32_t column = utf16_length(text + start, at - start);
        return (Range){{line, column}, {line, column + (uint32_t)size}};
    }
    return (Range){{line, 0}, {line, 0}};
}

static Site site_of_origin(Unit *unit, Origin origin)
{
    FileStatus status = origin.path ? unit_file_status(unit, origin.path) : (FileStatus){0};
    if (!status.is_regular || origin.line == 0)
        return (Site){0};
    Buffer text = {0};
    buffer_put(&text, "");
    unit->files->read(unit->files, &unit->arena, origin.path, &text);
    Site site = {status.identity, find_word(text.bytes, text.length, origin.line - 1, origin.name)};
    buffer_release(&text);
    return site;
}

static bool is_bound(const Index *index, Span span)
{
    const Source *source = source_at(index->unit, span.start);
    return source && source->is_bound;
}

Site query_c_origin(const Index *index, const Entity *entity, const char **comment)
{
    const Ast *declaration = entity->owner ? entity->owner : entity->ast;
    if (!declaration || !is_bound(index, entity->term.span))
        return (Site){0};
    Origin origin =
        c_origin_of(index->unit, declaration, entity->term.kind == TERM_FIELD ? entity->ast : NULL);
    if (comment && entity->term.kind != TERM_PARAMETER)
        *comment = origin.comment;
    return site_of_origin(index->unit, origin);
}

/* A header's own declarations come first in its module. */
static Site site_of_module(Project *project, const Index *index, const Module *module)
{
    const Source *source = module->source;
    if (!source->is_bound)
        return project_site(project, (Span){source->base, source->base});
    const AstList *statements = &module->body->list;
    if (statements->count == 0 || !(statements->items[0]->flags & AST_EXTERN))
        return (Site){0};
    Site site = site_of_origin(index->unit, c_origin_of(index->unit, statements->items[0], NULL));
    return (Site){.path = site.path};
}

static Site site_of_entity(Project *project, const Index *index, const Entity *entity)
{
    if (entity->module)
        return site_of_module(project, index, entity->module);
    if (is_bound(index, entity->term.span))
        return query_c_origin(index, entity, NULL);
    return project_site(project, entity->term.span);
}

SiteList query_definitions(Project *project, Index *index, Position position)
{
    SiteList sites = {0};
    MentionList mentions = index_mentions_at(index, position);
    FOR_EACH (Mention, mention, mentions) {
        Site site = site_of_entity(project, index, mention->entity);
        if (site.path)
            LIST_PUSH(index->arena, sites, site);
    }
    return sites;
}
