/* A grammar's parse table, with every row unpacked. The generator packs most rows into lists, which
   a parser would have to search at each step. */
#ifndef TANGOR_READ_TABLES_H
#define TANGOR_READ_TABLES_H

#include "read/language.h"

/* The result lasts as long as the process. */
const struct TSLanguage *tables_unpacked(const Language *language);

#endif
