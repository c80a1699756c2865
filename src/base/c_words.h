/* The words that mean something to a C or C++ compiler, or to its headers. */
#ifndef TANGOR_BASE_C_WORDS_H
#define TANGOR_BASE_C_WORDS_H

#include "base/arena.h"

#include <stdbool.h>

/* Any text as part of an identifier: ASCII letters and digits, with single `_` between runs. */
char *c_spell(Arena *arena, const char *text);
/* Punctuation and white space as part of an identifier: "+=" is "_plus_eq". The rest is left out.
 */
const char *c_spell_symbols(Arena *arena, const char *text);

bool c_is_identifier(const char *word);
/* A keyword of any dialect, or a name that a compiler or a standard header makes a macro or a
   type. No variable or field can have it. */
bool c_is_reserved(const char *word);
/* Likewise, or one that some system may make a type, which is better avoided. */
bool c_is_best_avoided(const char *word);
/* A word that only the newest dialects claim, or the headers of POSIX. It is not
   reserved, since an interface may have it. */
bool c_is_sometimes_taken(const char *word);
/* One of those that C++26 reserves in every position. */
bool c_is_new_keyword(const char *word);
/* Whether some system's header may have a macro of this name that takes no arguments. */
bool c_may_be_system_macro(const char *word);
/* Whether the C library, or the compiler, may have a function of this name. */
bool c_may_be_library_function(const char *word);
/* A name with a `_` in it that the standard headers declare, so that a prefix and a user's name
   might spell it between them. */
bool c_is_standard_name(const char *word);
/* Likewise, or one that ends as the C library's variants of its functions do. */
bool c_may_be_standard_name(const char *word);
/* How a script declares a function that emitted C may already know, as in "(string) int32". It is
   empty if no script can, and NULL for any other name. */
const char *c_library_signature(const char *name);

bool c_is_standard_header(const char *header);
bool c_is_freestanding_header(const char *header);

#endif
