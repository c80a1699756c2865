#include "cli/completions.h"

#include "base/diag.h"
#include "cli/forms.h"
#include "cli/report.h"

#include <stdio.h>
#include <string.h>

#define SHELLS "bash, zsh or fish"

/* What may follow an option or a command. */
typedef struct {
    enum { OFFER_NOTHING, OFFER_WORDS, OFFER_FILES, OFFER_FOLDERS, OFFER_PROGRAMS } kind;
    const char *words; /* with a space between them */
} Offer;

/* From a list such as "a, b or c". */
static Offer words_of(Arena *arena, const char *list)
{
    Buffer words = {0};
    for (size_t length; *list; list += length + strspn(list + length, ", ")) {
        length = strcspn(list, ", ");
        if (length != 2 || strncmp(list, "or", 2) != 0)
            buffer_format(&words, "%s%.*s", words.length ? " " : "", (int)length, list);
    }
    return (Offer){OFFER_WORDS, buffer_finish(&words, arena)};
}

static Offer codes(Arena *arena, bool has_errors)
{
    Buffer words = {0};
    buffer_put(&words, has_errors ? "" : "all");
    for (DiagCode code = 0; code < CODE_COUNT; code++)
        if (has_errors || diag_code_severity(code) != SEVERITY_ERROR)
            buffer_format(&words, "%s%s", words.length ? " " : "", diag_code_name(arena, code));
    return (Offer){OFFER_WORDS, buffer_finish(&words, arena)};
}

static Offer value_of(Arena *arena, const OptionForm *form)
{
    if (option_choices(form->option))
        return words_of(arena, option_choices(form->option));
    if (strcmp(form->value, "CODE") == 0)
        return codes(arena, false);
    if (strcmp(form->value, "COMMAND") == 0)
        return (Offer){OFFER_PROGRAMS, NULL};
    if (strcmp(form->value, "DIR") == 0)
        return (Offer){OFFER_FOLDERS, NULL};
    return (Offer){strcmp(form->value, "FILE") == 0 ? OFFER_FILES : OFFER_NOTHING, NULL};
}

static Offer operands_of(Arena *arena, Command command)
{
    if (command == COMMAND_EXPLAIN)
        return codes(arena, true);
    if (command == COMMAND_COMPLETIONS)
        return words_of(arena, SHELLS);
    return (Offer){command == COMMAND_EVAL || command == COMMAND_LSP ? OFFER_NOTHING : OFFER_FILES,
                   NULL};
}

static bool takes(const CommandForm *command, const OptionForm *form)
{
    return (form->takers & 1U << command->command) != 0;
}

/* One that may stand without its value is completed as a switch. */
static bool needs_value(const OptionForm *form)
{
    return form->value && form->value[0] != '[';
}

/* Puts a backslash before each of `special`, inside single quotes. */
static void print_escaped(const char *text, const char *special)
{
    for (; *text; text++) {
        if (*text == '\'')
            fputs("'\\''", stdout);
        else
            printf("%s%c", strchr(special, *text) ? "\\" : "", *text);
    }
}

static void print_bash_offer(Offer offer)
{
    static const char *const flags[] = {
        [OFFER_FILES] = "-f", [OFFER_FOLDERS] = "-d", [OFFER_PROGRAMS] = "-c"};
    if (offer.kind == OFFER_WORDS)
        printf("_tangor_offer -W '%s'", offer.words);
    else if (offer.kind != OFFER_NOTHING)
        printf("_tangor_offer %s", flags[offer.kind]);
    else
        fputs(":", stdout);
}

static void print_bash(Arena *arena)
{
    puts("_tangor_offer() {\n"
         "    [[ $1 == -[fd] ]] && compopt -o filenames 2>/dev/null\n"
         "    mapfile -t -O ${#COMPREPLY[@]} COMPREPLY < <(compgen \"$@\" -- \"$word\")\n"
         "}\n\n"
         "_tangor() {\n"
         "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}\n"
         "    [[ $word == = ]] && word=\n"
         "    [[ $before == = ]] && before=${COMP_WORDS[COMP_CWORD - 2]}\n"
         "    case $before in");
    for (const OptionForm *form = option_forms; form < option_forms + OPTION_COUNT; form++) {
        if (!needs_value(form))
            continue;
        printf("    %s) ", form->spelling);
        print_bash_offer(value_of(arena, form));
        puts("; return ;;");
    }
    fputs("    esac\n    if ((COMP_CWORD == 1)); then\n        _tangor_offer -W '", stdout);
    for (size_t i = 0; i < command_form_count; i++)
        printf("%s ", command_forms[i].name);
    puts("'\n    fi\n    case ${COMP_WORDS[1]} in");
    /* The first command is the one that a file alone implies. */
    for (size_t i = command_form_count; i-- > 0;) {
        printf("    %s) if [[ $word == -* ]]; then _tangor_offer -W '",
               i > 0 ? command_forms[i].name : "*");
        for (const OptionForm *form = option_forms; form < option_forms + OPTION_COUNT; form++)
            if (takes(&command_forms[i], form))
                printf("%s ", form->spelling);
        fputs("'; else ", stdout);
        print_bash_offer(operands_of(arena, command_forms[i].command));
        puts("; fi ;;");
    }
    puts("    esac\n}\n\ncomplete -F _tangor tangor");
}

static void print_zsh_action(Offer offer)
{
    static const char *const actions[] = {[OFFER_NOTHING] = " ",
                                          [OFFER_FILES] = "_files",
                                          [OFFER_FOLDERS] = "_directories",
                                          [OFFER_PROGRAMS] = "_command_names -e"};
    if (offer.kind == OFFER_WORDS)
        printf("(%s)", offer.words);
    else
        fputs(actions[offer.kind], stdout);
}

static void print_zsh_arguments(Arena *arena, const CommandForm *command)
{
    for (const OptionForm *form = option_forms; form < option_forms + OPTION_COUNT; form++) {
        if (!takes(command, form))
            continue;
        const char *joint = form->spelling[1] == '-' ? "=" : "+";
        printf("        '*%s%s[", form->spelling, needs_value(form) ? joint : "");
        print_escaped(form->help, "[]:");
        putchar(']');
        if (needs_value(form)) {
            printf(":%s:", form->value);
            print_zsh_action(value_of(arena, form));
        }
        puts("' \\");
    }
    fputs("        '*:operand:", stdout);
    print_zsh_action(operands_of(arena, command->command));
    puts("' ;;");
}

static void print_zsh(Arena *arena)
{
    puts("#compdef tangor\n\nlocal -a subcommands=(");
    for (size_t i = 0; i < command_form_count; i++) {
        printf("    '%s:", command_forms[i].name);
        print_escaped(command_forms[i].help, "");
        puts("'");
    }
    puts(")\n"
         "if ((CURRENT == 2)) && [[ $PREFIX != -* ]]; then\n"
         "    _describe command subcommands\n"
         "    _files\n"
         "    return 0\n"
         "fi\n"
         "case $words[2] in");
    for (size_t i = command_form_count; i-- > 0;) {
        printf("%s)\n    _arguments \\\n", i > 0 ? command_forms[i].name : "*");
        print_zsh_arguments(arena, &command_forms[i]);
    }
    puts("esac");
}

static void print_fish_offer(Offer offer)
{
    static const char *const flags[] = {[OFFER_NOTHING] = "-f",
                                        [OFFER_FILES] = "-F",
                                        [OFFER_FOLDERS] = "-f -a '(__fish_complete_directories)'",
                                        [OFFER_PROGRAMS] = "-f -a '(__fish_complete_command)'"};
    if (offer.kind == OFFER_WORDS)
        printf(" -f -a '%s'", offer.words);
    else
        printf(" %s", flags[offer.kind]);
}

static void print_fish_help(const char *help)
{
    fputs(" -d '", stdout);
    print_escaped(help, "\\");
    puts("'");
}

static void print_fish_option(Arena *arena, const OptionForm *form)
{
    bool is_implied = takes(&command_forms[0], form);
    printf("complete -c tangor -n '%s__fish_seen_subcommand_from", is_implied ? "not " : "");
    for (size_t i = 0; i < command_form_count; i++)
        if (takes(&command_forms[i], form) != is_implied)
            printf(" %s", command_forms[i].name);
    bool is_long = form->spelling[1] == '-';
    printf("' -%c %s", is_long ? 'l' : 's', form->spelling + 1 + is_long);
    if (needs_value(form)) {
        fputs(" -r", stdout);
        print_fish_offer(value_of(arena, form));
    }
    print_fish_help(form->help);
}

static void print_fish(Arena *arena)
{
    for (size_t i = 0; i < command_form_count; i++) {
        const CommandForm *command = &command_forms[i];
        printf("complete -c tangor -n __fish_use_subcommand -a %s", command->name);
        print_fish_help(command->help);
        printf("complete -c tangor -n '__fish_seen_subcommand_from %s'", command->name);
        print_fish_offer(operands_of(arena, command->command));
        putchar('\n');
    }
    for (const OptionForm *form = option_forms; form < option_forms + OPTION_COUNT; form++)
        print_fish_option(arena, form);
}

bool completions_print(Arena *arena, const char *shell)
{
    static const struct {
        const char *name;
        void (*print)(Arena *arena);
    } shells[] = {{"bash", print_bash}, {"zsh", print_zsh}, {"fish", print_fish}};
    for (size_t i = 0; i < COUNT_OF(shells); i++) {
        if (strcmp(shell, shells[i].name) == 0) {
            shells[i].print(arena);
            return true;
        }
    }
    report_error("there are completions for " SHELLS ", and not for '%s'", shell);
    return false;
}
