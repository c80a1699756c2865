/* Each program is indexed by itself, so what a name means is known between them by the place of its
   definition. */
#include "workspace/references.h"

#include "workspace/entities.h"

#include <stdlib.h>
#include <string.h>

/* Those that must have one name form a tree, whose root stands for them all. */
struct Meaning {
    Meaning *parent;
    const char *obstacle;
};

typedef struct {
    Project *project;
    Arena *arena;
    Search search;
    ReferenceList found; /* all that have the name */
    SiteList unknown;    /* members of that name, of values whose types are not known */
    Table meanings;
} Finder;

static const char *keep(Finder *finder, const char *text)
{
    return arena_text(finder->arena, text, strlen(text));
}

static Meaning *meaning_of(Finder *finder, const Index *index, const Entity *entity)
{
    const Source *source = source_at(index->unit, entity->term.span.start);
    const char *key = "";
    if (source)
        key = arena_format(index->arena, "%u %s", entity->term.span.start - source->base,
                           source->is_file ? source_identity(index->unit, source) : source->path);
    Meaning *meaning = table_find(&finder->meanings, key, strlen(key));
    if (!meaning) {
        meaning = ARENA_NEW(finder->arena, Meaning);
        meaning->obstacle = rename_obstacle(index, finder->arena, entity);
        table_add(&finder->meanings, finder->arena, key, strlen(key), meaning);
    }
    return meaning;
}

static Meaning *root_of(Meaning *meaning)
{
    while (meaning->parent)
        meaning = meaning->parent;
    return meaning;
}

static void unite(Meaning *one, Meaning *other)
{
    one = root_of(one);
    other = root_of(other);
    if (one == other)
        return;
    other->parent = one;
    if (!one->obstacle)
        one->obstacle = other->obstacle;
}

static Site site_of(Finder *finder, const Index *index, Span span)
{
    const Source *source = source_at(index->unit, span.start);
    const char *path = keep(finder, source_identity(index->unit, source));
    if (!table_find(&finder->search.texts, path, strlen(path))) {
        Source *copy = ARENA_NEW(finder->arena, Source);
        copy->text = arena_text(finder->arena, source->text, source->length);
        copy->length = source->length;
        table_add(&finder->search.texts, finder->arena, path, strlen(path), copy);
    }
    return (Site){path, range_of(index->unit, span)};
}

static void add_mention(Finder *finder, const Index *index, const Mention *mention)
{
    Reference *reference = ARENA_NEW(finder->arena, Reference);
    *reference = (Reference){
        .site = site_of(finder, index, mention->span),
        .offset = mention->span.start - source_at(index->unit, mention->span.start)->base,
        .spelling = mention->spelling,
        .is_definition = mention->span.start == mention->entity->term.span.start,
        .meaning = meaning_of(finder, index, mention->entity)};
    LIST_PUSH(finder->arena, finder->found, reference);
}

/* An interface has a case for each type that is converted to it. */
static void unite_implementations(Finder *finder, Index *index, const Type *interface)
{
    const Name *name = unit_name(index->unit, finder->search.name);
    EntityList methods = {0};
    add_members_of_type(index, &methods, interface, name);
    if (methods.count == 0)
        return;
    FOR_EACH (Case, option, interface->cases)
        add_members_of_type(index, &methods, option->payload, name);
    FOR_EACH (Entity, method, methods)
        unite(meaning_of(finder, index, methods.items[0]), meaning_of(finder, index, method));
}

static void object(Finder *finder, const char *obstacle)
{
    if (!finder->search.obstacle)
        finder->search.obstacle = obstacle;
}

/* Names may be lost in a file with a syntax error. */
static void require_whole(Finder *finder, const Index *index, const Source *source)
{
    if (source->is_file && strstr(source->text, finder->search.name))
        object(finder, arena_format(finder->arena, "%s has errors that hide what its names mean",
                                    source_identity(index->unit, source)));
}

static void visit(Finder *finder, const char *path)
{
    Index *index = project_index(finder->project, path);
    if (!index)
        return;
    if (!index->module) {
        require_whole(finder, index, index->source);
        return;
    }
    const char *name = finder->search.name;
    FOR_EACH (Module, module, index->analysis.modules)
        if (module->damage.count > 0)
            require_whole(finder, index, module->source);
    FOR_EACH (Mention, mention, index->mentions)
        if (strcmp(mention->entity->term.name, name) == 0)
            add_mention(finder, index, mention);
    FOR_EACH (Ast, member, index->unknown)
        if (strcmp(member->name->text, name) == 0)
            LIST_PUSH(finder->arena, finder->unknown, site_of(finder, index, member->mark));
    FOR_EACH (Type, type, index->analysis.program->types.all)
        if (type->kind == TYPE_INTERFACE)
            unite_implementations(finder, index, type);
    LIST_PUSH(finder->arena, finder->search.visits,
              ((Visit){path, index->unit->error_count, index_bindings(index)}));
}

static int compare_sites(Site one, Site other)
{
    int order = strcmp(one.path, other.path);
    return order ? order : point_compare(one.range.start, other.range.start);
}

static int by_place(const void *first, const void *second)
{
    const Reference *one = *(Reference *const *)first, *other = *(Reference *const *)second;
    int order = compare_sites(one->site, other->site);
    return order ? order : (int)one->spelling - (int)other->spelling;
}

static void select_references(Finder *finder, Meaning *wanted)
{
    ReferenceList *found = &finder->found, *kept = &finder->search.references;
    if (found->count > 0)
        qsort(found->items, found->count, sizeof *found->items, by_place);
    for (uint32_t i = 1; i < found->count; i++)
        if (by_place(&found->items[i - 1], &found->items[i]) == 0)
            unite(found->items[i - 1]->meaning, found->items[i]->meaning);
    FOR_EACH (Reference, reference, *found)
        if (root_of(reference->meaning) == root_of(wanted) &&
            (kept->count == 0 || by_place(&LIST_LAST(*kept), &reference) != 0))
            LIST_PUSH(finder->arena, *kept, reference);
    if (root_of(wanted)->obstacle)
        finder->search.obstacle = root_of(wanted)->obstacle;
}

/* Another program may have called the function, and so told the type. */
static void require_known(Finder *finder, Site site)
{
    FOR_EACH (Reference, reference, finder->found)
        if (compare_sites(reference->site, site) == 0)
            return;
    object(finder, arena_format(finder->arena,
                                "the '%s' at %s:%u may be this one, but the type before its dot is "
                                "not known: write that type, or call its function",
                                finder->search.name, site.path, site.range.start.line + 1));
}

static bool is_local(const Entity *entity)
{
    TermKind kind = entity->term.kind;
    if (kind == TERM_VARIABLE || kind == TERM_CONSTANT)
        return entity->symbol && !entity->symbol->is_top_level;
    return kind == TERM_LABEL || kind == TERM_TYPE_PARAMETER || entity->module;
}

/* The main files whose programs may name the entity, the index's own first. */
static Paths programs_for(Finder *finder, const Index *index, const Entity *entity)
{
    Project *project = finder->project;
    Paths programs = {0};
    LIST_PUSH(finder->arena, programs, keep(finder, index->source->path));
    if (is_local(entity))
        return programs;
    const Source *home = source_at(index->unit, entity->term.span.start);
    bool is_own = home && home->is_file;
    Paths others = is_own ? project_importers(project, finder->arena, home->path)
                          : project_sources(project, finder->arena);
    FOR_EACH (const char, path, others)
        if (strcmp(path, index->source->path) != 0 &&
            (is_own || project_file_holds(project, path, entity->term.name)))
            LIST_PUSH(finder->arena, programs, path);
    return programs;
}

Search references_find(Project *project, Arena *arena, Index *index, Position position)
{
    Finder finder = {.project = project, .arena = arena};
    MentionList mentions = index_mentions_at(index, position);
    if (mentions.count == 0)
        return finder.search;
    const Entity *entity = LIST_LAST(mentions)->entity;
    finder.search.name = keep(&finder, entity->term.name);
    finder.search.kind = entity->term.kind;
    Meaning *wanted = meaning_of(&finder, index, entity);
    Paths programs = programs_for(&finder, index, entity);
    FOR_EACH (const char, path, programs)
        visit(&finder, path);
    select_references(&finder, wanted);
    if (finder.search.kind == TERM_FIELD || finder.search.kind == TERM_METHOD)
        for (uint32_t i = 0; i < finder.unknown.count; i++)
            require_known(&finder, finder.unknown.items[i]);
    return finder.search;
}
