/* Splits the C of a program into units, which are compiled apart. */
#ifndef TANGOR_EMIT_UNITS_H
#define TANGOR_EMIT_UNITS_H

#include "emit/emitter.h"

#define OPEN_C_LINKAGE "\n#ifdef __cplusplus\nextern \"C\" {\n#endif\n"
#define CLOSE_C_LINKAGE "#ifdef __cplusplus\n}\n#endif\n"

/* In the order of a C file. */
typedef enum {
    SECTION_TYPES,
    SECTION_EXTERNS,
    SECTION_SHARED, /* declarations of what some unit defines for all */
    SECTION_CONSTANTS,
    SECTION_GLOBALS,
    SECTION_PROTOTYPES,
    SECTION_HELPERS,
    SECTION_FUNCTIONS,
    SECTION_FOREIGN, /* the script's C headers, and all that rests on them */
    SECTION_COUNT
} Section;

/* The names that the linker sees, by those that they have in a single file. */
typedef struct {
    Emitter *emitter;
    Table by_name;
    Table taken;
} Externals;

/* shared_header.c */
/* Asks for what most programs use, so that its first use does not change the header. */
void need_common_pieces(Emitter *emitter);
void externals_add(Externals *externals, const char *name);
/* Adds C to `out`, with those names in it. */
void externals_write(const Externals *externals, Buffer *out, const char *text);
/* Rewrites includes and pieces so that every unit can read them, and one defines their state. */
const char *shared_header(Externals *externals, const char *text);

/* units.c */
/* Takes the sections of the whole program, and fills the translation's header and units. `out`
   gets the runtime's own unit. */
void write_units(Emitter *emitter, const char *header, Buffer *sections, Buffer *out);

/* emit.c */
void write_banner(Emitter *emitter, Buffer *out);
void include_runtime(Emitter *emitter, Buffer *out);

#endif
