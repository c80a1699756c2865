/* One input, taken through a workspace on the disk, or found in the cache. */
#include "cli/translation.h"

#include "base/text.h"
#include "cli/cache.h"
#include "cli/fingerprint.h"
#include "cli/flags.h"
#include "cli/path.h"
#include "read/c/import.h"
#include "system/process.h"

#include <string.h>

static const Source *open_standard_input(Workspace *workspace, const char **problem)
{
    Buffer bytes = {0};
    const Source *source = NULL;
    *problem = files_read_stream(&workspace_unit(workspace)->arena, stdin, &bytes);
    if (!*problem)
        source = workspace_open_text(workspace, "<stdin>", bytes.bytes, bytes.length, problem);
    buffer_release(&bytes);
    return source;
}

static const Source *open_input(Workspace *workspace, const Options *options, const char *input)
{
    const char *problem = NULL;
    const Source *source;
    bool is_code = options->command == COMMAND_EVAL;
    if (is_code)
        source = workspace_open_text(workspace, "<eval>", input, strlen(input), &problem);
    else if (options->command == COMMAND_BIND)
        source = workspace_open_text(workspace, "<bind>", input, strlen(input), &problem);
    else if (strcmp(input, "-") == 0)
        source = open_standard_input(workspace, &problem);
    else
        source = workspace_open(workspace, input, &problem);
    if (!source)
        report_error("cannot read '%s': %s", is_code ? "<eval>" : input, problem);
    return source;
}

/* Standard input, snippets, commands and scripts without an extension are Tangor. */
const Language *translation_language(const Options *options, const Source *source)
{
    if (options->language)
        return options->language;
    FOR_EACH (const char, name, source->names)
        if (*path_extension(name) && language_of_path(name))
            return language_of_path(name);
    if (!*path_extension(source->path) || text_starts_with(source->text, "#!"))
        return language_named("tangor");
    report_error("cannot tell the language of '%s' from its extension", source->path);
    report_hint("name it, as in '--lang tangor'");
    return NULL;
}

static bool settings_suit(const Settings *settings, const Language *language, const Source *source)
{
    if (settings->frames && !language_has_frames(language))
        report_error("--frames applies only to Kalmar, whose scripts run frame by frame");
    else if (settings->screen && !language_has_screen(language))
        report_error("--screen is for sharkC64 programs, and '%s' is not one", source->path);
    else if ((settings->dry_run || settings->launcher) && language != language_named("brane"))
        report_error("%s is for BraneScript's packages, and '%s' is no workflow",
                     settings->dry_run ? "--dry-run" : "--launcher", source->path);
    else
        return true;
    return false;
}

/* Even a short script takes milliseconds to translate, since the library is read with it. */
static const char *entry_for(const Translation *translation, const Options *options)
{
    Arena *arena = &translation->unit->arena;
    Digest fingerprint;
    if (options->command != COMMAND_RUN || options->goal != GOAL_C ||
        !fingerprint_translation(&options->own, &options->settings.warnings, translation->source,
                                 &fingerprint))
        return NULL;
    return cache_entry(arena, &fingerprint);
}

/* Whether the one file decides the C, and the C is all that a build needs. Warnings are to be seen
   at each run, so a script that has some is translated anew. */
static bool stands_alone(const Translation *translation)
{
    const Unit *unit = translation->unit;
    FOR_EACH (const Source, source, unit->sources)
        if (source != translation->source && !source->is_library)
            return false;
    return unit->diagnostics.count == 0 && unit->fixed_memory.count == 0 &&
           !translation->linkage.shapes_c;
}

/* Where the script's C headers are looked for, in the same order as its imports. */
static Words header_folders(const Options *options, Arena *arena, const Source *source)
{
    Words folders = {0};
    words_add(&folders, arena, path_folder(arena, source->path));
    words_add_all(&folders, arena, &options->include_folders);
    for (uint32_t i = 1; i < source->names.count; i++)
        words_add(&folders, arena, path_folder(arena, source->names.items[i]));
    return folders;
}

/* Nothing is said here of a compiler that is missing, since the command may need none. */
void translation_choose_compiler(Translation *translation, const Options *options, Arena *arena)
{
    Linkage *linkage = &translation->linkage;
    const char *command = options->compiler ? options->compiler : system_variable("CC");
    bool is_default = !command || !*command;
    if (is_default && options->settings.target)
        command = options->settings.target->compiler;
    linkage_init(linkage, translation->unit);
    linkage->diagnostics = &options->diagnostics;
    compiler_init(&linkage->compiler, arena, command, system_variable("CFLAGS"));
    linkage->compiler.is_default = is_default;
    linkage->compiler.include_folders = header_folders(options, arena, translation->source);
    if (options->command != COMMAND_RUN)
        words_add_all(&linkage->compiler.extras, arena, &options->passed);
    linkage->remembers = options->goal == GOAL_C && options_run_program(options);
    linkage->links = linkage->remembers ||
                     (options->goal == GOAL_C && options->command == COMMAND_BUILD) ||
                     (options->goal == GOAL_CHECK && !options->settings.target);
    translation->unit->headers = &linkage->provider;
    translation->unit->settings.for_cc65 |=
        !linkage->compiler.unclosed && compiler_is_cc65(&linkage->compiler);
}

/* The externs hold only under the macros that they were read with. */
static void note_definitions(Translation *translation)
{
    Compiler *compiler = &translation->linkage.compiler;
    Words macros = {0};
    flags_add_values(&macros, compiler->arena, &compiler->extras, "-D");
    FOR_EACH (const char, macro, macros)
        buffer_format(&translation->text, "// Import this with: define \"%.*s\"\n",
                      (int)strcspn(macro, "\r\n"), macro);
}

static Status bind(Translation *translation, const Options *options)
{
    const Source *name = translation->source;
    note_definitions(translation);
    bool succeeded =
        c_bind_header(translation->unit, name->text, (Span){name->base, name->base + name->length},
                      true, &translation->text);
    succeeded &= diagnostics_print(&options->diagnostics, translation->unit);
    return succeeded ? STATUS_OK : STATUS_BAD_SOURCE;
}

Status translation_run(Translation *translation, const Options *options, Arena *arena,
                       const char *input)
{
    Settings settings = options->settings;
    settings.verifies = system_variable("TANGOR_VERIFY") != NULL;
    settings.without = options->command == COMMAND_EMIT ? system_variable("TANGOR_WITHOUT") : NULL;
    Workspace *workspace = workspace_new(&settings, &disk_files);
    const Source *source = open_input(workspace, options, input);
    *translation =
        (Translation){.workspace = workspace, .unit = workspace_unit(workspace), .source = source};
    if (!source)
        return STATUS_TROUBLE;
    translation_choose_compiler(translation, options, arena);
    if (options->command == COMMAND_BIND)
        return bind(translation, options);
    const Language *language = translation_language(options, source);
    if (!language || !settings_suit(&options->settings, language, source))
        return STATUS_TROUBLE;
    const char *entry = entry_for(translation, options);
    if (entry && cache_read(entry, &translation->text))
        return STATUS_OK;
    bool succeeded = workspace_translate(workspace, language, options->goal, &translation->text,
                                         &translation->header);
    if (translation->unit->headers->imports.count > 0)
        translation->linkage.compiler.linkage = &translation->linkage;
    translation->entry = stands_alone(translation) ? entry : NULL;
    succeeded &= diagnostics_print(&options->diagnostics, translation->unit);
    return succeeded ? STATUS_OK : STATUS_BAD_SOURCE;
}

void translation_release(Translation *translation)
{
    buffer_release(&translation->text);
    buffer_release(&translation->header);
    workspace_delete(translation->workspace);
}

Words translation_files(const Translation *translation)
{
    Unit *unit = translation->unit;
    Words files = {0};
    FOR_EACH (const Source, source, unit->sources)
        if (source->is_file && !source->is_library)
            words_add(&files, &unit->arena, source->path);
    words_add_all(&files, &unit->arena, &translation->linkage.files);
    return files;
}
