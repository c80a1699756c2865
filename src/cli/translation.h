/* One input, taken through the compiler. */
#ifndef TANGOR_CLI_TRANSLATION_H
#define TANGOR_CLI_TRANSLATION_H

#include "cli/linkage.h"
#include "cli/options.h"
#include "cli/report.h"
#include "workspace/workspace.h"

typedef struct {
    Workspace *workspace;
    Unit *unit; /* the workspace's */
    const Source *source;
    Buffer text; /* the C, or the dump */
    Buffer header;
    Linkage linkage;
    const char *entry; /* where the cache could keep the C, which it lacks; or NULL */
} Translation;

/* By --lang, or else by the name. NULL means that the trouble was reported. */
const Language *translation_language(const Options *options, const Source *source);

/* Prints any errors. Whatever the status, release the translation afterwards. */
Status translation_run(Translation *translation, const Options *options, Arena *arena,
                       const char *input);
void translation_release(Translation *translation);
/* A step of that, which gives the unit its headers. It needs only the unit and the source. */
void translation_choose_compiler(Translation *translation, const Options *options, Arena *arena);

/* The user's files that were read, the main one first, and then the C headers and libraries. */
Words translation_files(const Translation *translation);

#endif
