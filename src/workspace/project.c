#include "workspace/project.h"

#include "read/language.h"
#include "system/names.h"
#include "workspace/facts.h"
#include "workspace/overlay.h"
#include "workspace/workspace.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Each answer takes a little of the index's arena. */
enum { MOST_USES_OF_AN_INDEX = 256 };
enum { MOST_IMPORTERS_TRIED = 8 };

typedef struct Entry {
    struct Entry *next;
    char path[];
} Entry;

struct Project {
    Environment *environment;
    Overlay open;
    Workspace *workspace; /* on top of that; its own buffers are the supposed texts */
    Entry *open_paths, *folders;
    Index *index;        /* the latest that is in use, while it is still true; or NULL */
    const char *indexed; /* the path that it was asked for by */
    unsigned uses;
    const char *problem;
};

static void entry_remove(Entry **link, const char *path)
{
    while (*link && strcmp((*link)->path, path) != 0)
        link = &(*link)->next;
    Entry *entry = *link;
    if (entry)
        *link = entry->next;
    free(entry);
}

static void entry_add(Entry **first, const char *path)
{
    entry_remove(first, path);
    size_t size = strlen(path) + 1;
    Entry *entry = memory_resize(NULL, sizeof *entry + size);
    entry->next = *first;
    memcpy(entry->path, path, size);
    *first = entry;
}

static void entries_release(Entry *entry)
{
    while (entry) {
        Entry *next = entry->next;
        free(entry);
        entry = next;
    }
}

Project *project_new(Environment *environment)
{
    Project *project = memory_resize(NULL, sizeof *project);
    *project = (Project){.environment = environment, .open = overlay_on(environment->files)};
    project->workspace = workspace_new(&environment->settings, &project->open.provider);
    return project;
}

void project_delete(Project *project)
{
    workspace_delete(project->workspace);
    overlay_release(&project->open);
    entries_release(project->open_paths);
    entries_release(project->folders);
    free(project);
}

void project_forget(Project *project)
{
    project->index = NULL;
}

void project_set_text(Project *project, const char *path, const char *bytes, size_t length)
{
    overlay_set(&project->open, path, bytes, length);
    entry_add(&project->open_paths, path);
    project_forget(project);
}

void project_close(Project *project, const char *path)
{
    overlay_remove(&project->open, path);
    entry_remove(&project->open_paths, path);
    project_forget(project);
}

void project_add_folder(Project *project, const char *path)
{
    entry_add(&project->folders, path);
}

void project_remove_folder(Project *project, const char *path)
{
    entry_remove(&project->folders, path);
}

const char *project_identity(const Project *project, Arena *arena, const char *path)
{
    const FileProvider *files = project->environment->files;
    const char *identity = files->status(files, arena, path).identity;
    return identity ? identity : files_normalise_path(arena_text(arena, path, strlen(path)));
}

const Language *project_language(const Project *project, const char *path)
{
    if (language_of_path(path))
        return language_of_path(path);
    return project->environment->language ? project->environment->language : &tangor_language;
}

bool project_is_library_file(const char *path)
{
    return strstr(path, "/" LIBRARY_FOLDER) != NULL;
}

/* Translating */

static const Source *open_main(Project *project, const char *path, bool needs_headers)
{
    Environment *environment = project->environment;
    project_forget(project);
    /* A pipe or a device could keep the editor waiting for ever. */
    Arena arena = {0};
    FileStatus status = project->open.provider.status(&project->open.provider, &arena, path);
    arena_release(&arena);
    project->problem = "it is not a file";
    if (!status.is_regular)
        return NULL;
    const Source *source = workspace_open(project->workspace, path, &project->problem);
    Unit *unit = workspace_unit(project->workspace);
    if (source && needs_headers && environment->supply_headers)
        environment->supply_headers(environment, unit, source);
    return source;
}

Unit *project_open(Project *project, const char *path)
{
    return open_main(project, path, false) ? workspace_unit(project->workspace) : NULL;
}

static Unit *check_opened(Project *project, const char *path)
{
    /* An editor cannot know that the file is not built as a library. */
    uint8_t *choice =
        &workspace_unit(project->workspace)->settings.warnings.choices[W_IGNORED_EXPORT];
    if (*choice == WARNING_DEFAULT)
        *choice = WARNING_OFF;
    workspace_translate(project->workspace, project_language(project, path), GOAL_CHECK, NULL,
                        NULL);
    return workspace_unit(project->workspace);
}

Unit *project_check(Project *project, const char *path)
{
    return open_main(project, path, true) ? check_opened(project, path) : NULL;
}

Unit *project_translate(Project *project, const char *path, bool as_library)
{
    if (!open_main(project, path, true))
        return NULL;
    Settings *settings = &workspace_unit(project->workspace)->settings;
    settings->keeps_excerpts = settings->warnings.are_skipped = true;
    settings->library = as_library;
    return check_opened(project, path);
}

Unit *project_read(Project *project, const char *path, ModuleList *modules)
{
    const Source *source = open_main(project, path, false);
    if (!source)
        return NULL;
    Unit *unit = workspace_unit(project->workspace);
    const Language *language = project_language(project, path);
    unit->settings.for_editor = unit->settings.warnings.are_skipped = true;
    if (!unit->settings.int_bits)
        unit->settings.int_bits = language_int_bits(language);
    if (!read_program(unit, language, source, modules))
        modules->count = 0;
    return unit;
}

/* NULL also if the program does not have the file. */
static Index *index_within(Project *project, const char *main, const char *path)
{
    const Source *source = open_main(project, main, true);
    if (!source)
        return NULL;
    Unit *unit = workspace_unit(project->workspace);
    unit->settings.for_editor = unit->settings.warnings.are_skipped = true;
    const Language *language = project_language(project, main);
    Analysis analysis = workspace_analyse(project->workspace, language);
    if (strcmp(main, path) == 0)
        return index_new(unit, language, source, analysis);
    const char *wanted = project_identity(project, &unit->arena, path);
    FOR_EACH (Module, module, analysis.modules) {
        const char *identity = source_identity(unit, module->source);
        if (analysis.program && identity && strcmp(identity, wanted) == 0)
            return index_new(unit, language, module->source, analysis);
    }
    return NULL;
}

Index *project_index(Project *project, const char *path)
{
    return index_within(project, path, path);
}

static uint32_t count_uncalled(const Index *index)
{
    uint32_t count = 0;
    if (index && index->module)
        FOR_EACH (Function, function, *sketches_of(index))
            count += source_at(index->unit, function->span.start) == index->source;
    return count;
}

static Index *index_in_use(Project *project, Arena *arena, const char *path)
{
    Index *alone = project_index(project, path);
    uint32_t uncalled = count_uncalled(alone);
    Paths importers = uncalled > 0 ? project_importers(project, arena, path) : (Paths){0};
    for (uint32_t i = 1; i < importers.count && i <= MOST_IMPORTERS_TRIED; i++) {
        if (project_language(project, importers.items[i]) != project_language(project, path))
            continue;
        Index *index = index_within(project, importers.items[i], path);
        if (index && count_uncalled(index) < uncalled)
            return index;
        alone = NULL;
    }
    return alone ? alone : project_index(project, path);
}

Index *project_index_in_use(Project *project, const char *path)
{
    if (project->index && strcmp(project->indexed, path) == 0 &&
        project->uses++ < MOST_USES_OF_AN_INDEX)
        return project->index;
    Arena arena = {0};
    Index *index = index_in_use(project, &arena, path);
    arena_release(&arena);
    project->index = index;
    project->indexed = index ? arena_text(index->arena, path, strlen(path)) : NULL;
    project->uses = 0;
    return index;
}

const char *project_problem(const Project *project)
{
    return project->problem;
}

void project_suppose(Project *project, const char *path, const Buffer *text)
{
    workspace_set_buffer(project->workspace, path, text->bytes, text->length);
    project_forget(project);
}

void project_retract(Project *project, const char *path)
{
    workspace_remove_buffer(project->workspace, path);
    project_forget(project);
}

Index *project_index_with_cursor(Project *project, const Index *index, Span span)
{
    const Source *source = index->source;
    Buffer main = {0}, path = {0}, text = {0};
    buffer_put(&main, index->unit->sources.items[0]->path);
    buffer_put(&path, source->path);
    buffer_add(&text, source->text, span.start - source->base);
    buffer_put(&text, CURSOR_NAME);
    buffer_add(&text, source->text + (span.end - source->base),
               source->length - (span.end - source->base));
    project_suppose(project, path.bytes, &text);
    Index *supposed = index_within(project, main.bytes, path.bytes);
    project_retract(project, path.bytes);
    buffer_release(&main);
    buffer_release(&path);
    buffer_release(&text);
    return supposed;
}

Site project_site(Project *project, Span span)
{
    Environment *environment = project->environment;
    Unit *unit = workspace_unit(project->workspace);
    const Source *source = source_at(unit, span.start);
    Site site = {source_identity(unit, source), range_of(unit, span)};
    if (source && source->is_library && environment->library_file)
        site.path = environment->library_file(environment, &unit->arena, source);
    return site;
}

/* Searching */

static const char *base_name(const char *path)
{
    return system_base_name(path);
}

Paths project_sources(Project *project, Arena *arena)
{
    Environment *environment = project->environment;
    Paths found = {0}, folders = {0}, sources = {0};
    for (const Entry *folder = project->folders; folder; folder = folder->next)
        LIST_PUSH(arena, folders, folder->path);
    for (const Entry *open = project->open_paths; open; open = open->next) {
        if (project_is_library_file(open->path))
            continue;
        const char *path = arena_text(arena, open->path, strlen(open->path));
        LIST_PUSH(arena, found, path);
        if (!project->folders && base_name(path) > path + 1)
            LIST_PUSH(arena, folders, arena_text(arena, path, (size_t)(base_name(path) - path)));
    }
    FOR_EACH (const char, folder, folders)
        if (environment->list_sources)
            environment->list_sources(environment, arena, folder, project->folders != NULL, &found);
    Table seen = {0};
    FOR_EACH (const char, path, found) {
        const char *identity = project_identity(project, arena, path);
        if (table_find(&seen, identity, strlen(identity)))
            continue;
        table_add(&seen, arena, identity, strlen(identity), &seen);
        LIST_PUSH(arena, sources, path);
    }
    return sources;
}

/* In lower case, and without the zeros of UTF-16. */
static const char *searchable(Arena *arena, Buffer *text)
{
    size_t kept = 0;
    for (size_t i = 0; i < text->length; i++)
        if (text->bytes[i])
            text->bytes[kept++] = (char)tolower((unsigned char)text->bytes[i]);
    text->length = kept;
    return buffer_finish(text, arena);
}

static const char *searchable_file(const Project *project, Arena *arena, const char *path)
{
    Buffer text = {0};
    project->open.provider.read(&project->open.provider, arena, path, &text);
    return searchable(arena, &text);
}

static const char *searchable_word(Arena *arena, const char *word, size_t length)
{
    Buffer text = {0};
    buffer_add(&text, word, length);
    return searchable(arena, &text);
}

bool project_file_holds(const Project *project, const char *path, const char *word)
{
    Arena arena = {0};
    bool holds = strstr(searchable_file(project, &arena, path),
                        searchable_word(&arena, word, strlen(word))) != NULL;
    arena_release(&arena);
    return holds;
}

/* Tangor names a file in full, and the other languages without its extension. */
static bool may_import(Arena *arena, const char *importer, const char *text, const char *path)
{
    const char *name = base_name(path), *dot = strrchr(name, '.');
    bool is_tangor = !language_of_path(importer) || language_of_path(importer) == &tangor_language;
    size_t length = is_tangor || !dot ? strlen(name) : (size_t)(dot - name);
    return strstr(text, searchable_word(arena, name, length)) != NULL;
}

Paths project_importers(Project *project, Arena *arena, const char *path)
{
    Arena scratch = {0};
    Paths sources = project_sources(project, arena), texts = {0}, importers = {0};
    const char *identity = project_identity(project, &scratch, path);
    FOR_EACH (const char, source, sources) {
        bool is_itself = strcmp(project_identity(project, &scratch, source), identity) == 0;
        LIST_PUSH(&scratch, texts, is_itself ? NULL : searchable_file(project, &scratch, source));
    }
    LIST_PUSH(arena, importers, arena_text(arena, path, strlen(path)));
    FOR_EACH (const char, imported, importers) {
        FOR_EACH (const char, text, texts) {
            if (!text || !may_import(&scratch, sources.items[text_at], text, imported))
                continue;
            texts.items[text_at] = NULL;
            LIST_PUSH(arena, importers, sources.items[text_at]);
        }
    }
    arena_release(&scratch);
    return importers;
}
