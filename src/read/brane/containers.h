/* Brane's packages, each of which a container.yml describes. */
#ifndef TANGOR_READ_BRANE_CONTAINERS_H
#define TANGOR_READ_BRANE_CONTAINERS_H

#include "read/brane/yaml.h"
#include "read/loader.h"

/* The standard module that runs them, and a name for it that no workflow can write. */
#define PACKAGE_RUNTIME "_brane"
#define PACKAGE_RUNTIME_NAME "package runtime"

typedef LIST(const char *) Folders;

typedef struct {
    const Source *source;
    const Yaml *root;
    const char *folder; /* absolute */
    Module *module;     /* once it has been imported */
    bool is_refused;
} Container;

/* catalogue.c */
/* Where packages and datasets are looked for: the main file's folder, and then each -I. */
Folders brane_roots(Unit *unit);
/* `version` may be NULL, for the latest. On NULL, `*has_reported` tells whether there was one of
   that name, but something else was wrong. */
Container *brane_find_container(const File *importer, Unit *unit, const Ast *import,
                                const char *version, bool *has_reported);
/* Whether any file that has been read so far imports one. */
bool brane_has_containers(const File *file);

/* container.c */
/* A module with a function for each action. NULL means that errors were reported. */
Module *brane_read_container(Unit *unit, const Container *container);
Ast *brane_import_runtime(Unit *unit, Span span);
/* Calls a function of that module; add its arguments to the result. */
Ast *brane_call_runtime(Unit *unit, Span span, const char *function);

#endif
