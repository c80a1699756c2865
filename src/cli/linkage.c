#include "cli/linkage.h"

#include "base/c_definitions.h"
#include "base/c_words.h"
#include "base/text.h"
#include "cli/answers.h"
#include "cli/fingerprint.h"
#include "cli/flags.h"
#include "cli/path.h"
#include "cli/probe.h"
#include "cli/toolchain.h"
#include "read/c/header.h"
#include "system/files.h"
#include "system/process.h"

#include <string.h>

/* NULL if the answer is not to be kept. */
static const Digest *question_to_compiler(const Linkage *linkage, const char *text)
{
    Digest *question = ARENA_NEW(linkage->compiler.arena, Digest);
    return linkage->remembers && fingerprint_question(&linkage->compiler, text, question) ? question
                                                                                          : NULL;
}

static void note_state(Linkage *linkage, const char *state)
{
    Arena *arena = linkage->compiler.arena;
    words_add(&linkage->states, arena, arena_text(arena, state, strlen(state)));
}

/* Headers */

/* Watches each file that was read, and the places where a new one would hide it: under the last
   one, two or three parts of its path, in each folder that is searched early. */
static void watch_headers(const Compiler *compiler, const Words *files, Words *watched)
{
    Arena *arena = compiler->arena;
    Words folders = compiler_folders(compiler, "-I");
    words_add_all(&folders, arena, &compiler->include_folders);
    words_add(&folders, arena, "/usr/local/include");
    FOR_EACH (const char, path, *files) {
        words_add(watched, arena, path);
        const char *tail = path + strlen(path);
        for (int parts = 0; parts < 3 && tail > path + 1; parts++) {
            for (tail--; tail > path && !system_is_separator(tail[-1]);)
                tail--;
            FOR_EACH (const char, folder, folders)
                words_add(watched, arena, path_join(arena, folder, tail));
        }
    }
}

/* A marker may also name our scratch file, or anything that a #line has made up. */
static Words files_in(Arena *arena, const Buffer *text)
{
    Words files = {0};
    const CHeader *header =
        c_header_read_files(arena, text->length ? text->bytes : "", text->length);
    FOR_EACH (const CFile, file, header->files)
        if (system_is_a(file->path, FILE_IS_REGULAR))
            words_add(&files, arena, file->path);
    return files;
}

static const char *inclusions(const Linkage *linkage, Arena *arena, HeaderRequest request)
{
    Buffer text = {0};
    c_write_definitions(&text, linkage->unit, false);
    for (size_t i = 0; i < request.count; i++) {
        const char *name = request.headers[i];
        buffer_format(&text, c_is_standard_header(name) ? "#include <%s>\n" : "#include \"%s\"\n",
                      name);
    }
    return buffer_finish(&text, arena);
}

static HeaderProblem missing_compiler(const Linkage *linkage)
{
    const Compiler *compiler = &linkage->compiler;
    if (compiler->unclosed)
        return (HeaderProblem){.why = "a quote is not closed in the C compiler's command"};
    if (path_of_program(compiler->arena, compiler->command.items[0]))
        return (HeaderProblem){0};
    return (HeaderProblem){.why = arena_format(compiler->arena, "cannot find the C compiler '%s'",
                                               compiler->command.items[0])};
}

static void note_request(Linkage *linkage, HeaderRequest request, const Answer *answer)
{
    Arena *arena = linkage->compiler.arena;
    note_state(linkage, answer->state.hex);
    for (size_t i = 0; i < request.count; i++) {
        const char *name = request.headers[i];
        words_add(&linkage->headers, arena, arena_text(arena, name, strlen(name)));
        linkage->shapes_c |=
            request.is_imported || !fingerprint_is_system_header(&linkage->compiler, name);
    }
    Words files =
        request.is_imported && !linkage->remembers ? files_in(arena, &answer->text) : (Words){0};
    FOR_EACH (const char, path, files)
        if (!words_contain(&linkage->files, path))
            words_add(&linkage->files, arena, path);
}

static HeaderProblem preprocess(HeaderProvider *self, Arena *arena, HeaderRequest request,
                                Buffer *out)
{
    Linkage *linkage = (Linkage *)self;
    const Compiler *compiler = &linkage->compiler;
    HeaderProblem problem = missing_compiler(linkage);
    if (problem.why)
        return problem;
    compiler_search_own_headers(&linkage->compiler);
    const char *text = inclusions(linkage, arena, request);
    const Digest *question = question_to_compiler(linkage, text);
    Answer answer = {0};
    bool has_state = answer_recall(arena, question, &answer);
    if (!has_state) {
        problem = probe_preprocess(compiler, text, &answer.text);
        if (question && !problem.why) {
            Words files = files_in(arena, &answer.text);
            watch_headers(compiler, &files, &answer.watched);
            has_state = answer_keep(arena, question, &answer);
        }
    }
    if (!problem.why) {
        linkage->has_gap |= !has_state;
        note_request(linkage, request, &answer);
        buffer_add(out, answer.text.length ? answer.text.bytes : "", answer.text.length);
    }
    buffer_release(&answer.text);
    return problem;
}

static bool holds_a_header(const Linkage *linkage, const char *folder)
{
    FOR_EACH (const char, name, linkage->headers)
        if (!system_is_absolute(name) && !c_is_standard_header(name) &&
            system_exists(path_join(linkage->compiler.arena, folder, name)))
            return true;
    return false;
}

Words linkage_compile_flags(const Linkage *linkage, const char *c_path)
{
    const Compiler *compiler = &linkage->compiler;
    const char *beside = path_folder(compiler->arena, c_path);
    Words flags = {0};
    FOR_EACH (const char, folder, compiler->include_folders)
        if (strcmp(folder, beside) != 0 && holds_a_header(linkage, folder))
            words_add(&flags, compiler->arena, arena_format(compiler->arena, "-I%s", folder));
    words_add_all(&flags, compiler->arena, &compiler->package_flags);
    return flags;
}

/* Libraries */

/* GCC and Clang list them after "libraries: =", and tcc on the lines after "libraries:". */
static void add_search_folders(Arena *arena, const char *text, Words *folders)
{
    const char *at = text ? strstr(text, "libraries:") : NULL;
    if (!at)
        return;
    at += strlen("libraries:");
    while (*(at += strspn(at, SYSTEM_LIST_SEPARATOR "\n ="))) {
        size_t length = strcspn(at, SYSTEM_LIST_SEPARATOR "\n");
        if (system_is_absolute(at))
            words_add(folders, arena, arena_text(arena, at, length));
        at += length;
    }
}

static bool ask_for_folders(Arena *arena, Words start, Buffer *out)
{
    Words command = {0};
    words_add_all(&command, arena, &start);
    words_add(&command, arena, "-print-search-dirs");
    return !probe_command(arena, &command, out).why;
}

Words linkage_library_folders(const Linkage *linkage)
{
    const Compiler *compiler = &linkage->compiler;
    Arena *arena = compiler->arena;
    const Digest *question = question_to_compiler(linkage, "-print-search-dirs");
    Answer answer = {0};
    if (!answer_recall(arena, question, &answer)) {
        /* tcc answers only if it is given no other flag. */
        if (!ask_for_folders(arena, compiler_reading_arguments(compiler), &answer.text))
            ask_for_folders(arena, compiler->command, &answer.text);
        answer_keep(arena, question, &answer);
    }
    Words folders = compiler_folders(compiler, "-L");
    add_search_folders(arena, answer.text.bytes, &folders);
    words_add(&folders, arena, "/usr/local/lib");
    buffer_release(&answer.text);
    return folders;
}

/* Notes every file that the linker might take for the name. False means that there is none. */
static bool find_library(Linkage *linkage, const Words *folders, const char *name)
{
    static const char *const endings[] = {".so", ".dll.a", ".a"};
    Arena *arena = linkage->compiler.arena;
    Buffer state = {0};
    FOR_EACH (const char, folder, *folders) {
        for (size_t i = 0; i < COUNT_OF(endings); i++) {
            const char *path =
                path_join(arena, folder, arena_format(arena, "lib%s%s", name, endings[i]));
            bool is_first = state.length == 0;
            if (toolchain_describe_file(&state, path) && is_first)
                words_add(&linkage->files, arena, path);
        }
    }
    bool is_found = state.length > 0;
    if (is_found)
        note_state(linkage, sha256(state.bytes, state.length).hex);
    linkage->has_gap |= !is_found;
    buffer_release(&state);
    return is_found;
}

/* Only the linker knows all the places where it looks, so it has the last word. If it fails
   without the library too, the build will say why. */
static bool links_with(Compiler compiler, const char *flag)
{
    Words libraries = {0};
    flags_select(&libraries, compiler.arena, &compiler.libraries, FLAG_LINKS);
    words_add(&libraries, compiler.arena, flag);
    compiler_drop_inputs(&compiler);
    compiler.libraries = libraries;
    if (probe_links(&compiler))
        return true;
    compiler.libraries.count--;
    return !probe_links(&compiler);
}

/* False means that it was there already. */
static bool add_new(Linkage *linkage, Words *names, const char *name)
{
    Arena *arena = linkage->compiler.arena;
    linkage->shapes_c = true;
    if (words_contain(names, name))
        return false;
    words_add(names, arena, arena_text(arena, name, strlen(name)));
    return true;
}

static HeaderProblem use_library(HeaderProvider *self, Arena *arena, const char *name)
{
    Linkage *linkage = (Linkage *)self;
    Compiler *compiler = &linkage->compiler;
    (void)arena;
    if (compiler->unclosed)
        return (HeaderProblem){0};
    const char *flag = compiler_library_flag(compiler, name);
    /* A library is named again after each one that may need it. */
    words_add(&compiler->libraries, compiler->arena, flag);
    if (!add_new(linkage, &linkage->libraries, name) || !linkage->links ||
        missing_compiler(linkage).why)
        return (HeaderProblem){0};
    Words folders = linkage_library_folders(linkage);
    if (find_library(linkage, &folders, name) || links_with(*compiler, flag))
        return (HeaderProblem){0};
    return (HeaderProblem){"it is missing", true};
}

/* Packages */

static const char *pkg_config(void)
{
    const char *chosen = system_variable("PKG_CONFIG");
    return chosen && *chosen ? chosen : "pkg-config";
}

static HeaderProblem ask_pkg_config(Arena *arena, const char *option, const char *name, Buffer *out)
{
    const char *words[] = {pkg_config(), option, name};
    HeaderProblem problem = probe_command(arena, &(Words){words, COUNT_OF(words), 0}, out);
    while (out->length > 0 && out->bytes[out->length - 1] == '\n')
        out->length--;
    buffer_add(out, "", 1);
    return problem;
}

/* The text is the folder of the package's file, its flags for compiling and those for linking, each
   with a NUL. A folder changes when a package that this one needs is replaced there. */
static HeaderProblem describe_package(Arena *arena, const char *name, Answer *answer)
{
    static const char *const options[] = {"--variable=pcfiledir", "--cflags", "--libs"};
    for (size_t i = 0; i < COUNT_OF(options); i++) {
        HeaderProblem problem = ask_pkg_config(arena, options[i], name, &answer->text);
        problem.is_missing &= i == 0;
        if (problem.why)
            return problem;
    }
    Words folders = {0};
    words_add(&folders, arena, arena_format(arena, "%s", answer->text.bytes));
    if (system_variable("PKG_CONFIG_PATH"))
        path_add_folders(&folders, arena, system_variable("PKG_CONFIG_PATH"));
    FOR_EACH (const char, folder, folders) {
        words_add(&answer->watched, arena, folder);
        words_add(&answer->watched, arena, arena_format(arena, "%s/%s.pc", folder, name));
    }
    return (HeaderProblem){0};
}

static void find_package_libraries(Linkage *linkage, const Words *flags)
{
    Words folders = linkage_library_folders(linkage);
    FOR_EACH (const char, flag, *flags) {
        if (text_starts_with(flag, "-l"))
            find_library(linkage, &folders, flag + 2);
        else
            linkage->has_gap |= flag[0] != '-';
    }
}

static void add_package_flags(Linkage *linkage, const char *text)
{
    Compiler *compiler = &linkage->compiler;
    Words libraries = {0};
    text += strlen(text) + 1;
    words_split(&compiler->package_flags, compiler->arena, text);
    words_split(&libraries, compiler->arena, text + strlen(text) + 1);
    words_add_all(&compiler->libraries, compiler->arena, &libraries);
    if (linkage->links && !missing_compiler(linkage).why)
        find_package_libraries(linkage, &libraries);
}

static HeaderProblem use_package(HeaderProvider *self, Arena *arena, const char *name)
{
    Linkage *linkage = (Linkage *)self;
    if (words_contain(&linkage->packages, name))
        return (HeaderProblem){0};
    Digest digest = fingerprint_package(arena, pkg_config(), name);
    const Digest *question = linkage->remembers ? &digest : NULL;
    Answer answer = {0};
    HeaderProblem problem = {0};
    if (!answer_recall(arena, question, &answer)) {
        problem = describe_package(arena, name, &answer);
        answer_keep(arena, problem.why ? NULL : question, &answer);
    }
    if (!problem.why && add_new(linkage, &linkage->packages, name))
        add_package_flags(linkage, answer.text.bytes);
    buffer_release(&answer.text);
    return problem;
}

void linkage_init(Linkage *linkage, Unit *unit)
{
    *linkage = (Linkage){.provider = {.preprocess = preprocess,
                                      .use_package = use_package,
                                      .use_library = use_library},
                         .unit = unit};
}
