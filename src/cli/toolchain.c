/* What decides a build, apart from its C and its flags: programs, and the environment. */
#include "cli/toolchain.h"

#include "base/text.h"
#include "cli/launcher.h"
#include "cli/path.h"
#include "system/files.h"
#include "system/process.h"

#include <errno.h>
#include <string.h>

/* Looking at more files on every run would cost too much of what the cache saves. */
enum { MOST_FILES = 4000, DEEPEST_FOLDER = 16 };

/* Each lists folders of headers, libraries or programs. */
static const char folder_variables[] =
    "CPATH C_INCLUDE_PATH CPLUS_INCLUDE_PATH OBJC_INCLUDE_PATH OBJCPLUS_INCLUDE_PATH "
    "LIBRARY_PATH LPATH COMPILER_PATH "
    "CC65_HOME CC65_INC CA65_INC LD65_CFG LD65_LIB LD65_OBJ SDCC_HOME SDCC_INCLUDE SDCC_LIB";

/* Only the value of these matters. */
static const char plain_variables[] =
    "SOURCE_DATE_EPOCH LD_RUN_PATH LD_LIBRARY_PATH LDEMULATION GNUTARGET DEVELOPER_DIR TOOLCHAINS "
    "MACOSX_DEPLOYMENT_TARGET CLANG_NO_DEFAULT_CONFIG";

/* These may bring in any file, flag or program. */
static const char open_variables[] =
    "GCC_EXEC_PREFIX GCC_ROOT BINUTILS_ROOT SDKROOT CCC_OVERRIDE_OPTIONS REALGCC "
    "CCACHE_CC CCACHE_COMPILER CCACHE_PATH CCACHE_PREFIX ZIG_LIB_DIR ZIG_LIBC "
    "NIX_CFLAGS_COMPILE NIX_CFLAGS_LINK NIX_LDFLAGS";

/* A driver looks for the first two on the PATH, and a wrapper for the others. */
static const char helper_programs[] = "as ld cc gcc clang";

static Words split(Arena *arena, const char *text)
{
    Words words = {0};
    words_split(&words, arena, text);
    return words;
}

/* Ours, and any that the command gives to a launcher such as env. */
static Words values_of(const Compiler *compiler, const char *variable)
{
    Words values = {0};
    const char *ours = system_variable(variable);
    if (ours)
        words_add(&values, compiler->arena, ours);
    size_t length = strlen(variable);
    FOR_EACH (const char, word, compiler->command)
        if (text_starts_with(word, variable) && word[length] == '=')
            words_add(&values, compiler->arena, word + length + 1);
    return values;
}

static Words folders_in(const Compiler *compiler, const char *variables)
{
    Words folders = {0};
    Words names = split(compiler->arena, variables);
    FOR_EACH (const char, name, names) {
        Words values = values_of(compiler, name);
        FOR_EACH (const char, value, values)
            path_add_folders(&folders, compiler->arena, value);
    }
    return folders;
}

Words toolchain_folders(const Compiler *compiler)
{
    return folders_in(compiler, folder_variables);
}

/* The time of the last change of status cannot be set back, unlike that of the contents. */
static void describe_facts(Buffer *description, const char *path, const FileFacts *facts)
{
    buffer_format(description, "%s%c%ju %jd %jd.%ld %jd.%ld\n", path, '\0', (uintmax_t)facts->node,
                  (intmax_t)facts->size, (intmax_t)facts->modified.tv_sec, facts->modified.tv_nsec,
                  (intmax_t)facts->changed.tv_sec, facts->changed.tv_nsec);
}

bool toolchain_describe_file(Buffer *description, const char *path)
{
    FileFacts facts;
    if (!system_facts(path, &facts))
        return false;
    describe_facts(description, path, &facts);
    return true;
}

typedef struct {
    Buffer *description;
    Arena *arena;
    unsigned files;
} Survey;

static bool describe_tree(Survey *survey, const char *path, unsigned depth)
{
    FileFacts facts;
    if (++survey->files > MOST_FILES || depth > DEEPEST_FOLDER)
        return false;
    if (!system_facts(path, &facts))
        return errno == ENOENT || errno == ENOTDIR;
    if (facts.kind != FILE_IS_FOLDER) {
        describe_facts(survey->description, path, &facts);
        return true;
    }
    FolderNames names = {0};
    if (!system_list(survey->arena, path, &names))
        return false;
    FOR_EACH (const char, name, names)
        if (!describe_tree(survey, path_join(survey->arena, path, name), depth + 1))
            return false;
    return true;
}

static void describe_values(Buffer *description, Arena *arena, const char *variables)
{
    Words names = split(arena, variables);
    FOR_EACH (const char, name, names) {
        const char *value = system_variable(name);
        if (value)
            buffer_format(description, "%s=%s%c", name, value, '\0');
    }
}

static bool describe_environment(Buffer *description, const Compiler *compiler)
{
    if (folders_in(compiler, open_variables).count > 0)
        return false;
    describe_values(description, compiler->arena, plain_variables);
    describe_values(description, compiler->arena, folder_variables);
    Survey survey = {description, compiler->arena, 0};
    Words folders = toolchain_folders(compiler);
    FOR_EACH (const char, folder, folders)
        if (!describe_tree(&survey, folder, 0))
            return false;
    return true;
}

/* Every program of that name counts, since ccache and distcc pose as a compiler and run the next
   one on the PATH. */
static bool describe_programs(Buffer *description, Arena *arena, const Words *folders,
                              const char *name)
{
    name = path_as_program(arena, name);
    if (path_base(name) != name)
        return path_of_program(arena, name) && toolchain_describe_file(description, name);
    bool is_found = false;
    FOR_EACH (const char, folder, *folders)
        is_found |= toolchain_describe_file(description, path_join(arena, folder, name));
    return is_found;
}

/* A launcher's other words may name a file, a container or another machine. */
static bool is_only_a_setting(const char *word)
{
    if (word[0] == '-')
        return !strpbrk(word, "/=") || text_starts_with(word, "--signal=") ||
               text_starts_with(word, "--adjustment=");
    size_t number = strspn(word, "0123456789.,");
    return launcher_is_assignment(word) || (number > 0 && strlen(word) <= number + 1);
}

bool toolchain_describe(Buffer *description, const Compiler *compiler)
{
    Arena *arena = compiler->arena;
    Words folders = folders_in(compiler, "PATH");
    path_add_folders(&folders, arena, SYSTEM_DEFAULT_PATH);
    FOR_EACH (const char, word, compiler->command) {
        if (is_only_a_setting(word))
            continue;
        if (!describe_programs(description, arena, &folders, word))
            return false;
        describe_programs(description, arena, &folders, path_base(word));
    }
    Words helpers = split(arena, helper_programs);
    FOR_EACH (const char, name, helpers)
        describe_programs(description, arena, &folders, name);
    return describe_environment(description, compiler);
}
