/* The runtime's C pieces, handed out on demand. */
#ifndef TANGOR_EMIT_PIECES_H
#define TANGOR_EMIT_PIECES_H

#include "base/buffer.h"
#include "base/unit.h"

typedef struct Pieces Pieces;

/* Lives in the unit's arena, and follows its settings. */
Pieces *pieces_new(Unit *unit);

/* Asks for what defines `name`, and for all that it needs in turn. The name is a piece's
   (`tg_add_i64`) or a standard header's (`memset`, `int32_t`, `bool`, `NULL`, `sqrt`). Any other
   name is a bug in the caller. */
void pieces_need(Pieces *pieces, const char *name);
/* Makes TG_REPEATED hold in a piece and in all that it needs, unless they have been asked about. */
void pieces_expect_repeats(Pieces *pieces, const char *name);
/* Settles that it does not hold in this one. */
void pieces_keep_plain(Pieces *pieces, const char *name);
bool pieces_has(const Pieces *pieces, const char *name);
/* Whether the runtime takes names from this header, so that the emitter keeps clear of its others.
 */
bool pieces_know_header(const char *file);
bool pieces_is_needed(const Pieces *pieces, const char *name);
/* Why the --target cannot have `name`, which has been asked for; or NULL. */
const char *pieces_refusal(const Pieces *pieces, const char *name);
/* Whether a freestanding file can have `name`. */
bool pieces_is_freestanding(Pieces *pieces, const char *name);

/* Puts those asked for in an order that does not depend on the order of asking. */
void pieces_sort(Pieces *pieces);

/* The macros that must come before any #include, unless they have been written. */
void pieces_write_features(Pieces *pieces, Buffer *out);
/* The #include lines, then each piece asked for, once, after those that it needs. */
void pieces_write_includes(Pieces *pieces, Buffer *out);
void pieces_write(const Pieces *pieces, Buffer *out);
/* Writes one piece, or the #include for a standard name, for a header. The two functions above
   then leave it out. */
void pieces_write_apart(Pieces *pieces, const char *name, Buffer *out);

/* A requirement stops a C compiler that lacks 64-bit integers, float or double. */
bool pieces_have_requirement(const Pieces *pieces);
/* Writes those that are needed apart. */
void pieces_write_requirements(Pieces *pieces, Buffer *out);

#endif
