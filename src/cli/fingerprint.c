/* Names a translation or a build by all that decides its result. */
#include "cli/fingerprint.h"

#include "base/c_words.h"
#include "base/text.h"
#include "cli/path.h"
#include "cli/side_files.h"
#include "cli/toolchain.h"
#include "runtime/files.h"
#include "system/files.h"
#include "system/process.h"

#include <string.h>

static bool is_runtime_header(Arena *arena, const char *name)
{
    const char *line = arena_format(arena, "#include <%s>", name);
    for (size_t i = 0; i < runtime_file_count; i++)
        if (strstr(runtime_files[i].text, line))
            return true;
    return false;
}

/* A file of the user's may hide the system's. */
bool fingerprint_is_system_header(const Compiler *compiler, const char *name)
{
    Words folders = toolchain_folders(compiler);
    Words named = compiler_folders(compiler, "-I");
    words_add_all(&folders, compiler->arena, &named);
    words_add_all(&folders, compiler->arena, &compiler->include_folders);
    FOR_EACH (const char, folder, folders)
        if (system_exists(path_join(compiler->arena, folder, name)))
            return false;
    return c_is_standard_header(name) || is_runtime_header(compiler->arena, name);
}

static bool includes_only_known_headers(const Linkage *linkage, const char *text)
{
    const Compiler *compiler = &linkage->compiler;
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line += strspn(line, " \n");
        if (!text_starts_with(line, "#include"))
            continue;
        const char *start = line + strlen("#include");
        start += strspn(start, " <\"");
        const char *name = arena_text(compiler->arena, start, strcspn(start, ">\"\n"));
        if (!fingerprint_is_system_header(compiler, name) &&
            !words_contain(&linkage->headers, name))
            return false;
    }
    return true;
}

static bool starts_with_any(const char *word, const char *const *starts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (text_starts_with(word, starts[i]))
            return true;
    return false;
}

/* A flag that is not known to be harmless is taken to read a file. Folders to search are
   harmless where what is found in them is watched. */
static bool flags_read_no_file(const Words *flags, bool has_folders)
{
    static const char *const harmless[] = {"-D",       "-O",    "-U",     "-W",    "-f",
                                           "-g",       "-m",    "-w",     "-pipe", "-pedantic",
                                           "-pthread", "-std=", "-static"};
    static const char *const exceptions[] = {"-Wa,",     "-Wl,",      "-Wp,",
                                             "-fplugin", "-fprofile", "-fauto-profile"};
    FOR_EACH (const char, flag, *flags) {
        const char *before = flag_at > 0 ? flags->items[flag_at - 1] : "";
        if (strcmp(flag, "-lm") == 0 ||
            (has_folders && (text_starts_with(flag, "-I") || text_starts_with(flag, "-L") ||
                             strcmp(before, "-I") == 0 || strcmp(before, "-L") == 0)))
            continue;
        if (!starts_with_any(flag, harmless, COUNT_OF(harmless)) ||
            starts_with_any(flag, exceptions, COUNT_OF(exceptions)) || strstr(flag, "list="))
            return false;
    }
    return true;
}

/* The terminator keeps neighbours apart. */
static void describe_word(Buffer *description, const char *word)
{
    buffer_add(description, word, strlen(word) + 1);
}

static void describe_words(Buffer *description, const Words *words)
{
    FOR_EACH (const char, word, *words)
        describe_word(description, word);
}

static Digest conclude(Buffer *description)
{
    Digest digest = sha256(description->bytes, description->length);
    buffer_release(description);
    return digest;
}

static bool describe_self(Buffer *description)
{
    Arena arena = {0};
    bool is_known = toolchain_describe_file(description, system_own_path(&arena));
    arena_release(&arena);
    return is_known;
}

static bool describe_compiler(Buffer *description, const Compiler *compiler, bool has_folders)
{
    return flags_read_no_file(&compiler->flags, has_folders) &&
           flags_read_no_file(&compiler->extras, has_folders) &&
           toolchain_describe(description, compiler);
}

bool fingerprint_build(const Linkage *linkage, const Buffer *text, Digest *fingerprint)
{
    const Compiler *compiler = &linkage->compiler;
    Buffer description = {0};
    bool known = !(linkage->shapes_c && linkage->has_gap) && !side_files_are_wanted(compiler) &&
                 includes_only_known_headers(linkage, text->bytes) &&
                 describe_compiler(&description, compiler, linkage->shapes_c);

    /* What is read from the folders is in the states, so a script keeps its entry wherever it is
       run from. */
    Compiler anywhere = *compiler;
    anywhere.include_folders.count = 0;
    Words arguments = compiler_arguments(&anywhere, "program.c", "program");
    describe_words(&description, &arguments);
    if (linkage->shapes_c)
        describe_words(&description, &linkage->states);
    describe_word(&description, sha256(text->bytes, text->length).hex);
    *fingerprint = conclude(&description);
    return known;
}

bool fingerprint_question(const Compiler *compiler, const char *text, Digest *fingerprint)
{
    Buffer description = {0};
    bool known = describe_self(&description) && describe_compiler(&description, compiler, true);
    Words arguments = compiler_reading_arguments(compiler);
    describe_words(&description, &arguments);
    describe_word(&description, text);
    *fingerprint = conclude(&description);
    return known;
}

Digest fingerprint_package(Arena *arena, const char *program, const char *name)
{
    Buffer description = {0};
    const char *path = path_of_program(arena, program);
    toolchain_describe_file(&description, path ? path : program);
    for (char **variable = system_variables(); *variable; variable++)
        if (text_starts_with(*variable, "PKG_CONFIG"))
            describe_word(&description, *variable);
    describe_word(&description, name);
    return conclude(&description);
}

bool fingerprint_translation(const Words *words, const WarningSettings *warnings,
                             const Source *source, Digest *fingerprint)
{
    Buffer description = {0};
    bool known = describe_self(&description);
    describe_words(&description, words);
    buffer_add(&description, (const char *)warnings, sizeof *warnings);
    FOR_EACH (const char, name, source->names)
        describe_word(&description, path_extension(name));
    describe_word(&description, sha256(source->text, source->length).hex);
    *fingerprint = conclude(&description);
    return known;
}
