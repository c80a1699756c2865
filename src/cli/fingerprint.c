/* Names a translation or a build by all that decides its result. */
#include "cli/fingerprint.h"

#include "base/c_words.h"
#include "cli/path.h"
#include "cli/side_files.h"
#include "cli/toolchain.h"

#include <string.h>
#include <unistd.h>

static bool is_runtime_header(const char *name)
{
    static const char *const names[] = {"poll.h", "setjmp.h", "sys/ioctl.h", "sys/time.h",
                                        "termios.h"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (strcmp(name, names[i]) == 0)
            return true;
    return false;
}

/* A file of the user's may hide the system's. */
static bool is_system_header(const Compiler *compiler, const char *name)
{
    Words folders = toolchain_folders(compiler);
    words_add_all(&folders, compiler->arena, &compiler->include_folders);
    FOR_EACH (const char, folder, folders)
        if (access(path_join(compiler->arena, folder, name), F_OK) == 0)
            return false;
    return c_is_standard_header(name) || is_runtime_header(name);
}

static bool includes_only_system_headers(const Compiler *compiler, const char *text)
{
    for (const char *line = text; line; line = strchr(line, '\n')) {
        line += strspn(line, " \n");
        if (!word_starts_with(line, "#include"))
            continue;
        const char *start = line + strlen("#include");
        start += strspn(start, " <\"");
        const char *name = arena_text(compiler->arena, start, strcspn(start, ">\"\n"));
        if (!is_system_header(compiler, name))
            return false;
    }
    return true;
}

static bool starts_with_any(const char *word, const char *const *starts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (word_starts_with(word, starts[i]))
            return true;
    return false;
}

/* A flag that is not known to be harmless is taken to read a file. */
static bool flags_read_no_file(const Words *flags)
{
    static const char *const harmless[] = {"-D",       "-O",    "-U",     "-W",    "-f",
                                           "-g",       "-m",    "-w",     "-pipe", "-pedantic",
                                           "-pthread", "-std=", "-static"};
    static const char *const exceptions[] = {"-Wa,",     "-Wl,",      "-Wp,",
                                             "-fplugin", "-fprofile", "-fauto-profile"};
    FOR_EACH (const char, flag, *flags) {
        if (strcmp(flag, "-lm") == 0)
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

bool fingerprint_build(const Compiler *compiler, const Buffer *text, Digest *fingerprint)
{
    bool known = flags_read_no_file(&compiler->flags) && flags_read_no_file(&compiler->extras) &&
                 !side_files_are_wanted(compiler) &&
                 includes_only_system_headers(compiler, text->bytes);
    Buffer description = {0};
    known = known && toolchain_describe(&description, compiler);

    /* Nothing is read from the folders, so a script keeps its entry wherever it is run from. */
    Compiler anywhere = *compiler;
    anywhere.include_folders.count = 0;
    Words arguments = compiler_arguments(&anywhere, "program.c", "program");
    FOR_EACH (const char, argument, arguments)
        describe_word(&description, argument);
    describe_word(&description, sha256(text->bytes, text->length).hex);

    *fingerprint = sha256(description.bytes, description.length);
    buffer_release(&description);
    return known;
}

bool fingerprint_translation(const Words *words, const Source *source, Digest *fingerprint)
{
    Buffer description = {0};
    bool known = toolchain_describe_file(&description, "/proc/self/exe");
    FOR_EACH (const char, word, *words)
        describe_word(&description, word);
    FOR_EACH (const char, name, source->names)
        describe_word(&description, path_extension(name));
    describe_word(&description, sha256(source->text, source->length).hex);
    *fingerprint = sha256(description.bytes, description.length);
    buffer_release(&description);
    return known;
}
