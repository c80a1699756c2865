/* For a reader that must see what its file imports before it can finish. */
#ifndef TANGOR_READ_LOADER_H
#define TANGOR_READ_LOADER_H

#include "read/read.h"

/* One file of the program that is being loaded. */
typedef struct File File;

/* Follows an IMPORT at once. Its `module` stays NULL if errors have left none, as for one whose
 * value is an ERROR. */
void loader_import(const File *importer, Ast *import);
/* Whether an import of that path would find a file. */
bool loader_can_find(const File *importer, const char *path);
/* The file that the first of an IMPORT's choices would find, or NULL. */
const char *loader_choose(const File *importer, Ast *import);
/* Adds a module that a reader has made, whose imports are all of standard modules. */
void loader_add(const File *importer, Module *module);
/* A reader's notes on the whole program: one block, at first zeroed, which all files in a language
   share. */
void *loader_notes(const File *file, size_t size);
/* The language of the first file that imported this one; NULL for the main file. */
const Language *loader_importer_language(const File *file);

/* A module with no body yet. */
Module *module_new(Unit *unit, const Language *language, const Source *source);
/* Parses and reads the module's source, and hands `file` to the reader. False means that errors
   have left nothing to check. */
bool read_body(Unit *unit, const Language *language, Module *module, const File *file);

#endif
