/* Finds the container.yml of a package, by its name and version. */
#include "base/diag.h"
#include "read/brane/containers.h"
#include "system/names.h"

#include <stdlib.h>
#include <string.h>

enum { DEEPEST_FOLDER = 8, MOST_ENTRIES = 200000 };

typedef struct {
    const char *path;
    const char *folder;
    uint32_t distance; /* the same for those at one depth under one root, and else ascending */
    Container container;
    YamlResult yaml;
} Entry;

typedef struct {
    bool is_filled;
    bool has_been_used;
    uint32_t entries_seen;
    Table folders_seen;    /* by identity */
    LIST(Entry *) entries; /* the nearest first */
} Catalogue;

Folders brane_roots(Unit *unit)
{
    const Source *main = unit->sources.items[0];
    size_t length = main->is_file ? (size_t)(system_base_name(main->path) - main->path) : 0;
    Folders roots = {0};
    LIST_PUSH(&unit->arena, roots, length ? arena_text(&unit->arena, main->path, length) : ".");
    for (size_t i = 0; i < unit->settings.include_count; i++)
        LIST_PUSH(&unit->arena, roots, unit->settings.include_folders[i]);
    return roots;
}

static const char *joined(Arena *arena, const char *folder, const char *name)
{
    if (strcmp(folder, ".") == 0)
        return name;
    return arena_format(arena, "%s%s%s", folder,
                        system_is_separator(folder[strlen(folder) - 1]) ? "" : "/", name);
}

static void look_in(Catalogue *catalogue, Unit *unit, const char *folder, uint32_t distance,
                    Folders *below)
{
    Arena *arena = &unit->arena;
    const char *identity = unit_file_status(unit, folder).identity;
    if (!identity || table_find(&catalogue->folders_seen, identity, strlen(identity)))
        return;
    table_add(&catalogue->folders_seen, arena, identity, strlen(identity), catalogue);
    FolderEntries listed = {0};
    unit->files->list(unit->files, arena, folder, &listed);
    catalogue->entries_seen += listed.count;
    FOR_EACH (FolderEntry, item, listed) {
        const char *name = item->name;
        if (item->is_folder && name[0] != '.' && strcmp(name, "node_modules") != 0) {
            LIST_PUSH(arena, *below, joined(arena, folder, name));
        } else if (strcmp(name, "container.yml") == 0 || strcmp(name, "container.yaml") == 0) {
            Entry *entry = ARENA_NEW(arena, Entry);
            *entry = (Entry){joined(arena, folder, name), identity, distance, {0}, {0}};
            LIST_PUSH(arena, catalogue->entries, entry);
        }
    }
}

static void fill(Catalogue *catalogue, Unit *unit)
{
    Folders roots = brane_roots(unit);
    uint32_t distance = 0;
    FOR_EACH (const char, root, roots) {
        Folders level = {&root, 1, 1};
        catalogue->entries_seen = 0;
        for (unsigned depth = 0; depth <= DEEPEST_FOLDER; depth++, distance++) {
            Folders below = {0};
            FOR_EACH (const char, folder, level)
                if (catalogue->entries_seen < MOST_ENTRIES)
                    look_in(catalogue, unit, folder, distance, &below);
            level = below;
        }
    }
    catalogue->is_filled = true;
}

/* Other tools have files of that name too, so what is wrong with one is not reported here. */
static void read_entry(Unit *unit, Entry *entry)
{
    const char *problem = "it is not a file";
    const Source *source = unit_file_status(unit, entry->path).is_regular
                               ? source_load(unit, entry->path, &problem)
                               : NULL;
    entry->yaml = source ? yaml_read(unit, source) : (YamlResult){.problem = problem};
    entry->container = (Container){source, entry->yaml.root, entry->folder, NULL, false};
}

/* For a file that is no YAML: whether a line of it is `name: NAME`, with or without quotes. */
static bool seems_named(const Source *source, const Name *name)
{
    for (uint32_t i = 0; source && i < source->line_starts.count; i++) {
        const char *at = source->text + source->line_starts.items[i];
        if (strncmp(at, "name:", strlen("name:")) != 0)
            continue;
        at += strlen("name:");
        at += strspn(at, " \t\"'");
        if (strcspn(at, " \t\"'\n") == name->length && memcmp(at, name->text, name->length) == 0)
            return true;
    }
    return false;
}

static const Yaml *member_of(Unit *unit, const Entry *entry, const char *key)
{
    return yaml_member(&unit->arena, entry->yaml.root, key);
}

static int compare_versions(const char *a, const char *b)
{
    for (int i = 0; i < 3; i++) {
        char *rest_of_a, *rest_of_b;
        unsigned long long x = strtoull(a, &rest_of_a, 10), y = strtoull(b, &rest_of_b, 10);
        if (x != y)
            return x < y ? -1 : 1;
        a = rest_of_a + (*rest_of_a == '.');
        b = rest_of_b + (*rest_of_b == '.');
    }
    return 0;
}

typedef LIST(Entry *) Entries;

/* False means that one of them is no YAML, which was reported. */
static bool list_named(Catalogue *catalogue, Unit *unit, const Name *name, Entries *named)
{
    FOR_EACH (Entry, entry, catalogue->entries) {
        if (!entry->yaml.root && !entry->yaml.problem)
            read_entry(unit, entry);
        if (entry->yaml.root && strcmp(member_of(unit, entry, "name")->text, name->text) == 0)
            LIST_PUSH(&unit->arena, *named, entry);
        if (!entry->yaml.root && seems_named(entry->container.source, name)) {
            diagnose(unit, E_INVALID_IMPORT, entry->yaml.span, "cannot read this as YAML: %s",
                     entry->yaml.problem);
            return false;
        }
    }
    return true;
}

static void note_each(Unit *unit, Diagnostic *error, const Entries *entries)
{
    FOR_EACH (Entry, entry, *entries) {
        const Yaml *version = member_of(unit, entry, "version");
        diag_note(unit, error, version->span, "this is version %s", version->text);
    }
}

/* The nearest of those with the version, or else with the highest; and any that tie with it. */
static Entries best_of(Unit *unit, const Entries *named, const char *version)
{
    Entries best = {0};
    FOR_EACH (Entry, entry, *named) {
        const char *own = member_of(unit, entry, "version")->text;
        if (version && compare_versions(own, version) != 0)
            continue;
        int order =
            best.count ? compare_versions(own, member_of(unit, best.items[0], "version")->text) : 1;
        if (order > 0)
            best.count = 0;
        if (order > 0 || (order == 0 && entry->distance == best.items[0]->distance))
            LIST_PUSH(&unit->arena, best, entry);
    }
    return best;
}

Container *brane_find_container(const File *importer, Unit *unit, const Ast *import,
                                const char *version, bool *has_reported)
{
    Catalogue *catalogue = loader_notes(importer, sizeof *catalogue);
    if (!catalogue->is_filled && !unit->settings.confined)
        fill(catalogue, unit);
    Entries named = {0};
    *has_reported = !list_named(catalogue, unit, import->name, &named) || named.count > 0;
    if (named.count == 0)
        return NULL;
    Entries best = best_of(unit, &named, version);
    if (best.count == 1) {
        catalogue->has_been_used = true;
        return &best.items[0]->container;
    }
    if (best.count == 0) {
        note_each(unit,
                  diagnose(unit, E_INVALID_IMPORT, import->mark,
                           "the package '%s' has no version %s here", import->name->text, version),
                  &named);
        return NULL;
    }
    Diagnostic *error = diagnose(unit, E_INVALID_IMPORT, import->mark,
                                 "%u packages are called '%s'", best.count, import->name->text);
    note_each(unit, error, &best);
    diag_hint(unit, error, "give them different versions, or move all but one further away");
    return NULL;
}

bool brane_has_containers(const File *file)
{
    return ((const Catalogue *)loader_notes(file, sizeof(Catalogue)))->has_been_used;
}
