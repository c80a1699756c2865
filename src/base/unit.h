/* One translation: its settings, memory, source files, interned names and errors. */
#ifndef TANGOR_BASE_UNIT_H
#define TANGOR_BASE_UNIT_H

#include "base/arena.h"
#include "base/buffer.h"
#include "base/files.h"
#include "base/headers.h"
#include "base/names.h"
#include "base/table.h"
#include "base/target.h"
#include "base/tests.h"
#include "base/warnings.h"

#include <stdbool.h>

/* For `units`, the second lets the size of the program decide. */
enum { MOST_UNITS = 256, UNITS_BY_SIZE };

typedef struct {
    const char *const *include_folders;
    size_t include_count;
    const char *const *launcher; /* the words that go before the command of a Brane package */
    size_t launcher_count;
    const char *prefix;   /* of C names; NULL takes it from the main file's name */
    const char *runtime;  /* the header that holds the runtime, as #include names it; or NULL */
    const Target *target; /* NULL keeps the conditions of all */
    unsigned int_bits;    /* 16, 32 or 64 */
    unsigned units;       /* the C files that the script is dealt out to; 0 makes a single file */
    int32_t frames;       /* after which a program that runs by frames ends; 0 means never */
    uint32_t only_test;   /* the number of the one test that is run; 0 leaves it to TEST_VARIABLE */
    bool library;         /* no `main`: state in a struct, errors as a status */
    bool confined;        /* imports cannot name an absolute path or a parent folder */
    const char *last_pass; /* of lowering, for a dump; NULL runs them all */
    bool unchecked;
    bool count_steps;
    bool freestanding;
    bool for_cc65; /* the C is shaped for that compiler, and is still right for any other */
    bool line_directives;
    bool marks_lines;     /* each line of C tells where it came from: see emit/marks.h */
    bool locates_externs; /* a #line stands before each use of a header, whatever the above */
    bool show_vars;
    bool verifies;       /* the tree is checked after each pass */
    const char *without; /* the name of an optimising pass to leave out; or NULL */
    bool screen;         /* the program shows its machine's screen in the terminal */
    bool print_last;     /* print the value of the main file's last statement, unless it is () */
    bool test_laws;      /* the program tests the main file's operator overloads */
    bool runs_tests;     /* the program runs a test of the main file, in place of its statements */
    bool for_editor; /* checking notes what each name means, and also covers what nothing calls */
    bool keeps_excerpts; /* the C of each of the script's functions is also kept by itself */
    bool dry_run;        /* a call of a Brane package is printed, and not made */
    bool stateless;      /* it has a header, but only plain exports, as lowering finds out */
    bool reentered;      /* no library, and yet a plain export may run at any time, on any stack */
    bool unicode;        /* it may print more than ASCII, as the emitter finds out */
    bool trims_strings;  /* some string is given a slice of itself, as lowering finds out */
    WarningSettings warnings;
} Settings;

/* The addresses from `start` up to, and not including, `end`. */
typedef struct {
    uint32_t start;
    uint32_t end;
} AddressRange;

typedef LIST(AddressRange) AddressRanges;

/* A constant that a reader made up, and that the C is to call by a name. */
typedef struct {
    const char *name;
    unsigned value;
    const char *c_name; /* once the emitter has defined it */
} NamedNumber;

/* The C of one version of a function. */
typedef struct {
    uint32_t position; /* of the function's name */
    const char *text;
} Excerpt;

typedef struct Source Source;
typedef struct Diagnostic Diagnostic;

typedef struct {
    Settings settings;
    const FileProvider *files; /* at first, `no_files` */
    HeaderProvider *headers;   /* NULL where no C compiler is at hand */
    Pool pool;
    Arena arena;
    /* The nodes of each tree lie by themselves, so that a walk brings nothing else to the cache. */
    Arena ast_arena, node_arena;
    Table grammars; /* what src/read has unpacked, by the name of the language */
    NameTable names;
    LIST(Source *) sources;
    LIST(Diagnostic *) diagnostics;
    uint32_t error_count;         /* of those, the ones that are no warnings */
    Table allowed;                /* the warnings that comments silence, by source, code and line */
    LIST(const char *) c_headers; /* that the program names */
    AddressRanges fixed_memory;   /* what the program has claimed by its address */
    Table named_numbers;          /* by the span of each literal */
    Tests tests;                  /* of the main file, if the settings run them */
    Buffer runtime;               /* the text of the header that the settings name */
    LIST(Excerpt) excerpts;
    LIST(const char *) units; /* the text of each, if the settings ask for any */
    bool runs_packages;       /* so the program's time goes to other programs */
} Unit;

Unit *unit_new(const Settings *settings);
void unit_delete(Unit *unit);

FileStatus unit_file_status(Unit *unit, const char *path);

const Name *unit_name(Unit *unit, const char *text);
const Name *unit_name_of(Unit *unit, const char *bytes, size_t length);

#endif
