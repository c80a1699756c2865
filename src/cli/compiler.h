/* The user's C compiler: which it is, and what to say to it. */
#ifndef TANGOR_CLI_COMPILER_H
#define TANGOR_CLI_COMPILER_H

#include "base/unit.h"
#include "cli/words.h"

typedef struct Family Family;

typedef struct {
    Arena *arena;
    const char *program; /* the first word's path; NULL until `compiler_locate` */
    const Family *family;
    bool is_cxx;
    bool is_default; /* the user has named none */
    bool is_unoptimised;
    bool makes_object;
    bool is_tentative;   /* if it fails, another is tried, so nothing is said */
    Words command;       /* up to the compiler's name, which may follow a launcher's */
    Words flags;         /* the user's, to go before the source file */
    Words extras;        /* the user's, to go after it */
    Words package_flags; /* for compiling, from the packages that the script names */
    Words libraries;     /* for linking, from those and from the script's own */
    Words include_folders;
    const char *unclosed; /* a command with an open quote, which leaves nothing else known */
    const char *scratch;  /* a folder whose name is to stay out of the program, or NULL */
    const char *messages; /* a file that holds back what it says, or NULL */
    const struct Linkage *linkage; /* of a script that imports C's names; or NULL */
    int *held;                     /* gets its program from `system_hold_program`; or NULL */
    bool reads_input;              /* the C comes on standard input */
    AddressRanges fixed_memory;    /* where the program's code and variables must not go */
} Compiler;

/* `command` and `flags` may be NULL. False means a quote that is not closed. */
bool compiler_init(Compiler *compiler, Arena *arena, const char *command, const char *flags);
/* False means that the trouble was reported. */
bool compiler_locate(Compiler *compiler);

/* False means that it has no optimiser to turn off, or that the user's flags decide. */
bool compiler_skip_optimising(Compiler *compiler);

Words compiler_arguments(const Compiler *compiler, const char *source, const char *output);
/* The command with those of its flags that can bear on what a header means, and no file. */
Words compiler_reading_arguments(const Compiler *compiler);
/* Leaves only the options, without the sources, objects and libraries that the user gave. */
void compiler_drop_inputs(Compiler *compiler);
/* The values of an option such as "-I", in all its flags. */
Words compiler_folders(const Compiler *compiler, const char *option);
const char *compiler_library_flag(const Compiler *compiler, const char *name);
/* Has it look among its own headers for a name in quotes too, as all but cc65 do anyway. */
void compiler_search_own_headers(Compiler *compiler);
bool compiler_is_cc65(const Compiler *compiler);
/* Whether it links for the Commodore 64, and the user has given it no layout of memory. */
bool compiler_needs_c64_layout(const Compiler *compiler);
/* Whether its output would hold the C file's path, which only `reads_input` can prevent. */
bool compiler_records_path(const Compiler *compiler);
/* Whether it is like GCC, and compiles C with our flags alone. */
bool compiler_is_plain(const Compiler *compiler);
/* Whether its flags let it make a program of objects. */
bool compiler_links_objects(const Compiler *compiler);
/* Whether it leaves files that nobody asked for beside its output. */
bool compiler_litters(const Compiler *compiler);
/* ".c" or ".cpp". */
const char *compiler_source_extension(const Compiler *compiler);
/* The usual extension of its programs: ".exe", ".wasm", ".ihx", ".prg" or "". */
const char *compiler_extension(const Compiler *compiler);

#endif
