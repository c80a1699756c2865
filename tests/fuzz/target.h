/* The targets in the translator, and the changes that are made to their inputs. A target aborts if
   a promise is broken. */
#ifndef TANGOR_TESTS_FUZZ_TARGET_H
#define TANGOR_TESTS_FUZZ_TARGET_H

#include "base/unit.h"

/* Where the files of a header's script, or of an editor, are said to lie. Nothing is there. */
#define FUZZ_FOLDER "/project/"

/* target.c */
void fuzz_require(bool holds, const char *promise);
/* UTF-8 with no control character but line feeds and tabs. */
bool fuzz_is_plain(const Buffer *text);
/* Translates the text, into `c` if it is accepted. */
bool fuzz_translate(const char *language, const char *text, size_t length, Buffer *c);
/* Likewise for a unit that the caller has set up. */
bool fuzz_translate_in(Unit *unit, const char *language, const char *text, size_t length,
                       Buffer *c);

/* header.c */
/* Takes each header from the unit's files, as if it were preprocessed already. */
void fuzz_supply_headers(Unit *unit);
/* True means that the checker refuses what was made of the header, which is then in `refused`. */
bool fuzz_header(const char *text, size_t length, Buffer *refused);

/* editor.c */
void fuzz_server(const char *text, size_t length);

/* mutate.c. Each stays within `capacity`, and returns the new length. */
/* Moves lines or words about. */
size_t fuzz_shuffle(char *text, size_t length, size_t capacity, unsigned seed);
/* Puts a few lines of `other` among those of `text`. */
size_t fuzz_borrow(char *text, size_t length, size_t capacity, const char *other,
                   size_t other_length, unsigned seed);
/* Puts the mark at the end of some word, or just after it. */
size_t fuzz_mark(char *text, size_t length, size_t capacity, char mark, unsigned seed);

#endif
