/* What a script takes from C: its headers, packages and libraries, as the user's tools find them.
 */
#ifndef TANGOR_CLI_LINKAGE_H
#define TANGOR_CLI_LINKAGE_H

#include "base/headers.h"
#include "cli/compiler.h"
#include "cli/diagnostics.h"

typedef struct Linkage {
    HeaderProvider provider;
    Unit *unit;
    Compiler compiler; /* which gains the flags of the packages and libraries */
    bool links;        /* so each library must be there */
    bool remembers;    /* answers are kept in the cache */
    Words packages, libraries;
    Words files;   /* the imported headers and the libraries, for a dependency file */
    Words headers; /* the names of those that were read */
    Words states;  /* of all the files that went in; together they change when one does */
    bool has_gap;  /* something went in that the states do not cover */
    bool shapes_c; /* the C, or the way to build it, depends on any of this */
    const DiagnosticOptions *diagnostics;
} Linkage;

void linkage_init(Linkage *linkage, Unit *unit);
/* Where the linker looks. */
Words linkage_library_folders(const Linkage *linkage);
/* The flags of the packages, after those that find the script's own headers from the C file. */
Words linkage_compile_flags(const Linkage *linkage, const char *c_path);

#endif
