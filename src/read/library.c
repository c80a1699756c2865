#include "read/library.h"

#include "base/diag.h"
#include "read/read.h"

#include <assert.h>
#include <string.h>

#define STANDARD_FOLDER "std/"

/* A part is one file, or one folder. */
static const char *part_of(Unit *unit, const char *path)
{
    return arena_text(&unit->arena, path, strcspn(path, "./"));
}

const char *standard_module_of(Unit *unit, const RuntimeFile *file)
{
    size_t length = strlen(STANDARD_FOLDER);
    bool is_standard =
        strncmp(file->name, STANDARD_FOLDER, length) == 0 && language_of_path(file->name);
    return is_standard ? part_of(unit, file->name + length) : NULL;
}

static Module *read_file(Unit *unit, const RuntimeFile *file)
{
    const char *problem;
    Source *source = source_add(unit, file->name, file->text, file->length, &problem);
    assert(source);
    source->is_library = true;
    return read_module(unit, language_of_path(file->name), source);
}

/* Finds the next line from `*at` on that starts a definition, without parsing the file.
   Gives the length of its name, at which `*at` then points; or 0 at the end. */
static size_t next_definition(const char **at)
{
    static const char *const keywords[] = {"extern \"math.h\" fun ",
                                           "fun ",
                                           "class ",
                                           "enum ",
                                           "resource ",
                                           "interface ",
                                           "type ",
                                           "const "};
    for (const char *line = strchr(*at, '\n'); line; line = strchr(line + 1, '\n')) {
        for (size_t i = 0; line[1] > ' ' && i < COUNT_OF(keywords); i++) {
            size_t length = strlen(keywords[i]);
            if (strncmp(line + 1, keywords[i], length) != 0)
                continue;
            *at = line + 1 + length;
            length = strcspn(*at, " :=({<\n");
            if (length > 0)
                return length;
        }
    }
    return 0;
}

static bool is_mentioned(Unit *unit, const RuntimeFile *file)
{
    const char *at = file->text;
    for (size_t length; (length = next_definition(&at)) > 0;)
        if (names_find(&unit->names, at, length))
            return true;
    /* Any name may come to stand at an editor's cursor. */
    return names_find(&unit->names, CURSOR_NAME, strlen(CURSOR_NAME)) != NULL;
}

static bool is_on_demand(Unit *unit, const RuntimeFile *file)
{
    return strcmp(part_of(unit, file->name), "prelude") == 0;
}

static bool is_needed(Unit *unit, const RuntimeFile *file, const ModuleList *modules)
{
    const char *part = part_of(unit, file->name);
    if (strcmp(part, "laws") == 0)
        return unit->settings.test_laws;
    if (strcmp(part, "tests") == 0)
        return unit->settings.runs_tests;
    FOR_EACH (Module, module, *modules)
        if (strcmp(module->library, part) == 0)
            return true;
    return !is_on_demand(unit, file) && !language_named(part) && !standard_module_of(unit, file);
}

/* The files on demand go first, while the only names known are the program's and their own. One of
   them may mention what an earlier one defines. */
bool read_prelude(Unit *unit, const ModuleList *modules, ModuleList *prelude)
{
    Module **read = ARENA_ARRAY(&unit->arena, Module *, runtime_file_count);
    for (bool has_read = true; has_read;) {
        has_read = false;
        for (size_t i = 0; i < runtime_file_count; i++) {
            const RuntimeFile *file = &runtime_files[i];
            if (read[i] || !is_on_demand(unit, file) || !is_mentioned(unit, file))
                continue;
            read[i] = read_file(unit, file);
            if (!read[i])
                return false;
            has_read = true;
        }
    }
    for (size_t i = 0; i < runtime_file_count; i++) {
        const RuntimeFile *file = &runtime_files[i];
        if (!read[i] && !(language_of_path(file->name) && is_needed(unit, file, modules)))
            continue;
        Module *module = read[i] ? read[i] : read_file(unit, file);
        if (!module)
            return false;
        module->library = part_of(unit, file->name);
        LIST_PUSH(&unit->arena, *prelude, module);
    }
    return true;
}

/* The files are joined with their imports and variables first, so that every file sees them. */
Module *read_standard_module(Unit *unit, const Name *name)
{
    Module *whole = NULL;
    AstList variables = {0}, others = {0};
    for (size_t i = 0; i < runtime_file_count; i++) {
        const char *owner = standard_module_of(unit, &runtime_files[i]);
        Module *part =
            owner && strcmp(owner, name->text) == 0 ? read_file(unit, &runtime_files[i]) : NULL;
        if (!part)
            continue;
        whole = whole ? whole : part;
        FOR_EACH (Ast, statement, part->body->list) {
            AstList *list =
                statement->kind == AST_VAR || statement->kind == AST_IMPORT ? &variables : &others;
            LIST_PUSH(&unit->arena, *list, statement);
        }
    }
    if (!whole)
        return NULL;
    whole->name = name;
    whole->body->list = variables;
    FOR_EACH (Ast, statement, others)
        LIST_PUSH(&unit->arena, whole->body->list, statement);
    return whole;
}

/* The standard module that does the work of one of Python's or Lua's, or NULL. */
static const char *counterpart(const char *name)
{
    static const char *const pairs[][2] = {
        {"argparse", "flags"}, {"base64", "encoding"},     {"datetime", "time"},
        {"glob", "fs"},        {"heapq", "collections"},   {"io", "fs"},
        {"os", "fs"},          {"pathlib", "path"},        {"re", "regex"},
        {"shutil", "fs"},      {"struct", "encoding"},     {"subprocess", "process"},
        {"tempfile", "fs"},    {"unicodedata", "unicode"}, {"utf8", "unicode"}};
    for (size_t i = 0; i < COUNT_OF(pairs); i++)
        if (strcmp(pairs[i][0], name) == 0)
            return pairs[i][1];
    return NULL;
}

void report_no_standard_module(Unit *unit, const Ast *name)
{
    Suggestion suggestion = {.wanted = name->name->text};
    const char *all = NULL, *last = "";
    for (size_t i = 0; i < runtime_file_count; i++) {
        const char *module = standard_module_of(unit, &runtime_files[i]);
        if (!module || module[0] == '_' || strcmp(module, last) == 0)
            continue;
        suggestion_offer(&suggestion, module);
        all = all ? arena_format(&unit->arena, "%s, %s", all, module) : module;
        last = module;
    }
    Diagnostic *error = diagnose(unit, E_UNKNOWN_MODULE, name->span,
                                 "there is no standard module '%s'", name->name->text);
    const char *known = counterpart(name->name->text);
    if (known || suggestion.best)
        diag_suggest(unit, error, name->span, known ? known : suggestion.best);
    else if (all)
        diag_hint(unit, error, "the standard modules are %s", all);
    diag_hint(unit, error, "a file of your own is imported by its path: 'import \"%s.tg\"'",
              name->name->text);
}

static bool defines(const RuntimeFile *file, const Name *name)
{
    const char *at = file->text;
    for (size_t length; (length = next_definition(&at)) > 0;)
        if (*at != '_' && length == name->length && memcmp(at, name->text, length) == 0)
            return true;
    return false;
}

const char *standard_module_for(Unit *unit, const Name *name)
{
    const char *found = NULL;
    for (size_t i = 0; i < runtime_file_count; i++) {
        const char *owner = standard_module_of(unit, &runtime_files[i]);
        if (owner && strcmp(owner, name->text) == 0)
            return owner;
        if (owner && owner[0] != '_' && !found && defines(&runtime_files[i], name))
            found = owner;
    }
    return found;
}
