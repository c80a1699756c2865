/* The files that an editor works on: those that it has open, and the others in its folders. Any of
   them can be taken as the main file of a program.

   What one call gives lasts until the next. All recurse as deep as the program nests, so use a
   project only inside `workspace_run_deep`. */
#ifndef TANGOR_WORKSPACE_PROJECT_H
#define TANGOR_WORKSPACE_PROJECT_H

#include "workspace/index.h"

typedef LIST(const char *) Paths;

/* The copies of the library's files are each in a folder whose name starts so. */
#define LIBRARY_FOLDER "tangor-library-"

/* What a project needs of the system. Any text that it makes goes in the arena. */
typedef struct Environment Environment;
struct Environment {
    Settings settings;
    const Language *language; /* of files whose names do not tell; NULL means Tangor */
    const FileProvider *files;
    /* These three may be NULL. */
    void (*supply_headers)(Environment *self, Unit *unit, const Source *main);
    /* Adds the source files in the folder, and if it is deep, those at any depth below it. */
    void (*list_sources)(Environment *self, Arena *arena, const char *folder, bool is_deep,
                         Paths *paths);
    /* The path of a read-only file with the text of this part of the library, or NULL. */
    const char *(*library_file)(Environment *self, Arena *arena, const Source *source);
};

typedef struct Project Project;

Project *project_new(Environment *environment);
void project_delete(Project *project);

/* A copy of the bytes stands for the file until it is closed. */
void project_set_text(Project *project, const char *path, const char *bytes, size_t length);
void project_close(Project *project, const char *path);
/* To be called when a file may have changed on the disk. */
void project_forget(Project *project);
void project_add_folder(Project *project, const char *path);
void project_remove_folder(Project *project, const char *path);

/* The same for every path to one file, even one that is not saved yet. */
const char *project_identity(const Project *project, Arena *arena, const char *path);
const Language *project_language(const Project *project, const char *path);
bool project_is_library_file(const char *path);

/* These give NULL if the file cannot be read, and then `project_problem` says why. */

/* Only loads the file, as the unit's first source. */
Unit *project_open(Project *project, const char *path);
/* Does all that `tangor check` does. */
Unit *project_check(Project *project, const char *path);
/* Likewise, and the unit keeps the C of each function. */
Unit *project_translate(Project *project, const char *path, bool as_library);
/* Only reads the file, without any C header. Its module is the last, if there is any. */
Unit *project_read(Project *project, const char *path, ModuleList *modules);
Index *project_index(Project *project, const char *path);
/* Likewise; but if the file leaves untyped functions uncalled, it is indexed as a part of a program
   that calls some of them, if there is one. */
Index *project_index_in_use(Project *project, const char *path);
const char *project_problem(const Project *project);

/* Until it is retracted, the text stands for the file, even if that is open. */
void project_suppose(Project *project, const char *path, const Buffer *text);
void project_retract(Project *project, const char *path);
/* The index as it would be, had its file CURSOR_NAME in place of the span. The index given is
 * released.
 */
Index *project_index_with_cursor(Project *project, const Index *index, Span span);

/* The open files, and those in the folders. With no folder, those beside an open file. */
Paths project_sources(Project *project, Arena *arena);
/* Whether the file holds the word, in capitals or not. */
bool project_file_holds(const Project *project, const char *path, const char *word);
/* The file, and then at least all the sources that import it, directly or not. */
Paths project_importers(Project *project, Arena *arena, const char *path);

/* Where an editor can show a span of the latest index: in a user's file, or a copy of the
 * library's.
 */
Site project_site(Project *project, Span span);

#endif
