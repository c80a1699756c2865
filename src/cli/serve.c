#include "cli/serve.h"

#include "cli/cache.h"
#include "cli/file.h"
#include "cli/path.h"
#include "cli/translation.h"
#include "cli/walk.h"
#include "lsp/lsp.h"
#include "system/files.h"
#include "system/process.h"

#include <errno.h>
#include <string.h>

typedef struct {
    Host host;
    const Options *options;
    Arena *arena;
    int input, output;
    const char *scratch; /* a folder, once one is needed */
} System;

static size_t receive(Host *host, char *bytes, size_t size)
{
    int input = ((System *)host)->input;
    ptrdiff_t count;
    while ((count = system_read(input, bytes, size)) < 0 && (errno == EINTR || errno == EAGAIN))
        system_has_input(input, true);
    return count > 0 ? (size_t)count : 0;
}

static bool has_input(Host *host)
{
    return system_has_input(((System *)host)->input, false);
}

static bool send_bytes(Host *host, const Buffer *bytes)
{
    return file_write(((System *)host)->output, bytes);
}

/* The cache keeps what the preprocessor says, so that an edit does not run it again. */
static void supply_headers(Environment *environment, Unit *unit, const Source *main)
{
    Translation *translation = ARENA_NEW(&unit->arena, Translation);
    *translation = (Translation){.unit = unit, .source = main};
    translation_choose_compiler(translation, ((System *)environment)->options, &unit->arena);
    translation->linkage.remembers = true;
    translation->linkage.links = false;
}

static void list_sources(Environment *environment, Arena *arena, const char *folder, bool is_deep,
                         Paths *paths)
{
    (void)environment;
    Words found = {0};
    walk_sources(&found, arena, folder, WALK_ALL_LANGUAGES | (is_deep ? 0 : WALK_SHALLOW));
    FOR_EACH (const char, path, found)
        LIST_PUSH(arena, *paths, path);
}

static bool holds_text(const char *path, const Buffer *text)
{
    Buffer found = {0};
    bool holds = file_read_path(path, &found) && found.length == text->length &&
                 (found.length == 0 || memcmp(found.bytes, text->bytes, found.length) == 0);
    buffer_release(&found);
    return holds;
}

/* The inner folder is named for the text, so an editor never shows an older text by that path. */
static const char *read_only_copy(Arena *arena, const char *folder, const char *kind,
                                  const char *name, const Buffer *text)
{
    if (!folder)
        return NULL;
    Digest digest = sha256(text->bytes, text->length);
    const char *inner = arena_format(arena, "%s/%s%.12s", folder, kind, digest.hex);
    const char *path = path_join(arena, inner, path_base(name));
    if (holds_text(path, text))
        return path;
    system_make_folder(inner, 0700);
    const char *draft = file_draft(arena, path, text, 0444);
    if (draft && system_rename(draft, path))
        return path;
    if (draft)
        system_remove_file(draft);
    return NULL;
}

static const char *scratch_folder(System *system)
{
    if (!system->scratch)
        system->scratch = file_make_scratch(system->arena);
    return system->scratch;
}

/* In the cache, it is still there when the editor comes back to its files. */
static const char *library_file(Environment *environment, Arena *arena, const Source *source)
{
    Buffer text = {(char *)source->text, source->length, 0};
    Digest any = sha256("", 0);
    const char *entry = cache_entry(arena, &any);
    const char *path = read_only_copy(arena, entry ? path_folder(arena, entry) : NULL,
                                      LIBRARY_FOLDER, source->path, &text);
    if (path)
        return path;
    return read_only_copy(arena, scratch_folder((System *)environment), LIBRARY_FOLDER,
                          source->path, &text);
}

static const char *scratch_file(Host *host, Arena *arena, const char *name, const char *text)
{
    return read_only_copy(arena, scratch_folder((System *)host), "", name,
                          &(Buffer){(char *)text, strlen(text), 0});
}

static void remove_scratch_files(Host *host)
{
    System *system = (System *)host;
    if (system->scratch)
        system_remove_tree(system->scratch);
    system->scratch = NULL;
}

static bool is_pipe(int descriptor)
{
    FileFacts facts;
    return system_open_facts(descriptor, &facts) && facts.kind == FILE_IS_PIPE;
}

bool serve_is_piped(void)
{
    return is_pipe(SYSTEM_INPUT) && is_pipe(SYSTEM_OUTPUT);
}

Status serve_editor(const Options *options, Arena *arena)
{
    Environment environment = {options->settings, options->language, &disk_files,
                               supply_headers,    list_sources,      library_file};
    System system = {
        .host = {environment, receive, has_input, send_bytes, scratch_file, remove_scratch_files},
        .options = options,
        .arena = arena};
    if (system_is_terminal(SYSTEM_INPUT))
        report_hint("'tangor lsp' is for an editor to start; Ctrl-D ends it");
    if (!system_take_streams(&system.input, &system.output)) {
        report_error("cannot use the standard streams: %s", strerror(errno));
        return STATUS_TROUBLE;
    }
    bool was_shut_down = lsp_serve(&system.host);
    remove_scratch_files(&system.host);
    /* The protocol asks for 1 otherwise. */
    return was_shut_down ? STATUS_OK : STATUS_BAD_SOURCE;
}
