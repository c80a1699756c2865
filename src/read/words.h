/* The words of a language, as its grammar has them. */
#ifndef TANGOR_READ_WORDS_H
#define TANGOR_READ_WORDS_H

#include "read/read.h"

typedef LIST(const char *) Keywords;

Keywords language_keywords(Unit *unit, const Language *language);
/* Whether a program could declare the text as a name. */
bool language_takes_name(Unit *unit, const Language *language, const char *text);

#endif
