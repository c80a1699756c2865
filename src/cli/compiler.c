/* The user's C compiler: which it is, and what to say to it. */
#include "cli/compiler.h"

#include "base/text.h"
#include "cli/flags.h"
#include "cli/launcher.h"
#include "cli/path.h"
#include "cli/report.h"
#include "system/files.h"
#include "system/process.h"

#include <string.h>

enum {
    SOURCE_LAST = 1 << 0, /* an option applies only to the files after it */
    MAPS_PATHS = 1 << 1,  /* it takes -fdebug-prefix-map */
    RECORDS_PATH =
        1 << 2,       /* its debugging data has the C file's path, and no option changes that */
    LITTERS = 1 << 3, /* unasked, it leaves intermediate files beside the program */
    IS_CC65 = 1 << 4
};

struct Family {
    const char *names; /* any of which, as a part of the compiler's name, tells the family */
    const char *defaults;
    const char *link_defaults;
    const char *libraries;
    const char *include_option;
    const char *extension;
    unsigned traits;
};

#define EXACT_REALS " -ffp-contract=off"

/* The first that matches is taken, so targets stand before compilers. The last suits any compiler
   that takes GCC's options. */
static const Family families[] = {
    {"wasm32 wasm64", "-O2" EXACT_REALS, "-Wl,-z,stack-size=16777216 -Wl,--stack-first", "-lm",
     "-iquote", ".wasm", MAPS_PATHS},
    {"win32_tcc", "", "-Wl,--stack=16777216", "", "-I", ".exe", RECORDS_PATH},
    {"win32_other", "-O2" EXACT_REALS, "", "-lm", "-iquote", ".exe", MAPS_PATHS},
    {"mingw32", "-O2" EXACT_REALS, "-Wl,--stack,16777216 -Wl,--no-insert-timestamp", "-lm",
     "-iquote", ".exe", MAPS_PATHS},
    {"avr", "-Os" EXACT_REALS, "", "-lm", "-iquote", "", MAPS_PATHS},
    {"tcc", "", "", "-lm", "-I", "", RECORDS_PATH},
    {"cl65", "-O", "", "", "-I", "", SOURCE_LAST | LITTERS | IS_CC65},
    {"sdcc", "", "", "", "-I", ".ihx", LITTERS},
    {"gcc g++ clang clang++ cc c++", "-O2" EXACT_REALS, "", "-lm", "-iquote", "", MAPS_PATHS},
};

/* Whether one of `names` is a whole part of `text`, as "gcc" is of "avr-gcc-12". */
static bool has_part(Arena *arena, const char *text, const char *names)
{
    Words wanted = {0};
    words_split(&wanted, arena, names);
    while (*text) {
        size_t length = strcspn(text, "-.=");
        if (words_contain(&wanted, arena_text(arena, text, length)))
            return true;
        text += length + (text[length] != '\0');
    }
    return false;
}

static const Family *family_named(Arena *arena, const char *name)
{
    for (size_t i = 0; i < COUNT_OF(families); i++)
        if (has_part(arena, name, families[i].names))
            return &families[i];
    return NULL;
}

static bool is_known(Arena *arena, const char *name)
{
    return family_named(arena, name) != NULL;
}

/* `cc` is usually a link to a compiler with a more telling name, though not in `zig cc`. */
static const char *telling_name(Arena *arena, const Words *command)
{
    const char *word = LIST_LAST(*command);
    bool is_subcommand = command->count > 1 &&
                         text_starts_with(path_base(command->items[command->count - 2]), "zig");
    if (is_subcommand || strcmp(path_base(word), "cc") != 0)
        return path_base(word);
    const char *path = path_of_program(arena, word);
    const char *target = path ? path_follow(arena, path) : NULL;
    return path_base(target ? target : word);
}

/* On Windows, a compiler whose name tells no other target makes programs for Windows. */
static const char *with_host(Arena *arena, const char *name)
{
    if (!SYSTEM_IS_WINDOWS)
        return name;
    const char *first = arena_text(arena, name, strcspn(name, "-."));
    if (!has_part(arena, first, "tcc gcc g++ clang clang++ cc c++"))
        return is_known(arena, name) ? name : "win32_other";
    return strcmp(first, "tcc") == 0 ? "win32_tcc" : "mingw32";
}

static void identify(Compiler *compiler)
{
    Arena *arena = compiler->arena;
    const char *name = telling_name(arena, &compiler->command);
    compiler->is_cxx = strstr(name, "++") != NULL;

    /* Clang takes its target as an option. */
    const char *previous = "", *alone = name;
    FOR_EACH (const char, flag, compiler->flags) {
        if (text_starts_with(flag, "--target=") || strcmp(previous, "-target") == 0)
            name = arena_format(arena, "%s-%s", name, flag);
        previous = flag;
    }
    const Family *family = family_named(arena, name == alone ? with_host(arena, name) : name);
    compiler->family = family ? family : &families[COUNT_OF(families) - 1];
}

static bool split(Compiler *compiler, Words *words, const char *text)
{
    if (text && !words_split(words, compiler->arena, text))
        compiler->unclosed = text;
    return !compiler->unclosed;
}

/* Windows has no custom of calling it `cc`. */
static const char *default_name(Arena *arena)
{
    static const char *const names[] = {"cc", "gcc", "clang", "tcc"};
    for (size_t i = 0; SYSTEM_IS_WINDOWS && i < COUNT_OF(names); i++)
        if (path_of_program(arena, names[i]))
            return names[i];
    return names[0];
}

bool compiler_init(Compiler *compiler, Arena *arena, const char *command, const char *flags)
{
    *compiler = (Compiler){.arena = arena};
    Words words = {0};
    if (!split(compiler, &words, command))
        return false;
    if (words.count == 0)
        words_add(&words, arena, default_name(arena));
    uint32_t name_at = launcher_find_compiler(arena, &words, is_known);
    if (!split(compiler, &words, flags))
        return false;

    FOR_EACH (const char, word, words) {
        /* A linker searches a library only for what the files before it need. */
        bool is_library = text_starts_with(word, "-l") && word[2];
        Words *list = is_library ? &compiler->extras : &compiler->flags;
        words_add(word_at <= name_at ? &compiler->command : list, arena, word);
    }
    identify(compiler);
    return true;
}

bool compiler_locate(Compiler *compiler)
{
    if (compiler->unclosed) {
        report_error("a quote is not closed in the C compiler's command: %s", compiler->unclosed);
        return false;
    }
    const char *name = compiler->command.items[0];
    compiler->program = path_of_program(compiler->arena, name);
    if (!compiler->program) {
        report_error("cannot find the C compiler '%s'", name);
        report_hint("install one, or name it with --cc or $CC");
    }
    return compiler->program != NULL;
}

static bool links(const Compiler *compiler)
{
    static const char *const stops[] = {"-c", "-S", "-E"};
    for (size_t i = 0; i < COUNT_OF(stops); i++)
        if (words_contain(&compiler->flags, stops[i]) || words_contain(&compiler->extras, stops[i]))
            return false;
    return !compiler->makes_object;
}

static void add_source(Words *words, const Compiler *compiler, const char *source)
{
    if (!source)
        return;
    if (!compiler->reads_input) {
        words_add(words, compiler->arena, source);
        return;
    }
    bool needs_language = compiler->family->traits & MAPS_PATHS;
    if (needs_language)
        words_add(words, compiler->arena, compiler->is_cxx ? "-xc++" : "-xc");
    words_add(words, compiler->arena, "-");
    if (needs_language)
        words_add(words, compiler->arena, "-xnone");
}

void compiler_search_own_headers(Compiler *compiler)
{
    if (!(compiler->family->traits & IS_CC65))
        return;
    Arena *arena = compiler->arena;
    const char *home = system_variable("CC65_HOME");
    const char *program = path_of_program(arena, LIST_LAST(compiler->command));
    const char *target = program ? path_follow(arena, program) : NULL;
    const char *prefix = path_join(arena, path_folder(arena, target ? target : "."), "..");
    const char *homes[] = {home ? home : prefix, path_join(arena, prefix, "share/cc65"), prefix};
    for (size_t i = 0; i < COUNT_OF(homes); i++) {
        const char *folder = path_join(arena, homes[i], "include");
        if (!system_exists(path_join(arena, folder, "c64.h")))
            continue;
        if (!words_contain(&compiler->include_folders, folder))
            words_add(&compiler->include_folders, arena, folder);
        return;
    }
}

static void add_header_flags(Words *words, const Compiler *compiler)
{
    Arena *arena = compiler->arena;
    FOR_EACH (const char, folder, compiler->include_folders) {
        const char *start = folder[0] == '-' ? "./" : "";
        words_add(words, arena,
                  arena_format(arena, "%s%s%s", compiler->family->include_option, start, folder));
    }
    words_add_all(words, arena, &compiler->package_flags);
}

/* Our defaults come first, so that the user's flags overrule them. */
Words compiler_arguments(const Compiler *compiler, const char *source, const char *output)
{
    const Family *family = compiler->family;
    Arena *arena = compiler->arena;
    Words words = {0};
    words_add_all(&words, arena, &compiler->command);
    words_split(&words, arena, family->defaults);
    if (compiler->is_unoptimised)
        words_add(&words, arena, "-O0");
    /* cc65 ignores `volatile`, and these steps would drop a read of a chip after another access. */
    if (compiler_is_cc65(compiler) && compiler->fixed_memory.count > 0)
        words_split(&words, arena, "-Wc --disable-opt,OptLoad3,--disable-opt,OptStoreLoad");
    if (links(compiler))
        words_split(&words, arena, family->link_defaults);
    if (compiler->scratch && (family->traits & MAPS_PATHS))
        words_add(&words, arena, arena_format(arena, "-fdebug-prefix-map=%s=.", compiler->scratch));
    words_add_all(&words, arena, &compiler->flags);
    add_header_flags(&words, compiler);
    if (compiler->makes_object)
        words_add(&words, arena, "-c");
    words_add(&words, arena, "-o");
    words_add(&words, arena, output);
    if (!(family->traits & SOURCE_LAST))
        add_source(&words, compiler, source);
    words_add_all(&words, arena, &compiler->extras);
    if (links(compiler))
        words_add_all(&words, arena, &compiler->libraries);
    if (family->traits & SOURCE_LAST)
        add_source(&words, compiler, source);
    if (links(compiler))
        words_split(&words, arena, family->libraries);
    return words;
}

Words compiler_reading_arguments(const Compiler *compiler)
{
    Arena *arena = compiler->arena;
    Words words = {0};
    words_add_all(&words, arena, &compiler->command);
    words_split(&words, arena, compiler->family->defaults);
    flags_select(&words, arena, &compiler->flags, FLAG_READS);
    add_header_flags(&words, compiler);
    flags_select(&words, arena, &compiler->extras, FLAG_READS);
    return words;
}

void compiler_drop_inputs(Compiler *compiler)
{
    Words flags = {0}, extras = {0};
    flags_select(&flags, compiler->arena, &compiler->flags, FLAG_READS | FLAG_LINKS);
    flags_select(&extras, compiler->arena, &compiler->extras, FLAG_READS | FLAG_LINKS);
    compiler->flags = flags;
    compiler->extras = extras;
}

Words compiler_folders(const Compiler *compiler, const char *option)
{
    const Words *lists[] = {&compiler->flags, &compiler->package_flags, &compiler->extras,
                            &compiler->libraries};
    Words folders = {0};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        flags_add_values(&folders, compiler->arena, lists[i], option);
    return folders;
}

const char *compiler_library_flag(const Compiler *compiler, const char *name)
{
    return arena_format(compiler->arena, compiler->family->traits & IS_CC65 ? "%s.lib" : "-l%s",
                        name);
}

bool compiler_is_cc65(const Compiler *compiler)
{
    return (compiler->family->traits & IS_CC65) != 0;
}

/* The value of cl65's option, as in `-t c64`, `-tc64` or `--target c64`; or NULL. `-Cl` is
   not `-C`, but an option of its own. */
static const char *cl65_option(const Compiler *compiler, const char *letter, const char *word)
{
    const Words *lists[] = {&compiler->flags, &compiler->extras};
    const char *value = NULL;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        FOR_EACH (const char, flag, *lists[i]) {
            if (strcmp(flag, letter) == 0 || strcmp(flag, word) == 0)
                value = flag_at + 1 < lists[i]->count ? lists[i]->items[flag_at + 1] : "";
            else if (text_starts_with(flag, letter) && strcmp(flag, "-Cl") != 0)
                value = flag + strlen(letter);
        }
    }
    return value;
}

static bool makes_c64_program(const Compiler *compiler)
{
    const char *target = cl65_option(compiler, "-t", "--target");
    return (compiler->family->traits & IS_CC65) && links(compiler) &&
           (!target || strcmp(target, "c64") == 0);
}

bool compiler_needs_c64_layout(const Compiler *compiler)
{
    return makes_c64_program(compiler) && !cl65_option(compiler, "-C", "--config");
}

static bool has_flag_starting(const Compiler *compiler, const char *start)
{
    FOR_EACH (const char, flag, compiler->flags)
        if (text_starts_with(flag, start))
            return true;
    FOR_EACH (const char, flag, compiler->extras)
        if (text_starts_with(flag, start))
            return true;
    return false;
}

bool compiler_is_plain(const Compiler *compiler)
{
    return compiler->family == &families[COUNT_OF(families) - 1] && !compiler->is_cxx &&
           compiler->flags.count == 0 && compiler->extras.count == 0;
}

bool compiler_links_objects(const Compiler *compiler)
{
    return links(compiler) && !has_flag_starting(compiler, "-x");
}

bool compiler_skip_optimising(Compiler *compiler)
{
    compiler->is_unoptimised =
        (compiler->family->traits & MAPS_PATHS) && !has_flag_starting(compiler, "-O");
    return compiler->is_unoptimised;
}

bool compiler_records_path(const Compiler *compiler)
{
    if (compiler->family->traits & MAPS_PATHS)
        return has_flag_starting(compiler, "-fsanitize=") && !has_flag_starting(compiler, "-x");
    return (compiler->family->traits & RECORDS_PATH) &&
           (has_flag_starting(compiler, "-g") || has_flag_starting(compiler, "-b") ||
            !links(compiler));
}

bool compiler_litters(const Compiler *compiler)
{
    return (compiler->family->traits & LITTERS) != 0;
}

const char *compiler_source_extension(const Compiler *compiler)
{
    return compiler->is_cxx ? ".cpp" : ".c";
}

const char *compiler_extension(const Compiler *compiler)
{
    return makes_c64_program(compiler) ? ".prg" : compiler->family->extension;
}
