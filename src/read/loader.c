/* Follows a program's imports from file to file. */
#include "read/loader.h"

#include "base/diag.h"
#include "read/c/hold.h"
#include "read/c/import.h"
#include "read/damage.h"
#include "read/language.h"
#include "read/library.h"
#include "system/names.h"

#include <string.h>

enum { IMPORT_DEPTH_LIMIT = 200 };

typedef struct {
    Unit *unit;
    ModuleList *modules;
    Table files;    /* by identity */
    Table standard; /* modules, by name */
    Table headers;  /* by the name that the C includes */
    Table notes;    /* by the name of a language */
} Loader;

struct File {
    Loader *loader;
    const Language *language;
    const Source *source;
    Module *module;       /* NULL if errors have left nothing of it */
    const File *importer; /* the first one; NULL for the main file */
    const Ast *import;    /* the statement there that brought it in */
    unsigned depth;
    bool is_open; /* its imports are being followed */
};

static void read_file(Loader *loader, File *file, const Language *language, const Source *source);

/* The path of `relative` as seen from the folder that holds `file`. */
static char *beside(Arena *arena, const char *file, const char *relative)
{
    return arena_format(arena, "%.*s%s", (int)(system_base_name(file) - file), file, relative);
}

static bool is_present(Unit *unit, const char *path)
{
    return unit_file_status(unit, path).identity != NULL;
}

static const char *identity_of(Unit *unit, const char *path)
{
    const char *identity = unit_file_status(unit, path).identity;
    return identity ? identity : path;
}

static bool is_same_file(Unit *unit, const char *path, const Source *source)
{
    return source->is_file && strcmp(identity_of(unit, path), identity_of(unit, source->path)) == 0;
}

typedef struct {
    const char *path; /* NULL if the file is nowhere */
    const char *label;
} Place;

/* The file beside what the importer is a symbolic link to, or NULL. */
static const char *beside_target(Unit *unit, const Source *importer, const char *wanted)
{
    for (uint32_t i = 1; i < importer->names.count; i++) {
        const char *path = beside(&unit->arena, importer->names.items[i], wanted);
        if (is_present(unit, path))
            return path;
    }
    return NULL;
}

static bool is_in_bounds(const Unit *unit, const char *path)
{
    return !unit->settings.confined || (!system_is_absolute(path) && !strstr(path, ".."));
}

static Place locate(Unit *unit, const Source *importer, const char *wanted)
{
    Arena *arena = &unit->arena;
    if (!is_in_bounds(unit, wanted))
        return (Place){0};
    if (system_is_absolute(wanted))
        return (Place){is_present(unit, wanted) ? wanted : NULL, system_base_name(wanted)};
    const char *path = beside(arena, importer->is_file ? importer->path : "", wanted);
    const char *label = files_normalise_path(beside(arena, importer->label, wanted));
    Place last_resort = {beside_target(unit, importer, wanted), label};
    /* A link may have the name of a file that its target imports. */
    if (is_present(unit, path) && !(last_resort.path && is_same_file(unit, path, importer)))
        return (Place){path, label};
    for (size_t i = 0; i < unit->settings.include_count; i++) {
        const char *folder = unit->settings.include_folders[i];
        bool needs_slash = folder[0] && *system_base_name(folder);
        path = arena_format(arena, "%s%s%s", folder, needs_slash ? "/" : "", wanted);
        if (is_present(unit, path))
            return (Place){path, files_normalise_path(beside(arena, "", wanted))};
    }
    return last_resort;
}

/* Gives the one record of a file, however it is reached, and says whether it is new. */
static File *file_at(Loader *loader, const char *path, bool *is_new)
{
    const char *key = identity_of(loader->unit, path);
    File *file = table_find(&loader->files, key, strlen(key));
    *is_new = !file;
    if (!file) {
        file = ARENA_NEW(&loader->unit->arena, File);
        table_add(&loader->files, &loader->unit->arena, key, strlen(key), file);
    }
    return file;
}

static const char *import_word(const File *importer)
{
    return importer->language->import_word ? importer->language->import_word : "import";
}

static void report_missing(Unit *unit, const File *file, const Ast *path)
{
    const Source *importer = file->source;
    const char *dot = strrchr(path->bytes, '.');
    const char *extension = dot ? dot : "";
    const char *stem = arena_text(&unit->arena, path->bytes, path->length - strlen(extension));
    Diagnostic *error = diagnose(unit, E_IMPORT_NOT_FOUND, path->span, "cannot find \"%s%s\" to %s",
                                 stem, extension, import_word(file));
    diag_reword(unit, error, file->language->wording);
    const char *longer = arena_format(&unit->arena, "%s.tg", path->bytes);
    if (locate(unit, importer, longer).path) {
        diag_hint(unit, error, "write the extension too: \"%s\"", longer);
        Span quote = {path->span.end - 1, path->span.end};
        if (importer->text[quote.start - importer->base] == '"')
            diag_fix(unit, error, quote, ".tg\"");
    } else if (!system_is_absolute(path->bytes)) {
        diag_hint(unit, error, "it is looked for %s, then in each folder given with -I",
                  importer->is_file ? "beside this file" : "in the current folder");
    }
}

static void report_cycle(Unit *unit, const File *importer, const File *file, const Ast *import)
{
    const char *word = import_word(importer);
    const char *ending = word[strlen(word) - 1] == 'e' ? "d" : "ed";
    Diagnostic *error =
        diagnose(unit, E_IMPORT_CYCLE, import->value->span,
                 "this %s makes a cycle: \"%s\" would %s itself", word, file->source->label, word);
    diag_hint(unit, error, "move what the files share into one that %ss none of them", word);
    for (const File *link = importer; link->depth > file->depth; link = link->importer)
        diag_note(unit, error, link->import->value->span, "\"%s\" is %s%s here",
                  link->source->label, word, ending);
}

static void open_import(Loader *loader, File *file, Place place)
{
    Unit *unit = loader->unit;
    const Ast *path = file->import->value;
    const Language *language = language_of_path(place.path);
    const char *problem = NULL;
    Source *source = NULL;
    /* A pipe or a device could keep the compiler waiting for ever. */
    if (!unit_file_status(unit, place.path).is_regular)
        problem = "it is not a file";
    else if (!language)
        problem = "its extension is not that of a source file";
    else if (file->depth > IMPORT_DEPTH_LIMIT)
        problem = arena_format(&unit->arena, "imports nest more than %d deep", IMPORT_DEPTH_LIMIT);
    else
        source = source_load(unit, place.path, &problem);
    if (!source) {
        diagnose(unit, E_INVALID_IMPORT, path->span, "cannot %s \"%s\": %s",
                 import_word(file->importer), path->bytes, problem);
        return;
    }
    source->label = place.label;
    source->import = path->span;
    read_file(loader, file, language, source);
}

/* A workflow is often named after the package that it imports, so a choice passes over the
   importer itself. The path that is found becomes the import's value. */
static Place choose(Loader *loader, const File *importer, Ast *import)
{
    FOR_EACH (Ast, path, import->list) {
        Place place = locate(loader->unit, importer->source, path->bytes);
        if (place.path && !is_same_file(loader->unit, place.path, importer->source)) {
            import->value = path;
            return place;
        }
    }
    return (Place){0};
}

const char *loader_choose(const File *importer, Ast *import)
{
    return choose(importer->loader, importer, import).path;
}

static Module *import_standard(Loader *loader, const Ast *name);

static void add_with_standard_imports(Loader *loader, Module *module)
{
    FOR_EACH (Ast, statement, module->body->list)
        if (statement->kind == AST_IMPORT)
            statement->module = import_standard(loader, statement->value);
    module->index = loader->modules->count;
    LIST_PUSH(&loader->unit->arena, *loader->modules, module);
}

void loader_add(const File *importer, Module *module)
{
    add_with_standard_imports(importer->loader, module);
}

/* The standard modules import only each other, and in no cycle. */
static Module *import_standard(Loader *loader, const Ast *name)
{
    Module *module = table_find(&loader->standard, name->name->text, name->name->length);
    if (module)
        return module;
    module = read_standard_module(loader->unit, name->name);
    if (!module) {
        report_no_standard_module(loader->unit, name);
        return NULL;
    }
    table_add(&loader->standard, &loader->unit->arena, name->name->text, name->name->length,
              module);
    add_with_standard_imports(loader, module);
    return module;
}

/* One that is found as a script would be is named by the way to it from the main file, which is
   where the C compiler looks. Any other is the compiler's to find. */
static Module *import_header(const File *importer, const Ast *path)
{
    Loader *loader = importer->loader;
    Unit *unit = loader->unit;
    Place place = locate(unit, importer->source, path->bytes);
    const char *name = place.path && !system_is_absolute(path->bytes) ? place.label : path->bytes;
    File *file = table_find(&loader->headers, name, strlen(name));
    if (file)
        return file->module;
    file = ARENA_NEW(&unit->arena, File);
    table_add(&loader->headers, &unit->arena, name, strlen(name), file);
    const Source *source = NULL;
    if (place.path && !unit_file_status(unit, place.path).is_regular)
        diagnose(unit, E_INVALID_IMPORT, path->span, "cannot import \"%s\": it is not a file",
                 name);
    else if (!is_in_bounds(unit, path->bytes))
        report_missing(unit, importer, path);
    else
        source = c_import_header(unit, name, path->span);
    if (source)
        read_file(loader, file, &tangor_language, source);
    if (file->module)
        file->module->name = module_name_of(unit, name);
    return file->module;
}

void loader_import(const File *importer, Ast *import)
{
    Loader *loader = importer->loader;
    Unit *unit = loader->unit;
    const Ast *path = import->value;
    if (diag_is_flooded(unit) || path->kind == AST_ERROR || !c_use_linkage(unit, import))
        return;
    if (path->kind == AST_NAME) {
        /* A hidden module is for the code that a reader makes up. */
        if (path->name->text[0] == '_' && importer->language == &tangor_language)
            report_no_standard_module(unit, path);
        else
            import->module = import_standard(loader, path);
        return;
    }
    if (path->length == 0 || strlen(path->bytes) < path->length) {
        diagnose(unit, E_INVALID_IMPORT, path->span, "this is not the name of a file");
        return;
    }
    if (importer->language == &tangor_language && c_is_header_path(path->bytes)) {
        import->module = import_header(importer, path);
        return;
    }
    Place place = import->list.count > 0 ? choose(loader, importer, import)
                                         : locate(unit, importer->source, path->bytes);
    if (!place.path) {
        report_missing(unit, importer, path);
        return;
    }
    bool is_new;
    File *file = file_at(loader, place.path, &is_new);
    if (is_new) {
        *file = (File){.importer = importer, .import = import, .depth = importer->depth + 1};
        open_import(loader, file, place);
    } else if (file->is_open) {
        report_cycle(unit, importer, file, import);
        return;
    }
    if (file->source && (!file->module || file->module->damage.count > 0))
        damage_add_all(unit, importer->module);
    import->module = file->module;
}

bool loader_can_find(const File *importer, const char *path)
{
    return locate(importer->loader->unit, importer->source, path).path != NULL;
}

void *loader_notes(const File *file, size_t size)
{
    Loader *loader = file->loader;
    const char *key = file->language->name;
    void *notes = table_find(&loader->notes, key, strlen(key));
    if (!notes) {
        notes = arena_alloc(&loader->unit->arena, size);
        table_add(&loader->notes, &loader->unit->arena, key, strlen(key), notes);
    }
    return notes;
}

const Language *loader_importer_language(const File *file)
{
    return file->importer ? file->importer->language : NULL;
}

static bool is_unfollowed(const Ast *statement)
{
    return statement->kind == AST_IMPORT && !statement->module;
}

/* An import that gives no module becomes an error node, and anything may depend on it. */
static void follow_imports(const File *file)
{
    Module *module = file->module;
    Module as_read = *module;
    FOR_EACH (Ast, statement, module->body->list) {
        if (is_unfollowed(statement) && !damage_touches(&as_read, statement->span))
            loader_import(file, statement);
        if (is_unfollowed(statement)) {
            *statement = *ast_new(file->loader->unit, AST_ERROR, statement->span);
            damage_add_all(file->loader->unit, module);
        } else if (statement->kind == AST_IMPORT) {
            c_note_import(file->loader->unit, statement);
        }
    }
}

static void read_file(Loader *loader, File *file, const Language *language, const Source *source)
{
    file->loader = loader;
    file->language = language;
    file->source = source;
    file->is_open = true;
    file->module = module_new(loader->unit, language, source);
    if (read_body(loader->unit, language, file->module, file)) {
        follow_imports(file);
        file->module->index = loader->modules->count;
        LIST_PUSH(&loader->unit->arena, *loader->modules, file->module);
    } else {
        file->module = NULL;
    }
    file->is_open = false;
}

bool read_program(Unit *unit, const Language *language, const Source *source, ModuleList *modules)
{
    Loader loader = {.unit = unit, .modules = modules};
    File unnamed = {0};
    bool is_new;
    File *main = source->is_file ? file_at(&loader, source->path, &is_new) : &unnamed;
    read_file(&loader, main, language, source);
    c_hold_externs(unit, modules);
    return main->module && !diag_is_flooded(unit);
}
