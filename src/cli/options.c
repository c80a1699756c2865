/* The command line. */
#include "cli/options.h"

#include "base/diag.h"
#include "base/text.h"
#include "cli/file.h"
#include "cli/output.h"
#include "cli/path.h"
#include "cli/report.h"
#include "cli/serve.h"
#include "cli/units.h"
#include "lower/pipeline.h"
#include "system/files.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define QUICK_BY_DEFAULT (FOR(EVAL) | FOR(TEST))
/* A script of the same name in the current folder runs in place of any other command. */
#define OVERRULE_SCRIPTS (FOR(RUN) | FOR(EVAL) | FOR(EMIT) | FOR(BUILD) | FOR(CHECK) | FOR(LAWS))

enum { DEFAULT_TIMEOUT = 60 };

typedef struct {
    Options *options;
    Arena *arena;
    char **next;
    char **end;
    const CommandForm *command; /* NULL until one is named or implied */
    Words launcher;
    bool options_ended;
    bool given[OPTION_COUNT];
} Parser;

static void suggest(const Suggestion *suggestion)
{
    if (suggestion->best)
        report_hint("did you mean '%s'?", suggestion->best);
    else
        report_hint("'tangor --help' lists the commands and options");
}

static bool set_language(Options *options, const char *name)
{
    options->language = language_named(name);
    if (!options->language) {
        report_error("unknown language '%s'", name);
        report_hint("--lang takes " LANGUAGES);
    }
    return options->language != NULL;
}

static bool set_depfile_reader(Options *options, const char *name)
{
    options->depfile_reader = depfile_reader_named(name);
    if (!options->depfile_reader)
        report_error("--depfile-for takes " DEPFILE_READERS ", not '%s'", name);
    return options->depfile_reader != NULL;
}

static bool set_target(Settings *settings, const char *name)
{
    settings->target = target_named(name);
    if (!settings->target)
        report_error("--target takes " TARGET_NAMES ", not '%s'", name);
    return settings->target != NULL;
}

static bool set_int_bits(Settings *settings, const char *width)
{
    static const char *const widths[] = {"16", "32", "64"};
    for (size_t i = 0; i < COUNT_OF(widths); i++) {
        if (strcmp(width, widths[i]) == 0) {
            settings->int_bits = 16U << i;
            return true;
        }
    }
    report_error("--int-bits takes " INT_WIDTHS ", not '%s'", width);
    return false;
}

/* Zero means that the mistake was reported. */
static int32_t count_in(Option option, const char *digits)
{
    long long count = digits[strspn(digits, "0123456789")] ? 0 : strtoll(digits, NULL, 10);
    if (count >= 1 && count <= INT32_MAX)
        return (int32_t)count;
    report_error("%s takes a number from 1 to %ld, not '%s'", option_forms[option].spelling,
                 (long)INT32_MAX, digits);
    return 0;
}

static bool set_command(Words *words, Arena *arena, Option option, const char *command)
{
    *words = (Words){0};
    bool is_closed = words_split(words, arena, command);
    if (!is_closed)
        report_error("a quote in %s is not closed", option_forms[option].spelling);
    return is_closed;
}

static bool set_count(unsigned *count, const char *option, const char *digits)
{
    long number = digits[strspn(digits, "0123456789")] ? 0 : strtol(digits, NULL, 10);
    if (number < 1 || number > MOST_UNITS) {
        report_error("%s takes a number from 1 to %d, not '%s'", option, MOST_UNITS, digits);
        return false;
    }
    *count = (unsigned)number;
    return true;
}

static bool set_prefix(Settings *settings, const char *name)
{
    bool fits = isalpha((unsigned char)name[0]);
    for (const char *at = name; fits && *at; at++)
        fits = isalnum((unsigned char)*at) || *at == '_';
    if (!fits)
        report_error("--prefix takes a C name that starts with a letter, not '%s'", name);
    settings->prefix = name;
    return fits;
}

static bool set_dump(Options *options, const char *stage)
{
    static const char *const stages[] = {
        [GOAL_DUMP_CST] = "cst", [GOAL_DUMP_AST] = "ast", [GOAL_DUMP_IR] = "ir"};
    for (size_t i = 0; i < COUNT_OF(stages); i++) {
        if (stages[i] && strcmp(stage, stages[i]) == 0) {
            options->goal = (Goal)i;
            return true;
        }
    }
    options->goal = GOAL_DUMP_IR;
    options->settings.last_pass = stage;
    if (pass_named(stage) != PASS_COUNT)
        return true;
    Buffer names = {0};
    for (Pass pass = PASS_NONE; pass < PASS_COUNT; pass++)
        buffer_format(&names, " %s,", pass_name(pass));
    report_error("--dump takes cst, ast,%s or ir, not '%s'", names.bytes, stage);
    buffer_release(&names);
    return false;
}

static bool apply_value(Parser *parser, Option option, const char *value)
{
    Options *options = parser->options;
    switch (option) {
    case OPTION_OUTPUT:
        options->output = value;
        return true;
    case OPTION_HEADER:
        options->header = value;
        return true;
    case OPTION_RUNTIME:
        options->runtime = value;
        return true;
    case OPTION_UNITS:
        return set_count(&options->settings.units, "--units", value);
    case OPTION_JOBS:
        return set_count(&options->jobs, "-j", value);
    case OPTION_CFLAGS:
        options->compile_flags = value;
        return true;
    case OPTION_LIBS:
        options->link_flags = value;
        return true;
    case OPTION_TARGET:
        return set_target(&options->settings, value);
    case OPTION_DEPFILE:
        options->depfile = value;
        return true;
    case OPTION_DEPFILE_FOR:
        return set_depfile_reader(options, value);
    case OPTION_CC:
        options->compiler = value;
        return true;
    case OPTION_INCLUDE:
        words_add(&options->include_folders, parser->arena, value);
        return true;
    case OPTION_LANG:
        return set_language(options, value);
    case OPTION_INT_BITS:
        return set_int_bits(&options->settings, value);
    case OPTION_FRAMES:
        options->settings.frames = count_in(option, value);
        return options->settings.frames > 0;
    case OPTION_TIMEOUT:
        options->timeout = (unsigned)count_in(option, value);
        return options->timeout > 0;
    case OPTION_FILTER:
        options->filter = value;
        return true;
    case OPTION_RUNNER:
        return set_command(&options->runner, parser->arena, option, value);
    case OPTION_LAUNCHER:
        return set_command(&parser->launcher, parser->arena, option, value);
    case OPTION_PREFIX:
        return set_prefix(&options->settings, value);
    case OPTION_WARN:
        return diagnostics_choose(&options->settings.warnings, value, WARNING_ON);
    case OPTION_ALLOW:
        return diagnostics_choose(&options->settings.warnings, value, WARNING_OFF);
    case OPTION_DIAGNOSTICS:
        return diagnostics_set_format(&options->diagnostics, value);
    case OPTION_DUMP:
        return set_dump(options, value);
    default:
        return true;
    }
}

/* Finds the option that `word` starts with. `*value` is what follows in the same word, as in
   `-Ilib` and `--cc=tcc`. */
static const OptionForm *find_option(const char *word, const char **value)
{
    if (strcmp(word, "-h") == 0)
        return &option_forms[OPTION_HELP];
    for (const OptionForm *form = option_forms; form < option_forms + OPTION_COUNT; form++) {
        if (!text_starts_with(word, form->spelling))
            continue;
        const char *rest = word + strlen(form->spelling);
        bool is_long = form->spelling[1] == '-';
        if (is_long && *rest && *rest != '=')
            continue;
        if (*rest)
            *value = is_long ? rest + 1 : rest;
        return form;
    }
    return NULL;
}

static void report_unknown_option(Parser *parser, const char *word)
{
    const char *name = arena_text(parser->arena, word, strcspn(word, "="));
    Suggestion suggestion = {.wanted = name};
    for (size_t i = 0; i < OPTION_COUNT; i++)
        if (option_forms[i].spelling[1] == '-')
            suggestion_offer(&suggestion, option_forms[i].spelling);
    report_error("unknown option '%s'", name);
    suggest(&suggestion);
}

static bool parse_option(Parser *parser, const char *word)
{
    const char *value = NULL;
    const OptionForm *form = find_option(word, &value);
    if (!form) {
        report_unknown_option(parser, word);
        return false;
    }
    parser->given[form->option] = true;
    if (form->option == OPTION_QUICK || form->option == OPTION_FULL)
        parser->options->is_quick = form->option == OPTION_QUICK;
    if (!form->value) {
        if (value)
            report_error("%s takes no value", form->spelling);
        return !value;
    }
    const char *next = parser->next < parser->end ? *parser->next : "";
    if (form->option == OPTION_JOBS && !value && (!*next || next[strspn(next, "0123456789")]))
        return true;
    if (!value && parser->next < parser->end)
        value = *parser->next++;
    if (!value || !*value) {
        report_error("%s needs a value, as in '%s %s'", form->spelling, form->spelling,
                     form->value);
        return false;
    }
    return apply_value(parser, form->option, value);
}

static bool command_is(const Parser *parser, Command command)
{
    return parser->command && parser->command->command == command;
}

static void pass_the_rest(Parser *parser)
{
    while (parser->next < parser->end)
        words_add(&parser->options->passed, parser->arena, *parser->next++);
}

static void take_input(Parser *parser, const char *word)
{
    words_add(&parser->options->inputs, parser->arena, word);
    if (command_is(parser, COMMAND_RUN))
        pass_the_rest(parser);
}

static bool looks_like_file(const char *word)
{
    FileFacts facts;
    return strcmp(word, "-") == 0 || strchr(word, '.') || system_base_name(word) != word ||
           (system_facts(word, &facts) && facts.kind != FILE_IS_FOLDER);
}

/* Not a program that was built under that name, nor a script for another interpreter. */
static bool is_script(const char *path)
{
    Buffer text = {0};
    bool is_text = file_read_path(path, &text) && text.length && strlen(text.bytes) == text.length;
    if (is_text)
        text.bytes[strcspn(text.bytes, "\n")] = '\0';
    bool is_ours = is_text && (!text_starts_with(text.bytes, "#!") || strstr(text.bytes, "tangor"));
    buffer_release(&text);
    return is_ours;
}

/* An editor starts the server in a folder whose files may be anyone's. */
static bool overrules_scripts(Command command)
{
    return (OVERRULE_SCRIPTS & 1U << command) || (command == COMMAND_LSP && serve_is_piped());
}

/* The first word that is no option names a command, or a file to run. */
static bool parse_command(Parser *parser, const char *word)
{
    Suggestion suggestion = {.wanted = word};
    for (size_t i = 0; i < command_form_count; i++) {
        if (strcmp(word, command_forms[i].name) == 0 &&
            (overrules_scripts(command_forms[i].command) || !is_script(word))) {
            parser->command = &command_forms[i];
            return true;
        }
        suggestion_offer(&suggestion, command_forms[i].name);
    }
    if (!looks_like_file(word)) {
        report_error("'%s' is neither a command nor a file", word);
        suggest(&suggestion);
        return false;
    }
    parser->command = &command_forms[0];
    take_input(parser, word);
    return true;
}

static bool is_option(const Parser *parser, const char *word)
{
    if (parser->options_ended || word[0] != '-' || word[1] == '\0')
        return false;
    if (!command_is(parser, COMMAND_EVAL))
        return true;
    /* Code may start with a minus. */
    if (word[1] == '-')
        return isalpha((unsigned char)word[2]);
    return word[1] == 'I' || strcmp(word, "-o") == 0 || strcmp(word, "-h") == 0;
}

static bool parse_word(Parser *parser, const char *word)
{
    bool is_divider = strcmp(word, "--") == 0;
    bool has_inputs = parser->options->inputs.count > 0;
    if (is_divider && (command_is(parser, COMMAND_TEST) ||
                       (has_inputs && (FOR_WRITERS & 1U << parser->command->command))))
        pass_the_rest(parser);
    else if (is_divider && !parser->options_ended)
        parser->options_ended = true;
    else if (is_option(parser, word))
        return parse_option(parser, word);
    else if (!parser->command)
        return parse_command(parser, word);
    else
        take_input(parser, word);
    return true;
}

static bool check_inputs(const Parser *parser)
{
    const Words *inputs = &parser->options->inputs;
    const char *name = parser->command->name;
    const char *wanted = command_is(parser, COMMAND_EVAL) ? "piece of code" : "file";
    if (command_is(parser, COMMAND_COMPLETIONS))
        wanted = "shell";
    if (command_is(parser, COMMAND_TEST) || command_is(parser, COMMAND_EXPLAIN) ||
        command_is(parser, COMMAND_FMT))
        return true;
    if (command_is(parser, COMMAND_LSP) && inputs->count == 0)
        return true;
    if (command_is(parser, COMMAND_LSP))
        report_error("'lsp' takes no file, since the editor names them");
    else if (inputs->count == 0)
        report_error("'%s' needs a %s", name, wanted);
    else if (inputs->count > 1 && !command_is(parser, COMMAND_CHECK))
        report_error("'%s' takes one %s, but '%s' is a second", name, wanted, inputs->items[1]);
    else
        return true;
    report_hint("usage: tangor %s [OPTIONS] %s", name, parser->command->operands);
    return false;
}

bool options_run_program(const Options *options)
{
    return (FOR_RUNNERS & 1U << options->command) != 0;
}

static bool check_options(const Parser *parser)
{
    const Options *options = parser->options;
    for (size_t i = 0; i < OPTION_COUNT; i++) {
        if (parser->given[i] && !(option_forms[i].takers & 1U << options->command)) {
            report_error("%s does not apply to '%s'", option_forms[i].spelling,
                         parser->command->name);
            return false;
        }
    }
    if (options->header && options->settings.frames) {
        report_error("--frames does not apply to a library, whose host runs each frame");
        return false;
    }
    if (options->settings.screen && (options->header || options->settings.freestanding)) {
        report_error("--screen needs a terminal, so it does not go with %s",
                     options->header ? "--header" : "--freestanding");
        return false;
    }
    const Target *target = options->settings.target;
    bool runs_here = options_run_program(options) && options->runner.count == 0;
    if (runs_here && target && !target_is_native(target)) {
        report_error("a program for --target %s cannot run here", target->name);
        if (options->command == COMMAND_TEST)
            report_hint("name an emulator with --runner");
        else
            report_hint("'tangor build' makes it, and 'tangor emit' writes its C");
        return false;
    }
    if (options->runner.count > 0 && words_contain(&options->inputs, "-")) {
        report_error("--runner reads a file once for each test, so it cannot take standard input");
        return false;
    }
    if (options->depfile && !options->output && options->command != COMMAND_BUILD) {
        report_error("--depfile needs -o, which names its target");
        return false;
    }
    return true;
}

/* An #include has no escapes, and C gives no meaning to these in one. NULL means none. */
static const char *unfit_for_include(const char *name)
{
    static const char *const unfit[] = {"\"", "'", "\\", "//", "/*", "??"};
    for (size_t i = 0; i < COUNT_OF(unfit); i++)
        if (strstr(name, unfit[i]))
            return unfit[i];
    for (; *name; name++)
        if (iscntrl((unsigned char)*name))
            return "a control character";
    return NULL;
}

/* The C names the header by the way to it from its own folder. */
static bool locate_runtime(Options *options, Arena *arena)
{
    if (output_is_stream(options->runtime)) {
        report_error("--runtime needs a file for the C to include, and '%s' is not one",
                     options->runtime);
        return false;
    }
    bool has_folder = options->output && !output_is_stream(options->output);
    const char *folder = has_folder ? path_folder(arena, options->output) : ".";
    const char *name = options->settings.runtime = path_from(arena, folder, options->runtime);
    const char *unfit = unfit_for_include(name);
    if (unfit)
        report_error("an #include cannot name the --runtime file, whose path holds %s", unfit);
    return !unfit;
}

static void fill_settings(const Parser *parser)
{
    Options *options = parser->options;
    Settings *settings = &options->settings;
    settings->include_folders = options->include_folders.items;
    settings->include_count = options->include_folders.count;
    if (settings->target && !settings->int_bits)
        settings->int_bits = settings->target->int_bits;
    options->diagnostics.denies_warnings = parser->given[OPTION_DENY_WARNINGS];
    if (parser->given[OPTION_JOBS] && !settings->units)
        settings->units = UNITS_BY_SIZE;
    if (!parser->given[OPTION_JOBS])
        options->jobs = 1;
    settings->library = parser->given[OPTION_HEADER];
    settings->unchecked = parser->given[OPTION_UNCHECKED];
    settings->count_steps = parser->given[OPTION_COUNT_STEPS];
    settings->freestanding = parser->given[OPTION_FREESTANDING];
    settings->line_directives = parser->given[OPTION_LINE_DIRECTIVES];
    settings->locates_externs = options->command != COMMAND_EMIT;
    settings->show_vars = parser->given[OPTION_SHOW_VARS];
    settings->screen = parser->given[OPTION_SCREEN];
    settings->dry_run = parser->given[OPTION_DRY_RUN];
    settings->launcher = parser->launcher.items;
    settings->launcher_count = parser->launcher.count;
    settings->print_last = options->command == COMMAND_EVAL;
    settings->test_laws = options->command == COMMAND_LAWS;
    settings->runs_tests = options->command == COMMAND_TEST;
    options->shows_output = parser->given[OPTION_SHOW_OUTPUT];
}

bool options_parse(Options *options, Arena *arena, int argc, char **argv)
{
    *options = (Options){.goal = GOAL_C, .timeout = DEFAULT_TIMEOUT};
    Parser parser = {.options = options, .arena = arena, .next = argv + 1, .end = argv + argc};
    while (parser.next < parser.end) {
        if (!parse_word(&parser, *parser.next++))
            return false;
        if (parser.given[OPTION_HELP] || parser.given[OPTION_VERSION]) {
            options->command = parser.given[OPTION_HELP] ? COMMAND_HELP : COMMAND_VERSION;
            return true;
        }
    }
    if (!parser.command)
        return true;
    options->command = parser.command->command;
    for (char **word = argv + 1; word < parser.end - options->passed.count; word++)
        words_add(&options->own, arena, *word);
    if (options->command == COMMAND_CHECK && options->goal == GOAL_C)
        options->goal = GOAL_CHECK;
    if ((QUICK_BY_DEFAULT & 1U << options->command) && !parser.given[OPTION_FULL])
        options->is_quick = true;
    options->is_full = parser.given[OPTION_FULL];
    options->only_checks = parser.given[OPTION_CHECK];
    fill_settings(&parser);
    return check_inputs(&parser) && check_options(&parser) &&
           diagnostics_settle(&options->diagnostics, &options->settings.warnings,
                              options_run_program(options)) &&
           (!options->settings.units || units_settle(options, arena)) &&
           (!options->runtime || locate_runtime(options, arena));
}
