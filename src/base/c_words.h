/* The words that mean something to a C or C++ compiler, or to its headers. */
#ifndef TANGOR_BASE_C_WORDS_H
#define TANGOR_BASE_C_WORDS_H

#include "base/arena.h"

#include <stdbool.h>

/* Any text as part of an identifier: ASCII letters and digits, with single `_` between runs. */
char *c_spell(Arena *arena, const char *text);

bool c_is_identifier(const char *word);
/* A keyword of any dialect, or a name that a compiler or a standard header makes a macro or a
   type. No variable or field can have it. */
bool c_is_keyword(const char *word);
/* A name with a `_` in it that the standard headers declare, so that a prefix and a user's name
   might spell it between them. */
bool c_is_standard_name(const char *word);
/* Likewise, or one that ends as the C library's variants of its functions do. */
bool c_may_be_standard_name(const char *word);

bool c_is_standard_header(const char *header);
/* Whether the text is safe between the quotes of an #include. */
bool c_is_header_name(const char *header);

#endif
