/* Where a program meets the C compiler's headers and libraries. */
#ifndef TANGOR_READ_C_IMPORT_H
#define TANGOR_READ_C_IMPORT_H

#include "read/ast.h"

struct CHeader;

bool c_is_header_path(const char *path);
/* Whether it can be copied into an #include line, since it holds nothing that could end that. */
bool c_is_header_name(const char *bytes, size_t length);
/* Hands the import's packages and libraries to the unit's provider. False means that a package was
   reported, so that its headers need not be. */
bool c_use_linkage(Unit *unit, const Ast *import);
/* Lists the import in the unit, if its module declares names of C's. */
void c_note_import(Unit *unit, const Ast *import);
/* Likewise lists each extern of the main file. */
void c_note_externs(Unit *unit, const Module *main);
/* The result lives in `arena`. NULL means that `*problem` says why. */
const struct CHeader *c_read_headers(Unit *unit, Arena *arena, HeaderRequest request,
                                     HeaderProblem *problem);
/* Writes the header as externs. False means that the trouble was reported at the span. */
bool c_bind_header(Unit *unit, const char *name, Span span, bool has_comments, Buffer *out);
/* The same text, as a source of the unit; or NULL. */
Source *c_import_header(Unit *unit, const char *name, Span span);

#endif
