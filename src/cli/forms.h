/* The tables of commands and options, which parsing, --help and the completions all read. */
#ifndef TANGOR_CLI_FORMS_H
#define TANGOR_CLI_FORMS_H

#include <stdio.h>

typedef enum {
    COMMAND_NONE,
    COMMAND_RUN,
    COMMAND_EVAL,
    COMMAND_EMIT,
    COMMAND_BUILD,
    COMMAND_CHECK,
    COMMAND_TEST,
    COMMAND_LAWS,
    COMMAND_BIND,
    COMMAND_FMT,
    COMMAND_EXPLAIN,
    COMMAND_LSP,
    COMMAND_COMPLETIONS,
    COMMAND_HELP,
    COMMAND_VERSION
} Command;

typedef struct {
    Command command;
    const char *name;
    const char *operands;
    const char *help;
} CommandForm;

#define LANGUAGES "tangor, brane, shark or kalmar"
#define INT_WIDTHS "16, 32 or 64"
#define DIAGNOSTIC_FORMATS "text or json"

#define FOR(name) (1U << COMMAND_##name)
#define FOR_WRITERS (FOR(EMIT) | FOR(BUILD) | FOR(BIND))
#define FOR_RUNNERS (FOR(RUN) | FOR(EVAL) | FOR(LAWS) | FOR(TEST))
#define FOR_ANY (~0U)
#define FOR_ALL (~(FOR(FMT) | FOR(EXPLAIN) | FOR(COMPLETIONS))) /* that translate */
#define BUT_TEST (FOR_ALL & ~FOR(TEST))

/* Each row: name, spelling, what its value is called, the commands that take it, help. */
#define OPTIONS(X)                                                                                \
    X(OUTPUT, "-o", "FILE", FOR_WRITERS, "write the result to FILE")                              \
    X(HEADER, "--header", "FILE", FOR(EMIT) | FOR(CHECK),                                         \
      "emit a library, and its header to FILE")                                                   \
    X(RUNTIME, "--runtime", "FILE", FOR(EMIT), "move the runtime out of the C, to this header")   \
    X(UNITS, "--units", "N", FOR(EMIT) | FOR(BUILD), "deal the script out to N more C files")     \
    X(JOBS, "-j", "[N]", FOR(BUILD), "compile units side by side, and keep their objects")        \
    X(CFLAGS, "--cflags", "FILE", FOR(EMIT), "list the flags that compiling the C needs")         \
    X(LIBS, "--libs", "FILE", FOR(EMIT), "list the flags that linking it needs")                  \
    X(DEPFILE, "--depfile", "FILE", FOR_WRITERS, "list the sources read, for Make or Ninja")      \
    X(DEPFILE_FOR, "--depfile-for", "TOOL", FOR_WRITERS, "write it only for " DEPFILE_READERS)    \
    X(INCLUDE, "-I", "DIR", FOR_ALL, "look in DIR for imports and C headers")                     \
    X(LANG, "--lang", "NAME", FOR_ANY, LANGUAGES " (else by extension)")                          \
    X(CC, "--cc", "COMMAND", FOR_ALL, "the C compiler (default: $CC, else cc)")                   \
    X(QUICK, "--quick", NULL, FOR_RUNNERS, "build fast: with tcc, else without optimising")       \
    X(FULL, "--full", NULL, FOR_RUNNERS, "build with the optimiser, even for eval and test")      \
    X(TARGET, "--target", "NAME", FOR_ALL, TARGET_NAMES)                                          \
    X(INT_BITS, "--int-bits", "N", FOR_ALL, "the width of int: " INT_WIDTHS)                      \
    X(UNCHECKED, "--unchecked", NULL, BUT_TEST, "leave out the run-time checks")                  \
    X(COUNT_STEPS, "--count-steps", NULL, FOR_ALL, "let a host limit loop turns and calls")       \
    X(FREESTANDING, "--freestanding", NULL, BUT_TEST, "use nothing from the C library")           \
    X(PREFIX, "--prefix", "NAME", FOR_ALL, "start a library's C names with NAME")                 \
    X(LINE_DIRECTIVES, "--line-directives", NULL, FOR_ALL, "point debuggers at the script")       \
    X(SHOW_VARS, "--show-vars", NULL, BUT_TEST, "print the top-level variables at the end")       \
    X(FRAMES, "--frames", "N", FOR_ALL, "end a Kalmar program after N frames")                    \
    X(SCREEN, "--screen", NULL, FOR_ALL, "show a sharkC64 program's screen in the terminal")      \
    X(DRY_RUN, "--dry-run", NULL, FOR_ALL, "print a workflow's calls of packages, and make none") \
    X(LAUNCHER, "--launcher", "COMMAND", FOR_ALL, "start a workflow's packages through this")     \
    X(FILTER, "--filter", "TEXT", FOR(TEST), "run only the tests whose names hold TEXT")          \
    X(RUNNER, "--runner", "COMMAND", FOR(TEST), "run each test under this, such as an emulator")  \
    X(TIMEOUT, "--timeout", "SECONDS", FOR(TEST), "stop a test after so long (default: 60)")      \
    X(SHOW_OUTPUT, "--show-output", NULL, FOR(TEST), "show what passing tests print")             \
    X(WARN, "--warn", "CODE", FOR_ALL, "turn a warning on, or all")                               \
    X(ALLOW, "--allow", "CODE", FOR_ALL, "turn a warning off, or all")                            \
    X(DENY_WARNINGS, "--deny-warnings", NULL, FOR_ALL, "stop with status 1 at a warning")         \
    X(DIAGNOSTICS, "--diagnostics", "FORMAT", FOR_ALL | FOR(FMT), "text, or json for tools")      \
    X(DUMP, "--dump", "STAGE", BUT_TEST & ~FOR(LSP), "print the cst, ast or ir, and stop")        \
    X(CHECK, "--check", NULL, FOR(FMT), "only name the files that fmt would change")              \
    X(HELP, "--help", NULL, FOR_ANY, "print this summary")                                        \
    X(VERSION, "--version", NULL, FOR_ANY, "print the version")

typedef enum {
#define X(name, spelling, value, takers, help) OPTION_##name,
    OPTIONS(X)
#undef X
        OPTION_COUNT
} Option;

typedef struct {
    Option option;
    unsigned takers;
    const char *spelling;
    const char *value;
    const char *help;
} OptionForm;

/* The first is the one that a file alone implies. */
extern const CommandForm command_forms[];
extern const size_t command_form_count;
extern const OptionForm option_forms[OPTION_COUNT];

/* The values that an option takes, as "a, b or c"; or NULL if they cannot be listed. */
const char *option_choices(Option option);
void forms_print_help(FILE *stream);

#endif
