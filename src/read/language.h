/* What a language gives the shared part of reading. To add one, write its grammar and its reader,
   and list it in language.c. */
#ifndef TANGOR_READ_LANGUAGE_H
#define TANGOR_READ_LANGUAGE_H

#include "read/read.h"

struct Failure;
struct SyntaxTree;
struct TSLanguage;

/* The grammar's names that a reader cares about. A name's position is its number in a Syntax.
   Position 0 is not looked at: that number stands for every name that is not listed. */
typedef struct {
    const char *const *names;
    size_t count;
} Vocabulary;

struct Language {
    const char *name;
    const char *extension; /* in lower case, with its dot */
    /* The generated parser. The grammar has no conflicts, and most keywords are reserved. */
    const struct TSLanguage *(*grammar)(void);
    /* The keywords that are names wherever the grammar has no use for them. NULL ends the list. */
    const char *const *contextual_keywords;
    Vocabulary kinds;
    Vocabulary fields;
    /* Gives the file's BLOCK, even if it reports errors; or NULL, if they leave nothing to check.
     */
    Ast *(*read)(Unit *unit, const struct SyntaxTree *tree);
    /* Reports a syntax error. */
    void (*explain)(const struct Failure *failure);
    /* The tokens that a repair may insert, by their names in the grammar. NULL ends each list.
       Taking the first of the completions that fits, again and again, must finish any text. The
       first of the other insertions ends a statement. */
    const char *const *completions;
    const char *const *insertions;
    /* Its reader checks names and types, so no error of its is sure to be independent. */
    bool reader_checks_types;
    FileRules rules;
    const Wording *wording;  /* or NULL */
    const char *import_word; /* the keyword, for errors; NULL means "import" */
    unsigned int_bits;       /* the width of `int` where the user names none; 0 means 64 */
    bool has_frames;         /* its programs run frame by frame */
    bool has_screen;         /* its reader carries out --screen */
};

extern const Language tangor_language;
extern const Language brane_language;
extern const Language kalmar_language;
extern const Language shark_language;

/* A file's name, less its folder and extension. */
const Name *module_name_of(Unit *unit, const char *path);

#endif
