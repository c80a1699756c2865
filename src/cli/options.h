/* The command line. */
#ifndef TANGOR_CLI_OPTIONS_H
#define TANGOR_CLI_OPTIONS_H

#include "cli/depfile.h"
#include "cli/diagnostics.h"
#include "cli/forms.h"
#include "cli/words.h"
#include "workspace/translate.h"

/* Whatever was not given is NULL or empty. */
typedef struct {
    Command command;
    Goal goal;
    Settings settings;
    DiagnosticOptions diagnostics;
    const Language *language;
    const char *output;
    const char *header;
    const char *runtime;
    const char *compile_flags, *link_flags;
    const char *depfile;
    const DepfileReader *depfile_reader;
    const char *compiler;
    unsigned jobs;      /* how many compilers may run at once; 0 is one for each processor */
    bool is_quick;      /* the program is to start soon, rather than to run fast */
    bool is_full;       /* --full was given */
    const char *filter; /* a part of the names of the tests to run */
    Words runner;       /* the command that runs a test's program */
    unsigned timeout;   /* of a test, in seconds */
    bool shows_output;  /* of the tests that pass */
    bool only_checks;   /* `fmt` changes no file */
    Words include_folders;
    Words inputs; /* files, or the code for `eval`; `check`, `test` and `fmt` take several */
    Words own;    /* all the words that are not passed on */
    Words passed; /* to the program by `run`, and otherwise to the C compiler */
} Options;

/* False means that the mistake was reported. */
bool options_parse(Options *options, Arena *arena, int argc, char **argv);
/* Whether the command builds a program and runs it. */
bool options_run_program(const Options *options);

#endif
