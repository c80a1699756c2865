/* cc65's preprocessor writes neither its macros nor line markers. So the files that it read are
   searched for definitions, and it is asked what each of those names expands to. */
#ifndef TANGOR_CLI_CC65_MACROS_H
#define TANGOR_CLI_CC65_MACROS_H

#include "base/buffer.h"
#include "cli/words.h"

typedef struct {
    const char *name;
    const char *parameters; /* with their brackets; or empty */
    const char *file;
    unsigned line;
} Cc65Macro;

typedef struct {
    Arena *arena;
    Words files;
    LIST(Cc65Macro) all;
} Cc65Macros;

/* `list` is the file that --create-full-dep wrote. */
Cc65Macros cc65_find_macros(Arena *arena, const char *list);
/* The text, followed by a use of each macro that it leaves defined. */
const char *cc65_questions(const Cc65Macros *macros, const char *text, bool has_calls);
/* Turns the preprocessed questions into markers and #define lines. */
void cc65_write_definitions(const Cc65Macros *macros, const char *answers, Buffer *out);

#endif
