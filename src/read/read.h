/* From source text to syntax trees. */
#ifndef TANGOR_READ_READ_H
#define TANGOR_READ_READ_H

#include "read/ast.h"

typedef struct Language Language;

/* Both give NULL for a language that Tangor does not have. */
const Language *language_named(const char *name);
const Language *language_of_path(const char *path);
/* The width of `int` in its programs, unless the user names another. */
unsigned language_int_bits(const Language *language);
bool language_has_frames(const Language *language);
bool language_has_screen(const Language *language);

/* Reads one file, without its imports, in a language whose reader does not follow them itself.
   NULL means that errors were reported. */
Module *read_module(Unit *unit, const Language *language, const Source *source);

/* Reads a file and all that it imports, and appends them to `modules`, each once and after its
   own imports. Those with errors are among them, if any of their text could be read. False means
   that the main file is not. */
bool read_program(Unit *unit, const Language *language, const Source *source, ModuleList *modules);

/* Writes the parser's concrete tree. False means that errors were reported. */
bool read_dump_concrete(Unit *unit, const Language *language, const Source *source, Buffer *out);

/* If the error is in a file's name that stands for its module, as in `2d.area()`, adds a hint with
   the module's name, and says so. */
bool advise_module_name(Unit *unit, Diagnostic *error, Span span);

/* An error's format. It also says to add spaces, if the error is about an operator of the user's
   that was read as several built-in ones, as in `2**3`. */
const char *advise_spaces(Unit *unit, const Module *module, Span span, const char *format);

#endif
