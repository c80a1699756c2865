#include "cli/forms.h"

#include "base/target.h"
#include "cli/depfile.h"

const CommandForm command_forms[] = {
    {COMMAND_RUN, "run", "FILE [ARGS...]", "build a script, with a cache, and run it"},
    {COMMAND_EVAL, "eval", "CODE", "run a snippet and print its last value"},
    {COMMAND_EMIT, "emit", "FILE [-- CC-ARGS...]", "write a script as one C file"},
    {COMMAND_BUILD, "build", "FILE [-- CC-ARGS...]", "make an executable with the C compiler"},
    {COMMAND_CHECK, "check", "FILE...", "report errors and warnings only"},
    {COMMAND_TEST, "test", "PATH... [-- CC-ARGS...]", "run the tests in scripts and folders"},
    {COMMAND_LAWS, "laws", "FILE", "test overloaded operators on generated values"},
    {COMMAND_BIND, "bind", "HEADER [-- CC-ARGS...]", "write a C header as extern declarations"},
    {COMMAND_FMT, "fmt", "[PATH...]", "format files and folders, or standard input"},
    {COMMAND_EXPLAIN, "explain", "[CODE...]", "explain an error or a warning, or list them"},
    {COMMAND_LSP, "lsp", "", "serve an editor, on standard input and output"},
    {COMMAND_COMPLETIONS, "completions", "SHELL", "print completions for bash, zsh or fish"},
};

const size_t command_form_count = COUNT_OF(command_forms);

const OptionForm option_forms[OPTION_COUNT] = {
#define X(name, spelling, value, takers, help) {OPTION_##name, takers, spelling, value, help},
    OPTIONS(X)
#undef X
};

const char *option_choices(Option option)
{
    static const char *const choices[OPTION_COUNT] = {[OPTION_DEPFILE_FOR] = DEPFILE_READERS,
                                                      [OPTION_LANG] = LANGUAGES,
                                                      [OPTION_TARGET] = TARGET_NAMES,
                                                      [OPTION_INT_BITS] = INT_WIDTHS,
                                                      [OPTION_DIAGNOSTICS] = DIAGNOSTIC_FORMATS};
    return choices[option];
}

static void print_row(FILE *stream, const char *name, const char *operands, const char *help)
{
    enum { HELP_COLUMN = 31 };
    int width = fprintf(stream, "  %s %s", name, operands ? operands : "");
    fprintf(stream, "%*s%s\n", HELP_COLUMN - width, "", help);
}

void forms_print_help(FILE *stream)
{
    fputs("usage: tangor COMMAND [OPTIONS] ...\n"
          "       tangor [OPTIONS] FILE [ARGS...]    (the same as run)\n"
          "\nCommands:\n",
          stream);
    for (size_t i = 0; i < command_form_count; i++)
        print_row(stream, command_forms[i].name, command_forms[i].operands, command_forms[i].help);
    fputs("\nOptions:\n", stream);
    for (size_t i = 0; i < OPTION_COUNT; i++)
        print_row(stream, option_forms[i].spelling, option_forms[i].value, option_forms[i].help);
    fputs("\nA FILE of - is standard input. The status is 1 for an error in the source, 2 for\n"
          "wrong usage or a failing file or C compiler, and 70 for a run-time error.\n",
          stream);
}
