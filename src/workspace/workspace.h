/* Translation as a library. A workspace holds settings, a provider of files and the buffers that
   stand in for some of them, and the sources and diagnostics of its latest translation.

   Workspaces share nothing, so each may be used on a thread of its own. */
#ifndef TANGOR_WORKSPACE_WORKSPACE_H
#define TANGOR_WORKSPACE_WORKSPACE_H

#include "workspace/translate.h"

typedef struct Workspace Workspace;

/* The provider, and the strings that the settings point to, must outlast the workspace. */
Workspace *workspace_new(const Settings *settings, const FileProvider *files);
void workspace_delete(Workspace *workspace);

/* A copy of these bytes is the file at that path, whatever the provider has there, until it is
   set again or removed. */
void workspace_set_buffer(Workspace *workspace, const char *path, const char *bytes, size_t length);
void workspace_remove_buffer(Workspace *workspace, const char *path);

/* Both release the previous translation, and start one from this main file. On NULL, `*problem`
   says why it cannot be used. */
const Source *workspace_open(Workspace *workspace, const char *path, const char **problem);
/* The text is no file, and `name` only stands for it in diagnostics. */
const Source *workspace_open_text(Workspace *workspace, const char *name, const char *bytes,
                                  size_t length, const char **problem);

/* Runs `translate` on the file just opened, once, on a stack that is deep enough. */
bool workspace_translate(Workspace *workspace, const Language *language, Goal goal, Buffer *out,
                         Buffer *header);
/* Likewise `analyse`, whose result lasts until the next file is opened. */
Analysis workspace_analyse(Workspace *workspace, const Language *language);

/* Does other work on such a stack, and waits for it. */
void workspace_run_deep(void *(*work)(void *), void *argument);

/* The sources and diagnostics of the latest translation. It lasts until the next one is opened. */
Unit *workspace_unit(const Workspace *workspace);

#endif
